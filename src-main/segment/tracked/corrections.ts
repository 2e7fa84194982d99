// What a correction takes over from the track that it amends. People correct the worst frames, and those are often
// the ones in which the object is half hidden: a track that knew only such a frame would lose the rest of it.
import { meet, type Field } from '../../evidence/image/region';
import type { Shape } from '../../evidence/image/shape';
import { moved, shiftOnly } from '../../evidence/tracking/move';
import type { Sighting } from '../../evidence/tracking/sighting';
import type { Evidence, Key } from './between-keys';
import { fetched, type Found } from './track';

/** The share of an object's area under which what shows of it is only a glimpse. */
const GLIMPSE = 0.75;

export const isGlimpse = ({ area }: Shape, whole: Found | null | undefined): boolean =>
  area < GLIMPSE * (whole?.shape.area ?? 0);

/** In a bridged frame there is no tracked score, so the last outline stands in, where the object is expected. */
export function scoreToAmend({ found, whole, bridge }: Evidence): Field | null {
  if (whole && bridge) return moved(fetched(whole), shiftOnly(bridge)).score;
  return found?.score.get() ?? null;
}

/** How far a corrected frame can serve as a key, given what was tracked to it. */
export function standingOf(
  amended: Sighting | null,
  { found, whole, bridge }: Evidence,
): Pick<Key, 'flaw' | 'whole'> {
  if (bridge) return { flaw: 'bridged' };
  if (!amended || !whole) return {};
  const { shape } = amended;
  return {
    // A mask that only the correction made small had leaked.
    flaw: isGlimpse(shape, whole) && (!found || isGlimpse(found.shape, whole)) ? 'glimpse' : undefined,
    whole: shape.area < whole.shape.area && meet(shape.bounds, whole.shape.bounds) ? whole : undefined,
  };
}
