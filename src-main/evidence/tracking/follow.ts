import { colourFeatures, placeFeatures, surroundFeatures } from '../appearance/features';
import { classify, samplesAt, type Features } from '../appearance/forest';
import { distanceFrom } from '../image/distance';
import { snapToEdges } from '../image/filters';
import { above, cellsWhere } from '../image/masks';
import { clamp, type Field } from '../image/region';
import { shapeOf } from '../image/shape';
import { isCovered, likenessOf } from '../motion/change';
import { motionCues } from '../motion/cues';
import { matchTo, type Neighbour } from '../motion/local-flow';
import { SURE } from '../score';
import { weighed } from './confidence';
import { recall, type Memory } from './memory';
import { pastAfter, type Past } from './past';
import { REACH, type Prediction } from './prediction';
import { dropStrays } from './strays';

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
/** Against a cell that moves with the background, now and of late. Speed counts for nothing: shadows move too. */
const STILLNESS_WEIGHT = 1;
const PAST_STILLNESS_WEIGHT = 3;
/** The share of that from which a cell is spared if it descends from the key: a planted foot is no leak. */
const PROTECTION = 0.8;
const EXPLAINED_WEIGHT = 4;
const UNEXPLAINED_WEIGHT = 1;
const OBJECT_BIAS = 0.2;
/** Beyond this many cells outside the prediction, each further cell costs this much log-odds. */
const FREE_GROWTH = 6;
const GROWTH_COST = 0.12;

const SNAP_STRENGTH = 2;
const SNAP_STEPS = 30;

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
  const object = where((i) => mask[i] === 1);
  const ahead = next && matchTo(picture, carried, next);
  const visible = ahead && !isCovered(likenessOf(picture, ahead, object), prediction.likeness);
  const matches = visible ? [prediction.back, ahead] : [prediction.back];
  const { features, moving, unexplained } = motionCues(picture, matches, object, background);
  const moves = [...colour, ...features];
  const inside = where((i) => mask[i] === 1 && reliable[i] === 1);
  const outside = where((i) => mask[i] === 0 && reliable[i] === 1 && distance[i] <= REACH);
  const lessons = [
    samplesAt(moves, inside, 1, MOTION_SAMPLES * 0.4),
    samplesAt(moves, outside, 0, MOTION_SAMPLES * 0.6),
  ];
  const motion = classify(moves, inside.length && outside.length ? lessons : [], near, MOTION_FOREST);

  const past = pastAfter(prediction.past, reliable, moving);

  const sum = new Float32Array(mask.length).fill(-SURE);
  for (const i of near) {
    const learnt = RECENT_WEIGHT * recent[i] + KEY_WEIGHT * original[i] + MOTION_WEIGHT * motion[i];
    const warp = clamp(carried.data[i], -1, 1) * (reliable[i] ? WARP_WEIGHT : UNRELIABLE_WARP_WEIGHT);
    const stillness =
      (1 - PROTECTION * past.descent[i]) *
      (STILLNESS_WEIGHT * Math.min(0, moving[i]) + PAST_STILLNESS_WEIGHT * past.stillness[i]);
    const colourTest = unexplained[i] * (unexplained[i] < 0 ? EXPLAINED_WEIGHT : UNEXPLAINED_WEIGHT);
    const growth = GROWTH_COST * Math.max(0, distance[i] - FREE_GROWTH);
    sum[i] = Math.max(-SURE, learnt + warp + stillness + colourTest - growth + OBJECT_BIAS);
  }
  const data = snapToEdges(sum, picture, SNAP_STRENGTH, SNAP_STEPS);
  const score = { region, data };
  dropStrays(score, mask, original, past, partlyHidden);
  return { score, evidence: weighed(score, moving, original), looks, past };
}
