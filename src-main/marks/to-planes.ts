import type { Size } from '../geometry';
import type { ClipMarks } from './marks';
import { BACKGROUND, type FrameMarks } from './planes';
import { stamp } from './stencil';

/** One frame's paint and masks, each as one plane for all objects. */
export function planesOfFrame({ objects, background }: ClipMarks, frame: number, size: Size): FrameMarks {
  const planes: { strokes?: Uint8Array; mask?: Uint8Array } = {};
  const plane = (name: keyof FrameMarks): Uint8Array =>
    (planes[name] ??= new Uint8Array(size.width * size.height));
  if (background.has(frame)) stamp(plane('strokes'), size, background.get(frame), BACKGROUND);
  for (const { id, prompts } of objects) {
    const { paint, mask } = prompts.get(frame) ?? {};
    if (paint) stamp(plane('strokes'), size, paint, id);
    if (mask) stamp(plane('mask'), size, mask, id);
  }
  return planes;
}
