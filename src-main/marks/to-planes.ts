import type { Box, Size } from '../geometry';
import type { ClipMarks } from './marks';
import { BACKGROUND, type FrameMarks } from './planes';
import { stamp } from './stencil';

/** One frame's paint and masks, each as one plane for all objects. The paint's may cover only a box. */
export function planesOfFrame(
  { objects, background }: ClipMarks,
  frame: number,
  size: Size,
  painted: Box | Size = size,
): FrameMarks {
  const planes: { strokes?: Uint8Array; mask?: Uint8Array } = {};
  const plane = (name: keyof FrameMarks, { width, height }: Size): Uint8Array =>
    (planes[name] ??= new Uint8Array(width * height));
  if (background.has(frame)) stamp(plane('strokes', painted), painted, background.get(frame), BACKGROUND);
  for (const { id, prompts } of objects) {
    const { paint, mask } = prompts.get(frame) ?? {};
    if (paint) stamp(plane('strokes', painted), painted, paint, id);
    if (mask) stamp(plane('mask', size), size, mask, id);
  }
  return planes;
}
