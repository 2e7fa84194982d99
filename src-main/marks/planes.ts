/** In `strokes`, the value of a pixel that nobody painted. */
export const UNMARKED = 0;
/** In `strokes`, the value of a pixel painted as background. */
export const BACKGROUND = 255;

/**
 * What the user said about one frame, a byte a pixel at the frame's full size.
 */
export interface FrameMarks {
  /** `UNMARKED`, an object id, or `BACKGROUND`. Strokes win over `mask`. */
  readonly strokes?: Uint8Array;
  /** A whole key mask: 0 is background, anything else an object id. */
  readonly mask?: Uint8Array;
}

/** Marks by frame index. */
export type Marks = ReadonlyMap<number, FrameMarks>;
