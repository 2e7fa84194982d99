// Finds tracked objects that fall into two, as a dividing cell does. It looks at the masks of a few frames only.
import { distance } from '../culture/match';
import { cellOf, radiusOf } from '../culture/cell';
import { stencilsByValue, unpack, type Stencil } from '../marks/stencil';
import { componentsOf } from '../components';
import type { Memo } from './memo';
import type { Segmentation } from './result';

/** The clip is looked at on so many frames, from its first to its last. */
const LOOKS = 5;
/** The smaller of two pieces has at least this share of the larger one's area. */
const ALIKE = 0.4;
/** In radii of the larger piece: how far apart the two must get, and by how much they must have drifted. */
const DRIFT = { apart: 2.2, gain: 0.25 };

/** In radii: how far apart a mask's two main pieces are; 0 if it has only one. */
function partingOf(mask: Stencil): number {
  const { labels } = componentsOf(unpack(mask), mask.box, 1, true);
  const [larger, smaller] = [...stencilsByValue(labels, mask.box).values()].sort((a, b) => b.area - a.area);
  if (!smaller || smaller.area < ALIKE * larger.area) return 0;
  return distance(cellOf(larger), cellOf(smaller)) / radiusOf(cellOf(larger));
}

/** Each object that is whole, then in two, and further apart when last seen; with a frame on which it is in two. */
export async function fallingApart(
  result: Segmentation,
  { memo, threshold }: { memo: Memo; threshold: number },
  signal: AbortSignal,
): Promise<{ id: number; frame: number }[]> {
  const partingsAt = (frame: number): Promise<Map<number, number>> => {
    signal.throwIfAborted();
    const look = async (): Promise<Map<number, number>> => {
      const { ids, width, height } = (await result.sketch?.(frame)) ?? (await result.maps(frame));
      return new Map([...stencilsByValue(ids, { width, height })].map(([id, mask]) => [id, partingOf(mask)]));
    };
    return memo.get(['partings', result.fingerprint(frame), threshold], look);
  };
  const last = result.doubt.length - 1;
  if (last < 2) return [];
  const frames = [...new Set(Array.from({ length: LOOKS }, (_, i) => Math.round((i * last) / (LOOKS - 1))))];
  const looks = await Promise.all(frames.map(partingsAt));
  const found = [];
  for (const id of result.objectIds) {
    const seen = frames.flatMap((frame, i) =>
      looks[i].has(id) ? { frame, parting: looks[i].get(id)! } : [],
    );
    const widest = seen.reduce((a, b) => (b.parting > a.parting ? b : a), { frame: 0, parting: 0 });
    const whole = seen.findLast(({ frame, parting }) => frame < widest.frame && parting === 0);
    // What passes behind a post is whole again afterwards.
    if (!whole || widest.parting < DRIFT.apart || seen.at(-1)!.parting === 0) continue;
    let [before, after] = [whole.frame, widest.frame];
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if ((await partingsAt(middle)).get(id)) after = middle;
      else before = middle;
    }
    if (widest.parting > (await partingsAt(after)).get(id)! + DRIFT.gain) found.push({ id, frame: after });
  }
  return found.sort((a, b) => a.frame - b.frame);
}
