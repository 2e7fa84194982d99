// Frames without evidence. A few are bridged from the frames around them. In all others the object is absent.
import { blur } from '../../evidence/image/filters';
import type { Field } from '../../evidence/image/region';
import { plus, shifted } from '../../evidence/motion/shift';
import type { Footage } from '../footage';
import type { Resources } from '../resources';
import type { Evidence, Timeline } from './evidence';
import { softMaskOf } from './mask';

/** The longest gap that is bridged, and how many of its frames may be readable ones that do not show the object. */
const LONGEST_GAP = 8;
const LONGEST_HIDING = 2;
/** A mask with less than this share of the area on either side of it shows a frame that is mostly covered. */
const REMNANT = 0.35;
/** For each frame from a gap's end: the cells over which its outline is blurred, and the doubt that it gains. */
const BRIDGE = { blur: 2, doubt: 0.05 };
/** The width of a frame's edge, as a share of its shorter side. A fast object is last seen short of the end. */
const EDGE_SHARE = 0.03;

/** The frame's evidence, unless that is only a remnant of the object for a frame or two. */
export async function soundEvidence(timeline: Timeline, frame: number): Promise<Evidence | null> {
  const own = await timeline.at(frame);
  if (!own || timeline.isKey(frame)) return own;
  const dwarfs = async (offset: number): Promise<boolean> =>
    own.shape.area < REMNANT * ((await timeline.firstAt(frame + offset))?.shape.area ?? 0);
  const [before, after] = [await dwarfs(-1), await dwarfs(1)];
  return (before && (after || (await dwarfs(2)))) || (after && (await dwarfs(-2))) ? null : own;
}

/** For a frame without sound evidence: the frames at the ends of its gap, if that is to be bridged. */
export async function endsOfGap(
  timeline: Timeline,
  footage: Footage,
  frame: number,
): Promise<number[] | null> {
  if (!timeline.covers(frame) || timeline.isKey(frame)) return null;
  const [ends, gap]: number[][] = [[], [frame]];
  for (const direction of [-1, 1]) {
    for (let other = frame + direction; timeline.covers(other); other += direction) {
      if (await soundEvidence(timeline, other)) ends.push(other);
      if (ends.includes(other) || timeline.isKey(other)) break;
      if (gap.push(other) > LONGEST_GAP) return null;
    }
  }
  const damaged = await Promise.all(gap.map((index) => footage.isDamaged(index)));
  // With no mask on the far side, only damage explains the gap: the object may well have left.
  const allowed = [-1, 0, LONGEST_HIDING][ends.length];
  return damaged.filter((own) => !own).length <= allowed ? ends : null;
}

/** The masks at a gap's ends as two opinions of a frame in it: each moved to where the object would be, and pooled. */
export function bridge(
  { memo, pool, store, footage }: Resources,
  frame: number,
  ends: readonly (Evidence & { readonly frame: number })[],
): Promise<Evidence | null> {
  const [before, after = before] = ends;
  return memo.get(['bridge', frame, before.score.id, after.score.id], async () => {
    const share = after === before ? 0 : (frame - before.frame) / (after.frame - before.frame);
    const centre = plus(before.shape, plus(after.shape, before.shape, -1), share);
    const [a, b] = [before, after].map((end): Field => {
      const [{ region, data }, radius] = [end.score.get(), BRIDGE.blur * Math.abs(end.frame - frame)];
      return { region: shifted(region, plus(centre, end.shape, -1)), data: blur(data, region, radius) };
    });
    const { score, dispute } = await pool.run('poolScores', a, b, share, footage.size);
    const mask = softMaskOf(store, score, Math.min(before.quality, after.quality));
    const inherited = Math.max(...ends.map((end) => end.doubt + BRIDGE.doubt * Math.abs(end.frame - frame)));
    return (
      mask && { ...mask, dispute: store.put(dispute), doubt: Math.min(1, Math.max(inherited, mask.error)) }
    );
  });
}

/** Whether the object vanished away from the frame's edge, and none of the `absences` that the user marked covers that. */
export async function isLost(
  timeline: Timeline,
  { size: { width, height } }: Footage,
  frame: number,
  absences: readonly number[],
): Promise<boolean> {
  const point = timeline.covers(frame) && !timeline.isKey(frame) && (await timeline.leadAt(frame));
  if (!point || point.mask) return false;
  const { left, top, right, bottom } = point.latest.mask.shape.bounds;
  if (Math.min(left, top, width - right, height - bottom) < EDGE_SHARE * Math.min(width, height))
    return false;
  for (const told of [
    absences.findLast((other) => other <= frame),
    absences.find((other) => other >= frame),
  ]) {
    if (told === undefined) continue;
    let other = frame;
    while (other !== told && !(await timeline.firstAt(other))) other += Math.sign(told - frame);
    if (other === told) return false;
  }
  return true;
}
