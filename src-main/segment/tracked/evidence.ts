// What the tracks from both sides say of an object in a frame.
import type { Workshop } from '../workshop';
import { sightingOf, type Sighting } from './sighting';
import type { Direction, Key, TrackPoint } from './steps';
import type { Keyed, Tracks } from './tracks';

export interface Evidence {
  /** Null where the object is absent, or where the evidence abstains. */
  readonly sighting: Sighting | null;
  /** The track that has most to say here. */
  readonly point: TrackPoint | null;
}

export interface Surroundings extends Keyed {
  /** The nearest key from which a track in this direction reaches a frame. */
  keyBefore(frame: number, direction: Direction): Promise<Key | null>;
}

/** A track is not consulted once it is this many times further from its key than the other track. */
const FURTHEST_RATIO = 5;

/** A correction's track knows all that the track it amends did, so against that one it counts this much more. */
const CORRECTION_WEIGHT = 3;

/** Whether marks that end a track further on show that it is already on the wrong thing here. */
function isOverruled(point: TrackPoint, end: Key | null): boolean {
  if (!end?.amended || end.sighting || end.amended.direction !== point.direction) return false;
  const { since } = end.amended.latest;
  if (end.reachesBack) return Math.abs(end.frame - point.frame) < Math.abs(point.frame - point.origin);
  return since !== point.origin && since === point.latest.since;
}

export async function evidenceBetween(
  workshop: Workshop,
  tracks: Tracks,
  object: Surroundings,
  frame: number,
): Promise<Evidence> {
  const keys = await Promise.all([object.keyBefore(frame, 1), object.keyBefore(frame, -1)]);
  const distances = keys.map((key) => (key?.sighting ? Math.abs(key.frame - frame) : Infinity));
  const [near, far] = distances[0] <= distances[1] ? [0, 1] : [1, 0];
  const pointFrom = async (side: number): Promise<TrackPoint | null> => {
    const point = distances[side] < Infinity ? await tracks.pointAt(object, frame, side ? -1 : 1) : null;
    return point && isOverruled(point, keys[1 - side]) ? null : point;
  };
  const consulted = distances[far] <= FURTHEST_RATIO * distances[near];
  const points = await Promise.all([pointFrom(near), consulted ? pointFrom(far) : null]);
  if (!points[0]?.sighting) points[1] ??= await pointFrom(far);

  const seen = points.flatMap((point) => (point?.sighting ? [{ point, sighting: point.sighting }] : []));
  if (seen.length < 2) return seen[0] ?? { sighting: null, point: points[0] };
  return workshop.memo.get(['blend', ...seen.map(({ sighting }) => sighting.score.id)], async () => {
    const amends = (own: number): boolean =>
      keys[own ? far : near]?.amended?.origin === seen[1 - own].point.origin;
    const weights = seen.map(
      ({ point, sighting }, own) =>
        ((amends(own) ? CORRECTION_WEIGHT : 1) * sighting.quality ** 4) / point.risk,
    );
    const share = weights[0] / (weights[0] + weights[1]);
    const votes = seen.map(({ sighting }, i) => ({ score: sighting.score.get(), weight: weights[i] }));
    const score = await workshop.pool.run('blend', votes, workshop.footage.size);
    const quality = share * seen[0].sighting.quality + (1 - share) * seen[1].sighting.quality;
    return { sighting: sightingOf(workshop.store, score, quality), point: seen[share >= 0.5 ? 0 : 1].point };
  });
}
