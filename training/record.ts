import {
  CUE_LIMIT,
  decoderOf,
  tensorsOf,
  type Cues,
  type Decoder,
} from '../src-main/evidence/features/decode';
import { addScaled, blur, multiplied, scaled, sumOf } from '../src-main/evidence/image/filters';
import { clamp, type Region } from '../src-main/evidence/image/region';
import { scoreOn } from '../src-main/evidence/score';
import type { Dice } from './scenes/dice';
import type { Scene } from './scenes/film';
import type { Kind } from './scenes/scenes';
import type { Shard } from './shard';
import { roughened, type Truth } from './truth';

/** A scene on which a network is run. */
export interface Lesson {
  readonly scene: Scene;
  readonly kind: Kind;
  readonly dice: Dice;
  /** Whether only a frame or two of it may be used. */
  readonly isStill: boolean;
  /** Where its samples go; null if it is only scored. */
  readonly shard: Shard | null;
  /** Whether something like the truth stands in for the answers of a network that does not exist yet. */
  readonly isTaught: boolean;
}

/** An object of which less shows than this share of its area counts as absent. */
const SLIVER = 0.02;
/**
 * What a rival's pixel costs, against the background's. It is less for a large rival, since the contest settles what
 * both claim, while what neither claims is lost to both. It is more for a small one, which has more to lose.
 */
const RIVAL_WEIGHT = { least: 0.6, most: 4 };
/** A polygon is off by about so many pixels, and cells that near to it keep this share of their weight. */
const POLYGON = { pixels: 2, weight: 0.25 };

/** `truth` and `weight` have a number for each cell. */
export function record(
  { shard, scene }: Lesson,
  region: Region,
  cues: Cues,
  { truth, weight = scaled(truth, 0, 1) }: { truth: Float32Array; weight?: Float32Array },
  facts: object,
): void {
  if (!shard) return;
  if (scene.isCoarse) {
    const near = blur(truth, region, Math.ceil(POLYGON.pixels / region.stepX));
    weight = multiplied(weight, scaled(multiplied(near, scaled(near, -1, 1)), -6, 1, POLYGON.weight));
  }
  const dims = [1, region.height, region.width];
  const tensors = {
    ...tensorsOf(region, cues),
    truth: { data: truth, dims },
    weight: { data: weight, dims },
  };
  shard.add(tensors, (name) => (name === 'truth' ? 1 : CUE_LIMIT) / 127, facts);
}

/** A decoder that also records its cues and the truth. `area` is the whole object's. */
export function recordingDecoder(
  model: 'tracker' | 'selector',
  lesson: Lesson,
  truth: Truth,
  area: number,
  others: readonly Truth[] = [],
): Decoder {
  const { dice, isTaught } = lesson;
  const weightOf = ({ shape }: Truth): number =>
    clamp(
      RIVAL_WEIGHT.least * (area / (shape?.area ?? Infinity)) ** 0.75,
      RIVAL_WEIGHT.least,
      RIVAL_WEIGHT.most,
    );
  return async (region, cues) => {
    const wanted = scoreOn(truth, region, 0);
    const present = sumOf(wanted) * region.stepX * region.stepY > SLIVER * area;
    const weight = others.reduce(
      (rest, other) => addScaled(rest, scoreOn(other, region, 0), weightOf(other) - 1),
      scaled(wanted, 0, 1),
    );
    record(lesson, region, cues, { truth: wanted, weight }, { present });
    if (!isTaught) return decoderOf(model)(region, cues);
    return {
      score: { region, data: roughened(wanted, region, dice.between(0, 5), dice) },
      presence: Number(present),
      quality: dice.between(0.7, 0.95),
    };
  };
}
