/** Frames from one to another, both included. */
export interface FrameSpan {
  readonly first: number;
  readonly last: number;
}
