import type { Lesson } from '../../evidence/tracking/lesson';
import { LONGEST_GAP, LONGEST_HIDING, startTracker } from '../../evidence/tracking/tracker';
import { identityOf } from '../memo';
import type { Stored } from '../store';
import type { Workshop } from '../workshop';
import { keep, Track, type Found, type TrackPoint } from './track';

/** A marked frame with its mask worked out. The same marks give the same object, run after run. */
export interface Key {
  readonly frame: number;
  /** Null where the marks say that the object is not there. */
  readonly found: Found | null;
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
  /** The frame cannot be read, or the object is hidden for a moment: the posterior has to bridge it. */
  readonly abstains: boolean;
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
    const sighting = { score: found.score.get(), shape: found.shape };
    const tracker = startTracker(
      sighting,
      lessons.map((lesson) => lesson.get()),
    );
    return new Track(workshop, key.frame, direction, tracker);
  });
}

/** Whether a frame in which a track saw nothing lies in a gap short enough to bridge. */
async function inShortGap(
  track: Track,
  key: Key,
  frame: number,
  end: Key | number,
  signal: AbortSignal,
): Promise<boolean> {
  const direction = Math.sign(frame - key.frame);
  const stop = typeof end === 'number' ? end : end.frame;
  const gap: TrackPoint[] = [];
  for (const [start, stride, limit] of [
    [frame - direction, -direction, key.frame],
    [frame, direction, stop],
  ]) {
    let at = start;
    for (; at !== limit; at += stride) {
      const point = await track.at(at, signal);
      if (point.found) break;
      if (gap.push(point) > LONGEST_GAP) return false;
    }
    // With no sighting on the far side, only damage explains the gap: the object may well have left.
    const open = at === stop && (typeof end === 'number' || !end.found);
    if (open) return gap.every((point) => point.status === 'unreadable');
  }
  return gap.filter((point) => point.status === 'missing').length <= LONGEST_HIDING;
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
    const end = far?.key ?? (frame > near.key.frame ? workshop.footage.count : -1);
    const risk = points[0]?.risk ?? 0;
    if (await inShortGap(nearTrack, near.key, frame, end, signal))
      return { found: null, abstains: true, risk };
  }
  if (!points[0]?.found) points[1] ??= await pointFrom(far);

  const seen = points.flatMap((point) => (point?.found ? [{ found: point.found, risk: point.risk }] : []));
  // A key without the object overrules the nearer half of a track that wrongly goes on into it.
  const overruled =
    !near.key.found && far && (await trackFrom(workshop, far, frame)?.at(near.key.frame, signal))?.found;
  if (seen.length === 0 || overruled) {
    // Beside a key without the object, its absence is what the user said.
    const lost = points[0]?.atEdge === false && far?.key.found !== null;
    return { found: null, abstains: false, lost, risk: distance(near) };
  }
  if (seen.length === 1) return { ...seen[0], abstains: false };
  return workshop.memo.get(['blend', ...seen.map(({ found }) => found.score.id)], async () => {
    const votes = seen.map(({ found, risk }) => ({
      score: found.score.get(),
      weight: 1 / risk,
    }));
    const blended = await workshop.pool.run('blend', votes, workshop.footage.size);
    const risk = 1 / (1 / seen[0].risk + 1 / seen[1].risk);
    return { found: blended && keep(workshop.store, blended), abstains: false, risk };
  });
}
