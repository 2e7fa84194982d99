import { colourFeatures, surroundFeatures } from '../appearance/features';
import { classify, samplesAt, type Features } from '../appearance/forest';
import { distanceFrom, geodesicDistance } from '../image/distance';
import { blur, scaled, snapToEdges } from '../image/filters';
import { above, cellsWhere, dropUnsupported } from '../image/masks';
import type { Picture } from '../image/picture';
import { clamp } from '../image/region';
import { SURE } from '../score';
import type { Seeds } from './paint';

export interface Growth {
  readonly picture: Picture;
  readonly seeds: Seeds;
  /** Features of motion, where the frame has neighbours. */
  readonly moves: Features;
  /** Log-odds from elsewhere, added to those of the picture. */
  readonly bias: Float32Array;
  /** A first estimate to learn from, besides the seeds. */
  readonly start: Float32Array | null;
  readonly rounds: number;
  readonly fine: boolean;
}

const KEY_TREES = 10;
const KEY_LEAF = 30;
const KEY_MARGIN = 0.04;
const SEED_SAMPLES = 1000;
const GUESS_SAMPLES = 1500;
/** A cell whose score is nearer to 0 than this is not learnt from. */
const CONFIDENT = 0.5;
/** What a path pays for each cell of length, each level of colour and each unit of log-odds that it crosses. */
const PATH_STEP = 0.6;
const PATH_COLOUR = 0.3;
const PATH_ODDS = 3;
/** The weights of the appearance and of the log ratio of the paths from the two kinds of seed. */
const LOOKS_WEIGHT = 0.7;
const PATH_WEIGHT = 1.5;
const KEY_BIAS = 0;
const KEY_SNAP = 4;
const KEY_SNAP_STEPS = 60;

/**
 * Grows seeds into a score. Each round learns what the two sides look like, asks which side's seeds are
 * nearer by paths that avoid edges, and snaps the sum of both answers to the picture's edges.
 */
export function grow({ picture, seeds, moves, bias, start, rounds, fine }: Growth): Float32Array {
  const { region } = picture;
  const count = bias.length;
  const where = (test: (cell: number) => boolean): Int32Array => cellsWhere(count, test);
  const features = [
    ...colourFeatures(picture),
    ...surroundFeatures(picture).slice(0, SURROUND_USED),
    ...moves,
  ];
  const painted = [
    samplesAt(
      features,
      where((i) => seeds.object[i] === 1),
      1,
      SEED_SAMPLES,
    ),
    samplesAt(
      features,
      where((i) => seeds.background[i] === 1),
      0,
      SEED_SAMPLES,
    ),
  ];
  const open = where(() => true);
  const colour = picture.channels.map((plane) => scaled(blur(plane, region, 1), PATH_COLOUR));
  let score = start;
  for (let round = 0; round < rounds; round++) {
    const guess = fine && FRESH && round == 0 ? null : score;
    const away = distanceFrom(above(guess ?? bias), region);
    const guessed = guess
      ? [
          samplesAt(
            features,
            where((i) => guess[i] > CONFIDENT),
            1,
            GUESS_SAMPLES,
          ),
          samplesAt(
            features,
            where((i) => guess[i] < -CONFIDENT && away[i] < NEG_BAND),
            0,
            GUESS_SAMPLES,
          ),
        ]
      : [];
    const looks = classify(features, [...painted, ...guessed], open, {
      trees: KEY_TREES,
      leafSize: KEY_LEAF,
      margin: KEY_MARGIN,
    });
    const terrain = [...colour, scaled(blur(looks, region, 1), PATH_ODDS)];
    const fromObject = geodesicDistance(seeds.object, region, terrain, PATH_STEP, 2);
    const fromBackground = geodesicDistance(seeds.background, region, terrain, PATH_STEP, 2);
    const sum = new Float32Array(count);
    for (let i = 0; i < count; i++) {
      const nearer = clamp(Math.log((fromBackground[i] + 1) / (fromObject[i] + 1)), -3, 3);
      const pinned = 4 * SURE * (seeds.object[i] - seeds.background[i]);
      sum[i] = (fine ? FINE_LOOKS : LOOKS_WEIGHT) * looks[i] + (fine ? FINE_PATH : PATH_WEIGHT) * nearer + (fine ? FINE_BIAS : KEY_BIAS) + bias[i] + pinned;
    }
    score = snapToEdges(sum, picture, fine ? FINE_SNAP : KEY_SNAP, KEY_SNAP_STEPS);
    dropUnsupported(score, seeds.object, region);
  }
  return (score ?? bias).map((value) => clamp(value, -SURE, SURE));
}
const SURROUND_USED = 9;
const FINE_SURROUND = 3;
const FINE_MOVES = 0;
const COARSE_MOVES = 6;
const FINE_SNAP = 3;
const FINE_LOOKS = 1;
const FINE_BIAS = 0;
const FINE_PATH = 1.5;
const FRESH = 0;
const NEG_BAND = 1000;
