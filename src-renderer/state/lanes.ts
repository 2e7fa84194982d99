// Questions about an object's lane, and about stretches of frames. A span includes both its ends.
import type { FrameSpan, Lane, LaneResult } from '../engine';

export const spanBetween = (a: number, b: number): FrameSpan => ({
  first: Math.min(a, b),
  last: Math.max(a, b),
});

export const lengthOf = ({ first, last }: FrameSpan): number => last - first + 1;

export const spanInWords = ({ first, last }: FrameSpan): string =>
  first === last ? `frame ${first}` : `frames ${first} to ${last}`;

/** Whether one of `spans`, which neither overlap nor adjoin, holds all these frames. */
export function covers(spans: readonly FrameSpan[], frames: FrameSpan | number): boolean {
  const { first, last } = typeof frames === 'number' ? spanBetween(frames, frames) : frames;
  return spans.some((span) => span.first <= first && last <= span.last);
}

export const existsOn = ({ span }: Lane, frame: number): boolean => !span || covers([span], frame);

/** Whether the user has said all that there is to say of the object on this frame. */
export const isDecided = (lane: Lane, frame: number): boolean =>
  !existsOn(lane, frame) || covers(lane.absent, frame) || covers(lane.locks, frame);

/** From 0 to 1; null where the object has no result or is not found. */
export const doubtAt = ({ doubt }: LaneResult, frame: number): number | null =>
  doubt[frame] ? (doubt[frame] - 1) / 254 : null;

/** The stretches of frames, of `count` in all, for which `holds` is true. */
export function spansWhere(count: number, holds: (frame: number) => boolean): FrameSpan[] {
  const spans: { first: number; last: number }[] = [];
  for (let frame = 0; frame < count; frame++) {
    if (!holds(frame)) continue;
    const latest = spans.at(-1);
    if (latest?.last === frame - 1) latest.last = frame;
    else spans.push({ first: frame, last: frame });
  }
  return spans;
}

/** The span with one end moved to `frame`, or set free if it is there already. Null is the whole clip. */
export function withEnd(
  span: FrameSpan | null,
  end: keyof FrameSpan,
  frame: number,
  count: number,
): FrameSpan | null {
  const whole = { first: 0, last: count - 1 };
  const moved = { ...(span ?? whole), [end]: span?.[end] === frame ? whole[end] : frame };
  // An end that passes the other sets that one free.
  const next = moved.first <= moved.last ? moved : { ...whole, [end]: frame };
  return lengthOf(next) === count ? null : next;
}

/** In frames: a correction may leave this many in a row as they were, and still change those beyond. */
const LONGEST_SKIP = 4;

/** The stretches of frames whose masks corrections have changed, their own frames included. */
export function reachesIn({ doubt, sources }: LaneResult): FrameSpan[] {
  const isChanged = (frame: number): boolean => sources[frame] === 'label' || sources[frame] === 'carried';
  const reaches: FrameSpan[] = [];
  for (const span of spansWhere(doubt.length, isChanged)) {
    const before = reaches.at(-1);
    const gap = before && { first: before.last + 1, last: span.first - 1 };
    const isSkipped =
      gap &&
      lengthOf(gap) <= LONGEST_SKIP &&
      !Array.from({ length: lengthOf(gap) }, (_, i) => sources[gap.first + i]).includes('key');
    if (isSkipped) reaches[reaches.length - 1] = { first: before.first, last: span.last };
    else reaches.push(span);
  }
  return reaches;
}

/** What the marks do on a frame, in a sentence; empty if nothing. */
export function sourceInWords(result: LaneResult | undefined, frame: number): string {
  const source = result?.sources[frame];
  if (!source) return '';
  if (source === 'key') return 'Key frame: tracking starts here.';
  if (source === 'carried') return 'Follows a correction nearby.';
  const reach = reachesIn(result).find((span) => covers([span], frame))!;
  const count = Object.entries(result.sources).filter(
    ([at, own]) => own === 'label' && covers([reach], Number(at)),
  ).length;
  return count > 1
    ? `One of ${count} corrections on ${spanInWords(reach)}.`
    : `Correction: reaches ${spanInWords(reach)}.`;
}
