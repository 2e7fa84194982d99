// What the timeline draws, in frames along x: frame i spans i to i + 1.
import type { FrameStatus, MarkedFrame } from '../engine';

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

/** The curve fills its track, but differences in doubt below this stay small. */
const NARROWEST_RANGE = 0.05;

/** The least and the most doubt of any frame; null without a result. */
export function doubtRange(doubt: readonly (number | null)[]): { low: number; high: number } | null {
  const known = doubt.filter((value) => value !== null);
  if (known.length === 0) return null;
  return { low: known.reduce((a, b) => Math.min(a, b)), high: known.reduce((a, b) => Math.max(a, b)) };
}

/**
 * The doubt curve as lines of [x, height] points, with heights from 0 to 1 and a gap where there is no
 * result. Where frames outnumber `columns`, a point has the highest of its frames, so no peak is lost.
 */
export function doubtLines(doubt: readonly (number | null)[], columns: number): [number, number][][] {
  const span = Math.ceil(doubt.length / Math.max(1, columns));
  const { low, high } = doubtRange(doubt) ?? { low: 0, high: 0 };
  const lines: [number, number][][] = [];
  let line: [number, number][] | null = null;
  for (let first = 0; first < doubt.length; first += span) {
    const end = Math.min(doubt.length, first + span);
    const here = doubtRange(doubt.slice(first, end));
    if (!here) {
      line = null;
      continue;
    }
    const height = (here.high - low) / Math.max(NARROWEST_RANGE, high - low);
    if (line) line.pop();
    else lines.push((line = [[first, height]]));
    line.push([(first + end) / 2, height], [end, height]);
  }
  return lines;
}

/** At most one marked frame for each of `slots` equal parts of the clip. */
export function spacedOut(marked: readonly MarkedFrame[], frames: number, slots: number): MarkedFrame[] {
  const slotOf = ({ frame }: MarkedFrame): number => Math.floor((frame * slots) / frames);
  return marked.filter((each, index) => index === 0 || slotOf(each) !== slotOf(marked[index - 1]));
}
