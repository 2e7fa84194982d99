import type { Box, Size } from '../geometry';
import { idPlane, inkOf, type IdPlane } from './id-plane';
import type { ClipMarks } from './marks';
import { BACKGROUND } from './planes';
import { stamp } from './stencil';

/** As `FrameMarks`, but strokes too may take 16 bits, and hold each object's `inkOf`. */
export interface Planes {
  strokes?: IdPlane;
  mask?: IdPlane;
}

/** One frame's paint and masks, each as one plane for all objects. The paint's may cover only a box. */
export function planesOfFrame(
  { objects, background }: ClipMarks,
  frame: number,
  size: Size,
  painted: Box | Size = size,
): Planes {
  const planes: Planes = {};
  const plane = (name: keyof Planes, { width, height }: Size): IdPlane =>
    (planes[name] ??= idPlane(width * height, objects.at(-1)?.id));
  if (background.has(frame)) stamp(plane('strokes', painted), painted, background.get(frame), BACKGROUND);
  for (const { id, prompts } of objects) {
    const { paint, mask } = prompts.get(frame) ?? {};
    if (paint) stamp(plane('strokes', painted), painted, paint, inkOf(id));
    if (mask) stamp(plane('mask', size), size, mask, id);
  }
  return planes;
}
