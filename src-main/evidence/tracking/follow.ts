import { colourFeatures, placeFeatures, surroundFeatures } from '../appearance/features';
import { classify, samplesAt, type Features } from '../appearance/forest';
import { distanceFrom } from '../image/distance';
import { snapToEdges } from '../image/filters';
import { above, cellsWhere, keepPieces } from '../image/masks';
import { clamp, type Field } from '../image/region';
import { shapeOf } from '../image/shape';
import { motionCues } from '../motion/cues';
import { matchTo, type Neighbour } from '../motion/local-flow';
import { SURE } from '../score';
import { weighed } from './confidence';
import { recall, type Memory } from './memory';
import { pastAfter, type Past } from './past';
import { REACH, type Prediction } from './prediction';

const RECENT_FOREST = { trees: 8, leafSize: 4 };
const KEY_FOREST = { trees: 5, leafSize: 20 };
const MOTION_FOREST = { trees: 5, leafSize: 60 };
const MOTION_SAMPLES = 2500;

// The weights of the cues, whose sum is a cell's log-odds.
const RECENT_WEIGHT = 0.7;
const KEY_WEIGHT = 0.5;
const MOTION_WEIGHT = 0.4;
const WARP_WEIGHT = 1;
const UNRELIABLE_WARP_WEIGHT = 0.3;
const STILLNESS_WEIGHT = 1;
const HISTORY_WEIGHT = 3;
const OBJECT_BIAS = 0.2;
/** Beyond this many cells outside the prediction, each further cell costs this much log-odds. */
const FREE_GROWTH = 6;
const GROWTH_COST = 0.12;
const EXPLAINED_WEIGHT = 4;
const UNEXPLAINED_WEIGHT = 1;

const SNAP_STRENGTH = 2;
const SNAP_STEPS = 30;
/** The share of a piece that must lie on the prediction for it to be kept. */
const PIECE_SUPPORT = 0.1;
/** While part of the object is missing, a piece with this mean score is kept wherever it appears. */
const EMERGING_SCORE = 1.2;
/** A lesser piece goes if the key frame's trees give it lower mean log-odds than this. */
const STRAY_DESCENT = 0.4;
const STRAY_STILLNESS = -0.5;
const PROTECTION = 0.8;
const STRAY_ODDS = -0.5;

export interface Followed {
  readonly score: Field;
  /** The same mask, with scores fit to be believed. */
  readonly evidence: Field;
  readonly looks: Features;
  readonly past: Past;
}

/** Decides, cell by cell near the prediction, what is the object. Null if nothing is predicted. */
export function follow(
  prediction: Prediction,
  memory: Memory,
  next: Neighbour | null,
  partlyHidden: boolean,
): Followed | null {
  const { picture, reliable } = prediction;
  const { region } = picture;
  const carried = { region, data: prediction.score };
  const shape = shapeOf(carried);
  if (!shape) return null;
  const mask = above(carried.data);
  const distance = distanceFrom(mask, region);
  const where = (test: (cell: number) => boolean): Int32Array => cellsWhere(mask.length, test);
  const near = where((i) => distance[i] <= REACH);

  const colour = colourFeatures(picture);
  const looks = [...colour, ...surroundFeatures(picture)];
  const placed = [...looks, ...placeFeatures(region, shape)];
  const recent = classify(placed, recall(memory), near, RECENT_FOREST);
  const original = classify(placed, memory.keys, near, KEY_FOREST);

  // How the object moves in this very frame is learnt from where the prediction can be trusted.
  const background = where((i) => distance[i] > FREE_GROWTH);
  const matches = next ? [prediction.back, matchTo(picture, carried, next)] : [prediction.back];
  const { features, moving, unexplained } = motionCues(
    picture,
    matches,
    where((i) => mask[i] === 1),
    background,
  );
  const moves = [...colour, ...features];
  const inside = where((i) => mask[i] === 1 && reliable[i] === 1);
  const outside = where((i) => mask[i] === 0 && reliable[i] === 1 && distance[i] <= REACH);
  const lessons = [
    samplesAt(moves, inside, 1, MOTION_SAMPLES * 0.4),
    samplesAt(moves, outside, 0, MOTION_SAMPLES * 0.6),
  ];
  const motion = classify(moves, inside.length && outside.length ? lessons : [], near, MOTION_FOREST);

  // Only stillness counts, not motion: shadows, spray and smoke move too.
  const past = pastAfter(prediction.past, reliable, moving);

  const sum = new Float32Array(mask.length).fill(-SURE);
  for (const i of near) {
    const learnt = RECENT_WEIGHT * recent[i] + KEY_WEIGHT * original[i] + MOTION_WEIGHT * motion[i];
    const warp = clamp(carried.data[i], -1, 1) * (reliable[i] ? WARP_WEIGHT : UNRELIABLE_WARP_WEIGHT);
    const stillness =
      (1 - PROTECTION * past.descent[i]) *
      (STILLNESS_WEIGHT * Math.min(0, moving[i]) + HISTORY_WEIGHT * past.stillness[i]);
    const place =
      -GROWTH_COST * Math.max(0, distance[i] - FREE_GROWTH) +
      unexplained[i] * (unexplained[i] < 0 ? EXPLAINED_WEIGHT : UNEXPLAINED_WEIGHT);
    sum[i] = Math.max(-SURE, learnt + warp + stillness + place + OBJECT_BIAS);
  }
  const data = snapToEdges(sum, picture, SNAP_STRENGTH, SNAP_STEPS);
  keepPieces(
    data,
    region,
    [mask, data, original, past.stillness, past.descent],
    ([predicted, score, likeKey, stillness, descent], share) => {
      if (share < 1 && descent < STRAY_DESCENT && (likeKey < STRAY_ODDS || stillness < STRAY_STILLNESS))
        return false;
      return predicted > PIECE_SUPPORT || (partlyHidden && score > EMERGING_SCORE);
    },
  );
  const score = { region, data };
  return { score, evidence: weighed(score, moving, original), looks, past };
}
