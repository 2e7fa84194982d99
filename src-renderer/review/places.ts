// The places in a result that a person should look at.
import type { Contact, DoubtfulStep, FrameSpan, FrameStatus, Lane, LaneResult } from '../engine';
import { covers, doubtAt, isDecided, spansWhere } from '../state/lanes';
import { WORTH_A_LOOK } from './doubt';

export type Place = { readonly frame: number; readonly id: number } & (
  | { readonly kind: 'doubt'; readonly doubt: number }
  | { readonly kind: 'lost' | 'found' | DoubtfulStep['kind'] }
  | { readonly kind: 'contact'; readonly other: number; readonly frames: FrameSpan }
);

/** A doubtful stretch lasts until doubt falls below this, so a curve that wavers gives one place. */
const CALM = 0.8 * WORTH_A_LOOK;
/** In frames: two objects that part for no longer than this are still in one contact. */
const LONGEST_PAUSE = 2;

/** The worst frame of each doubtful stretch. */
function doubtfulPlaces(lane: Lane, result: LaneResult): (Place & { doubt: number })[] {
  const doubt = (frame: number): number => doubtAt(result, frame) ?? 0;
  return spansWhere(result.doubt.length, (frame) => doubt(frame) >= CALM && !isDecided(lane, frame))
    .map(({ first, last }) => {
      let frame = first;
      for (let other = first; other <= last; other++) if (doubt(other) > doubt(frame)) frame = other;
      return { kind: 'doubt', id: lane.id, frame, doubt: doubt(frame) } as const;
    })
    .filter((place) => place.doubt >= WORTH_A_LOOK);
}

/** Where the object goes or comes back, other than on the user's word. */
function gaps(lane: Lane, result: LaneResult, status: readonly FrameStatus[]): Place[] {
  const { id, keys } = lane;
  const isOpen = (frame: number): boolean =>
    frame < status.length && !isDecided(lane, frame) && !keys.some((key) => key.frame === frame);
  const isKnown = (frame: number): boolean => status[frame] !== 'none';
  const seen = spansWhere(status.length, (frame) => doubtAt(result, frame) !== null);
  return seen.flatMap(({ first, last }, index): Place[] => [
    ...(index > 0 && isKnown(first - 1) && isOpen(first)
      ? [{ kind: 'found', id, frame: first } as const]
      : []),
    ...(isKnown(last + 1) && isOpen(last + 1) ? [{ kind: 'lost', id, frame: last + 1 } as const] : []),
  ]);
}

/** The last frame of each contact, by which any mix-up of the two has happened. */
function contactPlaces(lanes: readonly Lane[], contacts: readonly (readonly Contact[] | null)[]): Place[] {
  const all: { pair: Contact; first: number; last: number }[] = [];
  const latest = new Map<string, (typeof all)[number]>();
  contacts.forEach((pairs, frame) => {
    for (const pair of pairs ?? []) {
      const open = latest.get(pair.join());
      if (open && frame - open.last <= LONGEST_PAUSE + 1) open.last = frame;
      else latest.set(pair.join(), all[all.push({ pair, first: frame, last: frame }) - 1]);
    }
  });
  const locks = new Map(lanes.map(({ id, locks }) => [id, locks]));
  return all
    .filter(({ pair }) => pair.every((id) => locks.has(id)))
    .filter(({ pair, last }) => !pair.every((id) => covers(locks.get(id)!, last)))
    .map(({ pair: [id, other], ...frames }) => ({ kind: 'contact', id, other, frame: frames.last, frames }));
}

/** By frame, then by object. `contacts` has the pairs that touch on each frame, where that is known. */
export function placesToCheck(
  lanes: readonly Lane[],
  results: readonly LaneResult[],
  status: readonly FrameStatus[],
  contacts: readonly (readonly Contact[] | null)[],
): Place[] {
  const own = lanes.flatMap((lane) => {
    const result = results.find(({ id }) => id === lane.id);
    return result ? [...gaps(lane, result, status), ...doubtfulPlaces(lane, result)] : [];
  });
  return [...own, ...contactPlaces(lanes, contacts)].sort((a, b) => a.frame - b.frame || a.id - b.id);
}

/** In a culture objects come, go and touch all the time, so the linker's doubts stand in for those places. */
export function placesInCulture(
  lanes: readonly Lane[],
  results: readonly LaneResult[],
  steps: readonly DoubtfulStep[],
): Place[] {
  const byId = new Map(lanes.map((lane) => [lane.id, lane]));
  const open = steps.filter(({ id, frame }) => byId.has(id) && !isDecided(byId.get(id)!, frame));
  const masks = results.flatMap((result) => {
    const places = byId.has(result.id) ? doubtfulPlaces(byId.get(result.id)!, result) : [];
    return places.length > 0 ? places.reduce((a, b) => (b.doubt > a.doubt ? b : a)) : [];
  });
  return [...open, ...masks].sort((a, b) => a.frame - b.frame || a.id - b.id);
}

/** The same for one place in two lists. */
export const keyOf = (place: Place): string =>
  [place.frame, place.id, place.kind, 'other' in place ? place.other : ''].join();

/** The place after or before the one at index `current`, or the nearest that way from `frame`. It wraps round. */
export function neighbourOf(places: readonly Place[], current: number, frame: number, step: 1 | -1): Place {
  if (current >= 0) return places.at((current + step) % places.length)!;
  if (step > 0) return places.find((place) => place.frame >= frame) ?? places[0];
  return places.findLast((place) => place.frame <= frame) ?? places.at(-1)!;
}
