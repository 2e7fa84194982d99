import {
  CUE_LIMIT,
  decoderOf,
  tensorsOf,
  type Cues,
  type Decoder,
} from '../src-main/evidence/features/decode';
import { addScaled, sumOf } from '../src-main/evidence/image/filters';
import { clamp, type Region } from '../src-main/evidence/image/region';
import { scoreOn } from '../src-main/evidence/score';
import type { Dice } from './scenes/dice';
import type { Shard } from './shard';
import { roughened, type Truth } from './truth';

/** An object of which less shows than this share of its area counts as absent. */
const SLIVER = 0.02;
/**
 * What a rival's pixel costs, against the background's. It is less for a large rival, since the contest settles what
 * both claim, while what neither claims is lost to both. It is more for a small one, which has more to lose.
 */
const RIVAL_WEIGHT = { least: 0.6, most: 4 };

export function record(shard: Shard, region: Region, cues: Cues, truth: Float32Array, facts: object): void {
  const tensors = {
    ...tensorsOf(region, cues),
    truth: { data: truth, dims: [1, region.height, region.width] },
  };
  shard.add(tensors, (name) => (name === 'truth' ? 1 : CUE_LIMIT) / 127, facts);
}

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
    // Other objects' pixels are negative, and hold their weight in the loss as a share of the most.
    const weightOf = ({ shape }: Truth): number =>
      clamp(
        RIVAL_WEIGHT.least * (area / (shape?.area ?? Infinity)) ** 0.75,
        RIVAL_WEIGHT.least,
        RIVAL_WEIGHT.most,
      ) / RIVAL_WEIGHT.most;
    const data = others.reduce(
      (rest, other) => addScaled(rest, scoreOn(other, region, 0), -weightOf(other)),
      wanted,
    );
    record(shard, region, cues, data, { present });
    if (model) return decoderOf(model)(region, cues);
    return {
      score: { region, data: roughened(wanted, region, dice.between(0, 5), dice) },
      presence: Number(present),
      quality: dice.between(0.7, 0.95),
    };
  };
}
