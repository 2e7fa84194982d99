// A frame is learnt one step late, once the rivals' claims on it are known, so that none learns another's pixels.
import { floats } from '../../kernels/scratch-planes';
import { strided } from '../features/close-up';
import { dot, greater, lesser, scaled, sumOf } from '../image/filters';
import { cellCount, type Field } from '../image/region';
import { contested, scoreOn, sharesOf } from '../score';
import { label, remember } from './memory';
import { MEMORY, VIEW } from './settings';
import type { Rival, SettledTracker, Tracker } from './tracker';

/** Where two objects' amodal masks overlap, the one that shows is in front. */
function depthAfter(
  depth: number,
  amodal: Field,
  own: Float32Array,
  rival: Rival,
  theirs: Float32Array,
): number {
  const both = lesser(amodal.data, scoreOn(rival.view.amodal, amodal.region, 0));
  return (VIEW.overlapCells * depth + dot(both, own) - dot(both, theirs)) / (VIEW.overlapCells + sumOf(both));
}

export async function settle(tracker: Tracker, rivals: readonly Rival[]): Promise<SettledTracker> {
  const { last, pending, memory } = tracker;
  if (!pending) return tracker as SettledTracker;
  const scores = rivals.map(({ view }) => view.score);
  const score = memory ? contested(last.score, scores) : last.score;
  const region = strided(score.region, 2);
  const own = sharesOf(scoreOn(score, region));
  const shares = scores.map((claim) => sharesOf(scoreOn(claim, region)));
  const others = lesser(shares.reduce(greater, floats(cellCount(region))), scaled(own, -1, 1));
  const depths = rivals.map((rival, k) => [
    rival.id,
    depthAfter(tracker.depths[rival.id] ?? 0, last.amodal, own, rival, shares[k]),
  ]);
  const view = { ...last, score };
  return {
    ...tracker,
    memory:
      memory && last.quality < MEMORY.leastQuality
        ? memory
        : remember(
            memory,
            await label(pending.seen, { region, data: own }, { region, data: others }, last.anchor),
            pending.guides,
          ),
    last: view,
    whole: tracker.whole.frame === last.frame ? view : tracker.whole,
    pending: null,
    depths: Object.fromEntries(depths),
  };
}
