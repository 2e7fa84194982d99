import type { Marks } from '../evidence/marks';

/** A clip that is drawn rather than stored, with its right answer. */
export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly frames: number;
  /** RGB, row by row. */
  pixels(frame: number): Uint8Array;
  /** 1 on the object, 0 elsewhere. */
  truth(frame: number): Uint8Array;
  /** Strokes such as a user would paint. */
  marks?(): Marks;
}

/** A plane of the value at each pixel. */
export function planeOf(
  { width, height }: Pick<Scene, 'width' | 'height'>,
  valueAt: (x: number, y: number) => number | boolean,
): Uint8Array {
  const plane = new Uint8Array(width * height);
  for (let y = 0, i = 0; y < height; y++) for (let x = 0; x < width; x++) plane[i++] = Number(valueAt(x, y));
  return plane;
}
