// What the timeline draws, in frames along x: frame i spans i to i + 1.
import type { FrameSpan, FrameStatus } from '../engine';

export interface StatusRun {
  readonly status: FrameStatus;
  readonly first: number;
  count: number;
}

export function statusRuns(statuses: readonly FrameStatus[]): StatusRun[] {
  const runs: StatusRun[] = [];
  statuses.forEach((status, frame) => {
    const last = runs.at(-1);
    if (last?.status === status) last.count++;
    else runs.push({ status, first: frame, count: 1 });
  });
  return runs;
}

/** In pixels. */
export const LANE_HEIGHT = 20;
/** In pixels: the least room for a marker. */
const MARKER_PITCH = 5;

/** A number of frames as a CSS share of a track. */
export const inFrames = (frames: number, count: number): string => `${(100 * frames) / count}%`;

/**
 * The doubt curve as lines of [x, height] points, with a height of 1 for a doubt of `top` or more, and a gap where
 * there is none. Where frames outnumber `columns`, a point has the highest of its frames, so no peak is lost.
 */
export function doubtLines(
  doubt: readonly (number | null)[],
  columns: number,
  top: number,
): [number, number][][] {
  const span = Math.ceil(doubt.length / Math.max(1, columns));
  const lines: [number, number][][] = [];
  let line: [number, number][] | null = null;
  for (let first = 0; first < doubt.length; first += span) {
    const end = Math.min(doubt.length, first + span);
    const known = doubt.slice(first, end).filter((value) => value !== null);
    if (known.length === 0) {
      line = null;
      continue;
    }
    const height = Math.min(1, known.reduce((a, b) => Math.max(a, b)) / top);
    if (line) line.pop();
    else lines.push((line = [[first, height]]));
    line.push([(first + end) / 2, height], [end, height]);
  }
  return lines;
}

/** As many of the markers as have room on a track that is `width` pixels wide. */
export function spacedOut<Marker extends { readonly frame: number }>(
  markers: readonly Marker[],
  count: number,
  width: number,
): Marker[] {
  const slotOf = ({ frame }: Marker): number => Math.floor((frame * width) / MARKER_PITCH / count);
  return markers.filter((each, index) => index === 0 || slotOf(each) !== slotOf(markers[index - 1]));
}

/** The spans, joined where less than a pixel parts them. */
export function visibleSpans(spans: readonly FrameSpan[], count: number, width: number): FrameSpan[] {
  const joined: FrameSpan[] = [];
  for (const span of spans) {
    const isNear = joined.length > 0 && (span.first - joined.at(-1)!.last - 1) * width < count;
    joined.push(isNear ? { first: joined.pop()!.first, last: span.last } : span);
  }
  return joined;
}
