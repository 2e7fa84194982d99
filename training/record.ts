import { CUE_LIMIT, decoderOf, tensorsOf, type Decoder } from '../src-main/evidence/features/decode';
import { addScaled, sumOf } from '../src-main/evidence/image/filters';
import { scoreOn } from '../src-main/evidence/score';
import type { Dice } from './scenes/dice';
import type { Shard } from './shard';
import { roughened, type Truth } from './truth';

/** An object of which less shows than this share of its area counts as absent. */
const SLIVER = 0.02;

/** A decoder that also writes its cues and the truth to the shard. Without a model, a roughened truth stands in. */
export function recordingDecoder(
  model: 'tracker' | 'selector' | null,
  truth: Truth,
  area: number,
  shard: Shard,
  dice: Dice,
  others: readonly Truth[] = [],
): Decoder {
  return async (region, cues) => {
    const wanted = scoreOn(truth, region, 0);
    const present = sumOf(wanted) * region.stepX * region.stepY > SLIVER * area;
    // Other objects' pixels are negative, the more so the smaller the object: taking them costs it that much more.
    const weightOf = ({ shape }: Truth): number =>
      Math.min(1, Math.sqrt(area / (shape?.area ?? Infinity)) / 5);
    const data = others.reduce(
      (rest, other) => addScaled(rest, scoreOn(other, region, 0), -weightOf(other)),
      wanted,
    );
    const tensors = { ...tensorsOf(region, cues), truth: { data, dims: [1, region.height, region.width] } };
    shard.add(tensors, (name) => (name === 'truth' ? 1 : CUE_LIMIT) / 127, { present });
    if (model) return decoderOf(model)(region, cues);
    return {
      score: { region, data: roughened(wanted, region, dice.between(0, 5), dice) },
      presence: Number(present),
      quality: dice.between(0.7, 0.95),
    };
  };
}
