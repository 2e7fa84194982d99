// Which frames without a mask are left to the posterior to bridge. In all others the object is absent.
import { plus, shifted } from '../../evidence/motion/shift';
import type { Vote } from '../../evidence/score';
import type { Footage } from '../footage';
import type { Sighting } from './sighting';
import { centreAmong, type Nearby } from './windows';

/** The longest gap that is bridged, and how many of its frames may be readable ones that do not show the object. */
const LONGEST_GAP = 8;
const LONGEST_HIDING = 2;
/** A mask with less than this share of the area on either side of it shows a frame that is mostly covered. */
const REMNANT = 0.35;

export interface Timeline {
  /** Undefined past the object's span, and where the user said that it is absent. */
  sightingAt(frame: number): Promise<Sighting | null | undefined>;
  isKey(frame: number): Promise<boolean>;
}

/** The frame's sighting, unless that is only a remnant of the object for a frame or two. */
export async function soundSighting(timeline: Timeline, frame: number): Promise<Sighting | null | undefined> {
  const own = await timeline.sightingAt(frame);
  if (!own || (await timeline.isKey(frame))) return own;
  const dwarfs = async (offset: number): Promise<boolean> =>
    own.shape.area < REMNANT * ((await timeline.sightingAt(frame + offset))?.shape.area ?? 0);
  const [before, after] = [await dwarfs(-1), await dwarfs(1)];
  return (before && (after || (await dwarfs(2)))) || (after && (await dwarfs(-2))) ? null : own;
}

/** For a frame without a sound sighting: those at the ends of its gap, if the gap is to be bridged. */
export async function bridgeOver(
  timeline: Timeline,
  footage: Footage,
  frame: number,
): Promise<Nearby[] | null> {
  const [ends, gap]: [Nearby[], number[]] = [[], [frame]];
  for (const direction of [-1, 1]) {
    for (let offset = direction; footage.has(frame + offset); offset += direction) {
      const sighting = await soundSighting(timeline, frame + offset);
      if (sighting) ends.push({ offset, sighting });
      if (sighting !== null) break;
      if (gap.push(frame + offset) > LONGEST_GAP) return null;
    }
  }
  const damaged = await Promise.all(gap.map((index) => footage.isDamaged(index)));
  // With no sighting on the far side, only damage explains the gap: the object may well have left.
  const allowed = [-1, 0, LONGEST_HIDING][ends.length];
  return damaged.filter((own) => !own).length <= allowed ? ends : null;
}

/** The scores at a gap's ends, each moved to where the object would be by now, and weighted by its nearness. */
export function votesFrom(ends: readonly Nearby[]): Vote[] {
  const centre = centreAmong(ends);
  return ends.map(({ offset, sighting: { score, shape } }) => {
    const { region, data } = score.get();
    return {
      score: { region: shifted(region, plus(centre, shape, -1)), data },
      weight: 1 / Math.abs(offset),
    };
  });
}
