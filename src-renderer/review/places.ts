// The places in a result that a person should look at.
import type { Contact, DoubtfulStep, FrameSpan, FrameStatus, Lane, LaneResult } from '../engine';
import { covers, doubtAt, isDecided, spansWhere } from '../state/lanes';
import { WORTH_A_LOOK } from './doubt';

export type Place = { readonly frame: number; readonly id: number } & (
  | { readonly kind: 'doubt'; readonly doubt: number }
  | { readonly kind: 'changed'; readonly change: number }
  | { readonly kind: 'lost' | 'found' | DoubtfulStep['kind'] }
  | { readonly kind: 'contact'; readonly other: number; readonly frames: FrameSpan }
);

/** A doubtful stretch lasts until doubt falls below this, so a curve that wavers gives one place. */
export const CALM = 0.8 * WORTH_A_LOOK;
/** In frames: two objects that part for no longer than this are still in one contact. */
export const LONGEST_PAUSE = 2;
/** Two objects belong together if they touch on this share of their frames, or on half of them and from the start. */
const ALWAYS = 0.9;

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

/** Whether a pair, which touches on these frames, is like a horse and its rider. */
function belongTogether(pair: readonly (LaneResult | undefined)[], touching: readonly FrameSpan[]): boolean {
  const shared = [...(pair[0]?.doubt.keys() ?? [])].filter((frame) => pair.every((own) => own?.doubt[frame]));
  const share = shared.filter((frame) => covers(touching, frame)).length / shared.length;
  return share >= ALWAYS || (share >= 0.5 && covers(touching, shared[0]));
}

/** The last frame of each contact, by which any mix-up of the two has happened. */
function contactPlaces(
  lanes: readonly Lane[],
  results: readonly LaneResult[],
  contacts: readonly (readonly Contact[] | null)[],
): Place[] {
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
  const companions = new Set(
    [...latest].flatMap(([name, { pair }]) => {
      const own = pair.map((id) => results.find((result) => result.id === id));
      return belongTogether(
        own,
        all.filter((other) => other.pair.join() === name),
      )
        ? name
        : [];
    }),
  );
  return all
    .filter(({ pair }) => !companions.has(pair.join()))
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
  return [...own, ...contactPlaces(lanes, results, contacts)].sort(
    (a, b) => a.frame - b.frame || a.id - b.id,
  );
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
