import type { Shift } from '../../evidence/motion/local-flow';
import { LONGEST_GAP, LONGEST_HIDING } from '../../evidence/tracking/tracker';
import type { Found, Track, TrackPoint } from './track';

/** Where a track stops: at the next key, or just past the clip's end. */
interface End {
  readonly frame: number;
  readonly found: Found | null;
}

/**
 * For a frame in which a track saw nothing: how far the object has likely moved since it was last seen.
 * Null unless the frame lies in a gap short enough to bridge.
 */
export async function bridgeAt(
  track: Track,
  frame: number,
  end: End,
  signal: AbortSignal,
): Promise<Shift | null> {
  const { origin, direction } = track;
  let first = frame;
  while (first - direction !== origin && !(await track.at(first - direction, signal)).found) {
    first -= direction;
    if (Math.abs(frame - first) >= LONGEST_GAP) return null;
  }

  const gap: TrackPoint[] = [];
  let after = end.found;
  for (let at = first; at !== end.frame; at += direction) {
    const point = await track.at(at, signal);
    if (point.found) {
      after = point.whole ?? point.found;
      break;
    }
    if (gap.push(point) > LONGEST_GAP) return null;
  }
  // With no sighting on the far side, only damage explains the gap: the object may well have left.
  const hidden = gap.filter(({ status }) => status === 'missing').length;
  if (hidden > (after ? LONGEST_HIDING : 0)) return null;

  const before = gap[0].whole;
  if (!before || !after) return { x: 0, y: 0 };
  const share = (Math.abs(frame - first) + 1) / (gap.length + 1);
  return { x: share * (after.shape.x - before.shape.x), y: share * (after.shape.y - before.shape.y) };
}
