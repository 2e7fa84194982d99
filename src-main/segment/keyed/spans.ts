/** Frames that share one grid. */
export interface SampledSpan {
  readonly first: number;
  readonly count: number;
}

/** Cuts a clip into spans of at most `length` frames, each overlapping the next by `overlap`. */
export function spansOf(frames: number, length: number, overlap: number): SampledSpan[] {
  const spans: SampledSpan[] = [];
  for (let first = 0; ; first += length - overlap) {
    spans.push({ first, count: Math.min(length, frames - first) });
    if (first + length >= frames) return spans;
  }
}

/**
 * The share of a frame's draws that comes from a span. It fades over the middle half of an overlap, so that no
 * seam shows and no draw comes from the very end of a grid. A frame's shares sum to 1.
 */
export function shareOf(
  { first, count }: SampledSpan,
  frame: number,
  frames: number,
  overlap: number,
): number {
  if (frame < first || frame >= first + count) return 0;
  const fade = (depth: number): number => Math.min(1, Math.max(0, (2 * (depth + 0.5)) / overlap - 0.5));
  return Math.min(
    first === 0 ? 1 : fade(frame - first),
    first + count === frames ? 1 : fade(first + count - 1 - frame),
  );
}
