import type { IdPlane } from './id-plane';

/** In `strokes`, the value of a pixel that nobody painted. */
export const UNMARKED = 0;
/** In `strokes`, the value of a pixel painted as background. */
export const BACKGROUND = 255;

/**
 * What the user said about one frame, at the frame's full size.
 */
export interface FrameMarks {
  /** `UNMARKED`, an object id, or `BACKGROUND`. Strokes win over `mask`. */
  readonly strokes?: Uint8Array;
  /** A whole key mask: 0 is background, anything else an object id. Ids past 254 take 16 bits. */
  readonly mask?: IdPlane;
}

/** Marks by frame index. */
export type Marks = ReadonlyMap<number, FrameMarks>;
