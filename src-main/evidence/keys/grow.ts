import { colourFeatures, surroundFeatures } from '../appearance/features';
import { classify, samplesAt, type Features, type Samples } from '../appearance/forest';
import { geodesicDistance } from '../image/distance';
import { blur, scaled, snapToEdges } from '../image/filters';
import { above, cellsWhere, keepPieces } from '../image/masks';
import type { Picture } from '../image/picture';
import { clamp } from '../image/region';
import { SURE } from '../score';
import type { Seeds } from './paint';

export interface Growth {
  readonly picture: Picture;
  readonly seeds: Seeds;
  /** What the look of the two sides is learnt from, besides the estimate of the round before. */
  readonly examples: readonly Seeds[];
  /** Log-odds from elsewhere, added to those of the picture. */
  readonly bias: Float32Array;
  readonly pass: Pass;
}

interface Pass {
  readonly rounds: number;
  /** The weight of appearance, and the strength of the snap to edges. */
  readonly looks: number;
  readonly snap: number;
  readonly features: (picture: Picture) => Features;
}

/** Over the whole frame, texture tells things apart. */
export const COARSE: Pass = {
  rounds: 3,
  looks: 0.7,
  snap: 4,
  features: (picture) => [...colourFeatures(picture), ...surroundFeatures(picture)],
};

/** In a close-up, wide features would blur the outline. */
export const FINE: Pass = {
  rounds: 2,
  looks: 1,
  snap: 3,
  features: (picture) => COARSE.features(picture).slice(0, 2 * picture.channels.length),
};

const FOREST = { trees: 10, leafSize: 30 };
/** Samples of each side, from each set of examples and from the last estimate. */
const EXAMPLE_SAMPLES = 1000;
const ESTIMATE_SAMPLES = 500;
/** A cell whose score is nearer to 0 than this is not learnt from. */
const CONFIDENT = 0.5;
/** What a path pays for each cell of length, each level of colour and each unit of log-odds that it crosses. */
const PATH_STEP = 0.6;
const PATH_COLOUR = 0.3;
const PATH_ODDS = 3;
/** The weight of the log ratio of the paths from the two kinds of seed. */
const PATH_WEIGHT = 1.5;
const SNAP_STEPS = 60;

/** The cells of which a score is confident. */
export const sidesOf = (score: Float32Array): Seeds => ({
  object: above(score, CONFIDENT),
  background: above(scaled(score, -1), CONFIDENT),
});

/**
 * Grows seeds into a score. Each round learns what the two sides look like, asks which side's seeds are
 * nearer by paths that avoid edges, and snaps the sum of both answers to the picture's edges.
 */
export function grow({ picture, seeds, examples, bias, pass }: Growth): Float32Array {
  const { region } = picture;
  const count = bias.length;
  const features = pass.features(picture);
  const sample = ({ object, background }: Seeds, size: number): Samples[] => [
    samplesAt(
      features,
      cellsWhere(count, (i) => object[i] === 1),
      1,
      size,
    ),
    samplesAt(
      features,
      cellsWhere(count, (i) => background[i] === 1),
      0,
      size,
    ),
  ];
  const given = examples.flatMap((sides) => sample(sides, EXAMPLE_SAMPLES));
  const everywhere = cellsWhere(count, () => true);
  const colour = picture.channels.map((plane) => scaled(blur(plane, region, 1), PATH_COLOUR));
  let score = bias;
  for (let round = 0; round < pass.rounds; round++) {
    const estimated = round ? sample(sidesOf(score), ESTIMATE_SAMPLES) : [];
    const looks = classify(features, [...given, ...estimated], everywhere, FOREST);
    const terrain = [...colour, scaled(blur(looks, region, 1), PATH_ODDS)];
    const fromObject = geodesicDistance(seeds.object, region, terrain, PATH_STEP, 2);
    const fromBackground = geodesicDistance(seeds.background, region, terrain, PATH_STEP, 2);
    const sum = new Float32Array(count);
    for (let i = 0; i < count; i++) {
      const nearer = clamp(Math.log((fromBackground[i] + 1) / (fromObject[i] + 1)), -3, 3);
      const pinned = 4 * SURE * (seeds.object[i] - seeds.background[i]);
      sum[i] = pass.looks * looks[i] + PATH_WEIGHT * nearer + bias[i] + pinned;
    }
    score = snapToEdges(sum, picture, pass.snap, SNAP_STEPS);
    keepPieces(score, region, [seeds.object], ([seeded]) => seeded > 0);
  }
  return score.map((value) => clamp(value, -SURE, SURE));
}
