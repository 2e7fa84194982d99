import { colourFeatures, placeFeatures, surroundFeatures } from '../appearance/features';
import { classify, type Features } from '../appearance/forest';
import { distanceFrom } from '../image/distance';
import { snapToEdges } from '../image/filters';
import { above, cellsWhere } from '../image/masks';
import { clamp } from '../image/region';
import { shapeOf } from '../image/shape';
import { isCovered, likenessOf } from '../motion/change';
import { motionCues, type MotionCues } from '../motion/cues';
import { discountForeign } from '../motion/independence';
import { matchTo, type Neighbour } from '../motion/local-flow';
import { scoreOn, SURE } from '../score';
import type { Witnesses } from './confidence';
import { bothSides, recall, type Memory } from './memory';
import { pastAfter, type Past } from './past';
import { REACH, type Before, type Prediction } from './prediction';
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
/** For a cell that descends from the key, so that a change of light or pose does not wear the object away. */
const DESCENT_WEIGHT = 1;
const EXPLAINED_WEIGHT = 4;
const UNEXPLAINED_WEIGHT = 1;
const OBJECT_BIAS = 0.2;
/** Beyond this many cells outside the prediction, each further cell costs this much log-odds. */
const FREE_GROWTH = 6;
const GROWTH_COST = 0.12;
/** Where a hidden part is expected: for what keeps within so many cells a frame of the object, and for the rest. */
const IN_STEP = 1.5;
const EMERGED_ODDS = 0.3;
const COVERING_ODDS = -1;

/** The trees could not outvote fixed cues as low as this, so they are not asked. */
const HOPELESS = -4.6;
const SNAP_STRENGTH = 2;
const SNAP_STEPS = 22;

export interface Followed extends Omit<Before, 'shape'> {
  readonly looks: Features;
  readonly witnesses: Witnesses;
}

/** The log-odds of the cues that are not learnt, given each cell's distance from the prediction. */
function fixedOdds(
  { score, reliable }: Prediction,
  distance: Float32Array,
  cues: MotionCues,
  past: Past,
): Float32Array {
  const { moving, unexplained } = cues;
  const odds = new Float32Array(score.length).fill(-SURE);
  for (let i = 0; i < odds.length; i++) {
    if (distance[i] > REACH) continue;
    const warp = clamp(score[i], -1, 1) * (reliable[i] ? WARP_WEIGHT : UNRELIABLE_WARP_WEIGHT);
    const stillness = STILLNESS_WEIGHT * Math.min(0, moving[i]) + PAST_STILLNESS_WEIGHT * past.stillness[i];
    const colourTest = unexplained[i] * (unexplained[i] < 0 ? EXPLAINED_WEIGHT : UNEXPLAINED_WEIGHT);
    const growth = GROWTH_COST * Math.max(0, distance[i] - FREE_GROWTH);
    const descent = past.descent[i] * (DESCENT_WEIGHT - PROTECTION * stillness);
    odds[i] = warp + stillness + descent + colourTest - growth + OBJECT_BIAS;
  }
  return odds;
}

/** The cells where the whole object is expected, and that the last mask does not lead to. */
function hiddenCells({ whole, picture, score }: Prediction): Int32Array {
  if (!whole) return new Int32Array(0);
  const all = scoreOn(whole.score, picture.region);
  return cellsWhere(all.length, (i) => all[i] > 0 && score[i] <= 0);
}

/** What is added at such a cell. One that has only just come into view is not held to the last mask. */
function hiddenOdds({ score, reliable, back: { flow } }: Prediction, cell: number): number {
  if (!reliable[cell]) return -UNRELIABLE_WARP_WEIGHT * Math.max(-1, score[cell]);
  return Math.hypot(flow.u[cell], flow.v[cell]) < IN_STEP ? EMERGED_ODDS : COVERING_ODDS;
}

/** How the object moves in this very frame is learnt from where the prediction can be trusted. */
function motionOdds(
  { reliable, score }: Prediction,
  distance: Float32Array,
  moves: Features,
  open: Int32Array,
): Float32Array {
  const inside = cellsWhere(reliable.length, (i) => reliable[i] === 1 && score[i] > 0);
  const outside = cellsWhere(
    reliable.length,
    (i) => reliable[i] === 1 && distance[i] > 0 && distance[i] <= REACH,
  );
  const samples = inside.length && outside.length ? bothSides(moves, inside, outside, MOTION_SAMPLES) : [];
  return classify(moves, samples, open, MOTION_FOREST);
}

/** Decides, cell by cell near the prediction, what is the object. Null if nothing is predicted. */
export function follow(prediction: Prediction, memory: Memory, next: Neighbour | null): Followed | null {
  const { picture, back } = prediction;
  const { region } = picture;
  const carried = { region, data: prediction.score };
  const shape = prediction.whole?.shape ?? shapeOf(carried);
  const mask = above(carried.data);
  const object = cellsWhere(mask.length, (i) => mask[i] === 1);
  if (!shape || object.length === 0) return null;
  const hidden = hiddenCells(prediction);
  const expected = mask.slice();
  for (const i of hidden) expected[i] = 1;
  const distance = distanceFrom(expected, region);
  const background = cellsWhere(mask.length, (i) => distance[i] > FREE_GROWTH);

  const ahead = next && matchTo(picture, carried, next);
  const visible = ahead && !isCovered(likenessOf(picture, ahead, object), prediction.likeness);
  const cues = motionCues(picture, visible ? [back, ahead] : [back], object, background);
  discountForeign(cues.moving, back.flow, prediction.reliable, object);
  const past = pastAfter(prediction.past, prediction.reliable, cues.moving);
  const fixed = fixedOdds(prediction, distance, cues, past);
  for (const i of hidden) fixed[i] += hiddenOdds(prediction, i);

  const open = cellsWhere(mask.length, (i) => fixed[i] > HOPELESS);
  const colour = colourFeatures(picture);
  const looks = [...colour, ...surroundFeatures(picture)];
  const placed = [...looks, ...placeFeatures(region, shape)];
  const recent = classify(placed, recall(memory), open, RECENT_FOREST);
  const likeKey = classify(placed, memory.keys, open, KEY_FOREST);
  const motion = motionOdds(prediction, distance, [...colour, ...cues.features], open);

  const sum = new Float32Array(mask.length).fill(-SURE);
  for (const i of open) {
    sum[i] = Math.max(
      -SURE,
      fixed[i] + RECENT_WEIGHT * recent[i] + KEY_WEIGHT * likeKey[i] + MOTION_WEIGHT * motion[i],
    );
  }
  const score = { region, data: snapToEdges(sum, picture, SNAP_STRENGTH, SNAP_STEPS) };
  dropStrays(score, expected, likeKey, past, prediction.whole !== null);
  const onward = ahead && { flow: ahead.flow, shift: ahead.shift };
  return {
    score,
    looks,
    past,
    onward,
    witnesses: { moving: cues.moving, unexplained: cues.unexplained, likeKey, descent: past.descent },
  };
}
