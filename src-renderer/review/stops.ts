// A review goes from frame to frame, worst first, and ends: what the user has let pass is left out.
import type { CheckedMask, CheckRequest, Lane, LaneResult } from '../engine';
import { doubtAt, isDecided } from '../state/lanes';
import { CALM, LONGEST_PAUSE, type Place } from './places';

/** A frame with all that is to be checked on it, the gravest first. */
export interface Stop {
  readonly frame: number;
  readonly places: readonly Place[];
}

/** A frame that passed with a checked one is in question again once its doubt exceeds that one's by this. */
const NEW_DOUBT = 0.15;

/** On the scale of doubt: what is likely to be wrong at such a place. */
const GRAVITY = { lost: 1, link: 0.6, division: 0.5, found: 0.4, start: 0.3, end: 0.3, contact: 0.2 };

function gravityOf(place: Place): number {
  if (place.kind === 'changed') return 1 + place.change;
  return place.kind === 'doubt' ? place.doubt : GRAVITY[place.kind];
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => number): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

/** The results without the doubt that the user has seen and let pass. */
export function withoutPassedDoubt(
  results: readonly LaneResult[],
  checks: readonly CheckedMask[],
): readonly LaneResult[] {
  const byId = grouped(checks, ({ id }) => id);
  return results.map((result) => {
    if (!byId.has(result.id)) return result;
    const doubt = result.doubt.slice();
    for (const check of byId.get(result.id)!.filter(({ change }) => change === 0)) {
      for (let frame = check.frames.first; frame <= check.frames.last; frame++)
        if (doubt[frame] && doubtAt(result, frame)! <= check.doubt + NEW_DOUBT) doubt[frame] = 1;
    }
    return { ...result, doubt };
  });
}

const objectsAt = (place: Place): number[] =>
  place.kind === 'contact' ? [place.id, place.other] : [place.id];

/** The places that no check settles, and the checked masks that have changed since, by frame. */
export function stopsAmong(
  places: readonly Place[],
  checks: readonly CheckedMask[],
  lanes: readonly Lane[],
): Stop[] {
  const [byId, laneOf] = [grouped(checks, ({ id }) => id), new Map(lanes.map((lane) => [lane.id, lane]))];
  // Where an object goes or comes, or two part, may shift by a frame or two while the masks hardly change.
  const settles = ({ kind, frame }: Place, check: CheckedMask): boolean =>
    check.change === 0 &&
    (check.frame === frame ||
      (['lost', 'found', 'contact'].includes(kind) &&
        Math.abs(check.frame - frame) <= LONGEST_PAUSE &&
        check.present === (kind !== 'lost')));
  const open = places.filter(
    (place) =>
      place.kind === 'doubt' ||
      !objectsAt(place).every((id) => byId.get(id)?.some((check) => settles(place, check))),
  );
  const changed = checks
    .filter(({ id, frame, change }) => change > 0 && laneOf.has(id) && !isDecided(laneOf.get(id)!, frame))
    .map(({ id, frame, change }): Place => ({ kind: 'changed', id, frame, change }));
  const worstFirst = [...open, ...changed].sort((a, b) => gravityOf(b) - gravityOf(a) || a.frame - b.frame);
  return [...grouped(worstFirst, ({ frame }) => frame)].map(([frame, places]) => ({ frame, places }));
}

/** What "looks right" on a frame speaks of: these objects and those of its stop, each with its stretch of doubt. */
export function checksFor(
  frame: number,
  ids: readonly number[],
  stop: Stop | undefined,
  results: readonly LaneResult[],
): CheckRequest[] {
  return [...new Set([...ids, ...(stop?.places.flatMap(objectsAt) ?? [])])].map((id) => {
    const result = results.find((own) => own.id === id);
    const isDoubtful = (at: number): boolean => Boolean(result) && (doubtAt(result!, at) ?? 0) >= CALM;
    let [first, last] = [frame, frame];
    while (isDoubtful(first - 1)) first--;
    while (isDoubtful(last + 1)) last++;
    return { id, frames: { first, last } };
  });
}

export function countPassed(checks: readonly CheckedMask[], stops: readonly Stop[]): number {
  const frames = new Set(checks.map(({ frame }) => frame));
  for (const { frame } of stops) frames.delete(frame);
  return frames.size;
}
