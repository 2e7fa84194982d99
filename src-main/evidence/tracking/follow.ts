import { colourFeatures, placeFeatures, surroundFeatures } from '../appearance/features';
import { classify, samplesAt, type Features, type Samples } from '../appearance/forest';
import { distanceFrom } from '../image/distance';
import { snapToEdges } from '../image/filters';
import { above, cellsWhere, dropUnsupported } from '../image/masks';
import { clamp, type Field } from '../image/region';
import { shapeOf } from '../image/shape';
import { flowAround, type Neighbour } from '../motion/local-flow';
import { motionFeatures, ownMotion } from '../motion/motion-features';
import { independence } from '../motion/independence';
import { SURE } from '../score';
import { REACH, type Prediction } from './prediction';

const APPEARANCE_TREES = 8;
const APPEARANCE_LEAF = 4;
const APPEARANCE_MARGIN = 0.04;
const MOTION_TREES = 5;
const MOTION_LEAF = 60;
const MOTION_MARGIN = 0.04;
const MOTION_SAMPLES = 2500;
/** The weights of the cues' log-odds; that of appearance is 1. */
const MOTION_WEIGHT = 0.4;
const WARP_WEIGHT = 1;
const UNRELIABLE_WARP_WEIGHT = 0.3;
const LOOKS_W = 0.7;
const MOTION_COLOUR = 1;
const KEY_WEIGHT = 0.5;
const ALONE_WEIGHT = 1;
const HISTORY_WEIGHT = 3;
const HISTORY_KEEP = 0.8;
const WARP_SOFTNESS = 1;
const OBJECT_BIAS = 0.2;
/** Beyond this many cells from the prediction, each further cell costs this much log-odds. */
const FREE_GROWTH = 6;
const GROWTH_COST = 0.12;
const SNAP_STRENGTH = 2;
const SNAP_STEPS = 30;
/** The share of a piece that must lie on the prediction for it to be kept. */
const PIECE_SUPPORT = 0.1;

/** Decides, cell by cell near the prediction, what is the object. Null if nothing is predicted. */
export function follow(
  prediction: Prediction,
  samples: readonly Samples[],
  next: Neighbour | null,
): { score: Field; looks: Features; history: Float32Array } | null {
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
  const appearance = classify([...looks, ...placeFeatures(region, shape)], samples, near, {
    trees: APPEARANCE_TREES,
    leafSize: APPEARANCE_LEAF,
    margin: APPEARANCE_MARGIN,
  });

  // How the object moves in this very frame is learnt from where the prediction can be trusted.
  const background = where((i) => distance[i] > 6);
  const flows = next ? [prediction.flow, flowAround(picture, carried, next)] : [prediction.flow];
  const motions = flows.map((flow) => ownMotion(flow, background));
  const moves = [...(MOTION_COLOUR ? colour : []), ...motions.flatMap(motionFeatures)];
  const alone = independence(motions, where((i) => mask[i] === 1), background);
  const history = prediction.history;
  for (let i = 0; i < alone.length; i++) history[i] = reliable[i] ? HISTORY_KEEP * history[i] + (1 - HISTORY_KEEP) * alone[i] : (1 - HISTORY_KEEP) * alone[i];
  const original = KEY_WEIGHT ? classify([...looks, ...placeFeatures(region, shape)], samples.slice(0, 1), near, { trees: 5, leafSize: 20, margin: 0.04 }) : alone;
  const inside = where((i) => mask[i] === 1 && reliable[i] === 1);
  const outside = where((i) => mask[i] === 0 && reliable[i] === 1 && distance[i] <= REACH);
  const lessons = [
    samplesAt(moves, inside, 1, MOTION_SAMPLES * 0.4),
    samplesAt(moves, outside, 0, MOTION_SAMPLES * 0.6),
  ];
  const motion = classify(moves, inside.length && outside.length ? lessons : [], near, {
    trees: MOTION_TREES,
    leafSize: MOTION_LEAF,
    margin: MOTION_MARGIN,
  });

  const sum = new Float32Array(mask.length).fill(-SURE);
  for (const i of near) {
    const warp =
      clamp(carried.data[i] / WARP_SOFTNESS, -1, 1) * (reliable[i] ? WARP_WEIGHT : UNRELIABLE_WARP_WEIGHT);
    const growth = GROWTH_COST * Math.max(0, distance[i] - FREE_GROWTH);
    sum[i] = Math.max(-SURE, LOOKS_W * appearance[i] + KEY_WEIGHT * original[i] + ALONE_WEIGHT * alone[i] + HISTORY_WEIGHT * history[i] + MOTION_WEIGHT * motion[i] + warp + OBJECT_BIAS - growth);
  }
  const data = snapToEdges(sum, picture, SNAP_STRENGTH, SNAP_STEPS);
  dropUnsupported(data, mask, region, PIECE_SUPPORT);
  const dbg = (globalThis as any).dbg;
  if (dbg) for (const [k, d] of Object.entries({pic: picture.channels[0].map(x=>x/32-4), warp: carried.data.map((x,i)=>Math.sign(x)*(reliable[i]?4:1)), u: motions[0][0], appearance, motion, alone: alone.map(x=>4*x), history: history.map(x=>4*x), data})) dbg(k, region, d);
  return { score: { region, data }, looks, history };
}
