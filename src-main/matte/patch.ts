import type { Box, Size } from '../geometry';
import type { IdPlane } from '../marks/id-plane';

/** Values for the pixels of a box, row by row. The rest of the frame is 0. */
export interface Patch<Data> {
  readonly box: Box;
  readonly data: Data;
}

/** For each pixel of a frame, an object's id or 0. */
export interface LabelImage extends Size {
  readonly ids: IdPlane;
  /** As a frame's maps have it. */
  readonly locked?: readonly (readonly number[])[];
}

/** The box with a margin all round, as far as the frame goes. */
export function withMargin(box: Box, margin: number, frame: Size): Box {
  const [x, y] = [Math.max(0, box.x - margin), Math.max(0, box.y - margin)];
  return {
    x,
    y,
    width: Math.min(frame.width, box.x + box.width + margin) - x,
    height: Math.min(frame.height, box.y + box.height + margin) - y,
  };
}

/** Visits each pixel of a box with its index in the box and its index in the frame. */
export function forEachPixel(box: Box, frameWidth: number, visit: (i: number, at: number) => void): void {
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let x = 0, at = (box.y + y) * frameWidth + box.x; x < box.width; x++) visit(i++, at++);
  }
}

/** `value` where the label is `id`, within `box`. */
export function maskOf({ width, ids }: LabelImage, id: number, box: Box, value = 1): Patch<Uint8Array> {
  const data = new Uint8Array(box.width * box.height);
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let x = 0, at = (box.y + y) * width + box.x; x < box.width; x++, i++, at++) {
      if (ids[at] === id) data[i] = value;
    }
  }
  return { box, data };
}

/** The same values over a box that holds the patch's own. */
export function widened({ box, data }: Patch<Float32Array>, wider: Box): Patch<Float32Array> {
  const result = new Float32Array(wider.width * wider.height);
  for (let y = 0; y < box.height; y++) {
    const to = (box.y + y - wider.y) * wider.width + box.x - wider.x;
    result.set(data.subarray(y * box.width, (y + 1) * box.width), to);
  }
  return { box: wider, data: result };
}
