// Whether a job converges: strokes on the middle frame, then again and again on the worst frame's largest errors.
import { frameBounds, regionOver } from '../src-main/evidence/image/region';
import type { Gesture } from '../src-main/evidence/keys/mend';
import { BACKGROUND } from '../src-main/marks/planes';
import { stamp } from '../src-main/marks/stencil';
import type { Settings } from '../src-main/segment/settings';
import { errorsOf, loop, pieceOf, skeleton } from '../training/gestures';
import { Dice } from '../training/scenes/dice';
import { truthOf } from '../training/truth';
import { mean, regionScore } from './scores';
import { maskOf, type Suite } from './tracking';

const ROUNDS = 8;
/** A marked frame is taken for the worst only if it is so much worse than the rest. */
const MARKED_BONUS = 0.2;

interface Round {
  readonly masks: readonly Uint8Array[];
  readonly scores: readonly number[];
}

const meanOf = ({ scores }: Round): number => mean(scores.slice(1, -1));

export const rounds: Suite = async ({ clip, truth }, segmenter) => {
  const [planes, dice] = [new Map<number, { strokes: Uint8Array }>(), new Dice(1)];
  const real = truth.map((ids) => maskOf(ids, 1));
  const draw = (frame: number, { stencil, sign }: Gesture): void => {
    const strokes = planes.get(frame)?.strokes ?? new Uint8Array(truth[frame].length);
    planes.set(frame, { strokes: stamp(strokes, clip, stencil, sign > 0 ? 1 : BACKGROUND) });
  };
  const known = new Map<string, Uint8Array>();
  const run = async (settings?: Partial<Settings>): Promise<Round> => {
    const [result, masks] = [await segmenter.run(planes, settings), [] as Uint8Array[]];
    for (const frame of truth.keys()) {
      const name = result.fingerprint(frame);
      if (!known.has(name)) known.set(name, maskOf((await result.maps(frame)).ids, 1));
      masks.push(known.get(name)!);
    }
    return { masks, scores: masks.map((mask, frame) => regionScore(mask, real[frame])) };
  };
  const correct = ({ masks, scores }: Round): void => {
    const ranked = scores.map((score, frame) => score + (planes.has(frame) ? MARKED_BONUS : 0));
    const worst = ranked.indexOf(Math.min(...ranked));
    const shown = {
      region: regionOver(frameBounds(clip), 1),
      data: Float32Array.from(masks[worst], (id) => (id ? 1 : -1)),
    };
    errorsOf(truthOf(truth[worst], 1, clip), shown).forEach((error, side) => {
      if (error.depth[error.deepest] > 0)
        draw(worst, skeleton(pieceOf(error, 'largest'), side ? -1 : 1, dice));
    });
  };

  const middle = truthOf(truth[truth.length >> 1], 1, clip);
  draw(truth.length >> 1, skeleton(errorsOf(middle, null)[0], 1, dice));
  draw(truth.length >> 1, loop(middle, clip, dice));
  const all = [await run()];
  let [spoiled, mended, harm] = [0, 0, 0];
  while (all.length < ROUNDS) {
    const before = all.at(-1)!;
    correct(before);
    const after = await run();
    all.push(after);
    after.masks.forEach((mask, frame) => {
      harm = Math.max(harm, before.scores[frame] - after.scores[frame]);
      if (mask === before.masks[frame]) return;
      for (let i = 0; i < mask.length; i++) {
        if (mask[i] === before.masks[frame][i]) continue;
        if (mask[i] === real[frame][i]) mended++;
        else spoiled++;
      }
    });
  }
  return {
    ...Object.fromEntries(all.map((round, i) => [`round ${i + 1}`, [meanOf(round)]])),
    'without sampler': [meanOf(await run({ evidenceOnly: true }))],
    'spoiled / mended': [spoiled / Math.max(1, mended)],
    'most harm': [harm],
  };
};
