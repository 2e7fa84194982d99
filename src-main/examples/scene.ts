import type { Marks } from '../marks/planes';

/** A clip that is drawn rather than stored, with its right answer. */
export interface ExampleScene {
  readonly width: number;
  readonly height: number;
  readonly frames: number;
  /** RGB, row by row. */
  pixels(frame: number): Uint8Array;
  /** The id of the object that shows at each pixel, or 0. */
  truth(frame: number): Uint8Array;
  /** Strokes such as a user would paint. */
  marks?(): Marks;
}
