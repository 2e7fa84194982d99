import type { Shift } from '../../evidence/motion/local-flow';
import type { Lesson } from '../../evidence/tracking/lesson';
import { startTracker } from '../../evidence/tracking/tracker';
import { identityOf } from '../memo';
import type { Stored } from '../store';
import type { Workshop } from '../workshop';
import { bridgeAt } from './gaps';
import { fetched, keep, Track, type Found, type TrackPoint } from './track';

/** A marked frame with its mask worked out. The same marks give the same object, run after run. */
export interface Key {
  readonly frame: number;
  /** Null where the marks say that the object is not there. */
  readonly found: Found | null;
  /** All of the object, where this frame shows only part of it. */
  readonly whole?: Found;
  /** Why it is a poor key to track from: little of the object shows, or the frame had to be bridged. */
  readonly flaw?: 'glimpse' | 'bridged';
  /** From this frame and, if it is a correction, from the key that the correction rests on. */
  readonly lessons: readonly Stored<Lesson>[];
}

export interface Side {
  readonly key: Key;
  /** The lessons of a second anchor: the one that the key's track is heading for, or else the last before the key. */
  readonly guidance: readonly Stored<Lesson>[];
}

/** What the pictures say of an object in one frame. */
export interface Evidence {
  /** Null where the object is absent, or where the evidence abstains. */
  readonly found: Found | null;
  /** All of the object as it was last known, where some or all of it is out of sight. */
  readonly whole?: Found | null;
  /**
   * Set where the evidence abstains, and the posterior has to bridge the frame: it cannot be read, or the object is
   * hidden for a moment. The object has likely moved this far from `whole`.
   */
  readonly bridge?: Shift;
  /** The track ended away from the frame's edge, so the object may well be there, unseen. */
  readonly lost?: boolean;
  /** How far the frame is from a key, in easy frames. */
  readonly risk: number;
}

/** A track is not consulted once it is this many times further from its key than the other track. */
const FURTHEST_RATIO = 5;

function trackFrom(workshop: Workshop, { key, guidance }: Side, frame: number): Track | null {
  const { found } = key;
  const lessons = [...new Set([...key.lessons, ...guidance])];
  if (!found) return null;
  const direction = frame > key.frame ? 1 : -1;
  return workshop.memo.get(['track', identityOf(key), direction, ...guidance.map(({ id }) => id)], () => {
    const tracker = startTracker(
      fetched(found),
      lessons.map((lesson) => lesson.get()),
      key.whole && fetched(key.whole),
    );
    return new Track(workshop, key.frame, direction, tracker);
  });
}

/** The evidence at a frame that is no key, from the tracks of the nearest key on either side. */
export async function evidenceBetween(
  workshop: Workshop,
  sides: readonly Side[],
  frame: number,
  signal: AbortSignal,
): Promise<Evidence> {
  const distance = ({ key }: Side): number => Math.abs(key.frame - frame);
  const [near, far] = [...sides].sort((a, b) => distance(a) - distance(b)) as [Side, Side | undefined];
  const pointFrom = async (side: Side | undefined): Promise<TrackPoint | undefined> =>
    side && trackFrom(workshop, side, frame)?.at(frame, signal);

  const consulted = far && distance(far) <= FURTHEST_RATIO * distance(near);
  const points = await Promise.all([pointFrom(near), consulted ? pointFrom(far) : undefined]);
  const nearTrack = trackFrom(workshop, near, frame);
  if (nearTrack && !points[0]?.found) {
    const end = far?.key ?? { frame: frame > near.key.frame ? workshop.footage.count : -1, found: null };
    const risk = points[0]?.risk ?? 0;
    const bridge = await bridgeAt(nearTrack, frame, end, signal);
    if (bridge) return { found: null, whole: points[0]?.whole, bridge, risk };
  }
  if (!points[0]?.found) points[1] ??= await pointFrom(far);

  const seen = points.flatMap((point) =>
    point?.found ? [{ found: point.found, whole: point.whole, risk: point.risk }] : [],
  );
  // A key without the object overrules the nearer half of a track that wrongly goes on into it.
  const overruled =
    !near.key.found && far && (await trackFrom(workshop, far, frame)?.at(near.key.frame, signal))?.found;
  if (seen.length === 0 || overruled) {
    // Beside a key without the object, its absence is what the user said.
    const lost = points[0]?.atEdge === false && far?.key.found !== null;
    return { found: null, whole: points[0]?.whole, lost, risk: distance(near) };
  }
  if (seen.length === 1) return seen[0];
  return workshop.memo.get(['blend', ...seen.map(({ found }) => found.score.id)], async () => {
    const votes = seen.map(({ found, risk }) => ({
      score: found.score.get(),
      weight: 1 / risk,
    }));
    const blended = await workshop.pool.run('blend', votes, workshop.footage.size);
    const risk = 1 / (1 / seen[0].risk + 1 / seen[1].risk);
    const { whole } = seen[seen[0].risk < seen[1].risk ? 0 : 1];
    return { found: blended && keep(workshop.store, blended), whole, risk };
  });
}
