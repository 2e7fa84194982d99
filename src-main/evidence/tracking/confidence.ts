import { addScaled, blur, contrast } from '../image/filters';
import type { Picture } from '../image/picture';
import type { Field } from '../image/region';
import { SURE } from '../score';

// The log of the factor by which a unit of each witness's agreement strengthens a score. They are the rounded
// coefficients of a logistic regression for which cells the tracker gets wrong.
const DESCENT_SAY = 2.7;
const UNEXPLAINED_SAY = 1.8;
const MOVING_SAY = 0.3;
const KEY_SAY = 0.2;
const NEIGHBOURS_SAY = 0.6;
/** What the witnesses must say between them to favour neither side. */
const NEUTRAL = 0.85;
/** Contrast that noise accounts for. A score is divided by the contrast around it, relative to the mean. */
const CONTRAST_FLOOR = 0.5;

/** A cell with less descent than the first number and less motion than the second may well be a leak. */
const LEAK_DESCENT = 0.3;
const LEAK_MOTION = -0.3;
/** The mean descent or motion of a mask that is on the object, whatever it looks like. */
const FIRM_HOLD = 0.15;

/** What can be said of each cell without the tracker's earlier masks. */
export interface Witnesses {
  /** Motion against the camera. */
  readonly moving: Float32Array;
  /** See `MotionCues`. */
  readonly unexplained: Float32Array;
  /** Log-odds by the trees that know only key frames. */
  readonly likeKey: Float32Array;
  readonly descent: Float32Array;
}

const isOpen = (score: number): boolean => score > 0.5 - SURE;

/** Below 1 where the picture is busier than is usual near the object: that is where outlines go wrong. */
function calmOf({ region, channels }: Picture, score: Float32Array): Float32Array {
  const plane = blur(addScaled(...contrast(channels[0], region), 1), region, 1);
  let [sum, count] = [0, 0];
  for (let i = 0; i < plane.length; i++) {
    if (!isOpen(score[i])) continue;
    sum += plane[i];
    count++;
  }
  const usual = sum / count + CONTRAST_FLOOR;
  for (let i = 0; i < plane.length; i++) plane[i] = usual / (plane[i] + CONTRAST_FLOOR);
  return plane;
}

/**
 * The score, with the same sign but a size that says how far to believe it. The tracker's own size does not,
 * since it learns from its own masks and grows as sure of a mistake as of anything. So the score is weighed by
 * witnesses that do not depend on those masks.
 */
export function weighed({ region, data }: Field, picture: Picture, witnesses: Witnesses): Field {
  const sides = new Float32Array(data.length);
  for (let i = 0; i < data.length; i++) sides[i] = data[i] > 0 ? 1 : -1;
  const neighbours = blur(sides, region, 4);
  const moving = blur(witnesses.moving, region, 3);
  const unexplained = blur(witnesses.unexplained, region, 2);
  const likeKey = blur(witnesses.likeKey, region, 2);
  const calm = calmOf(picture, data);
  const result = new Float32Array(data.length).fill(-SURE);
  for (let i = 0; i < data.length; i++) {
    if (!isOpen(data[i])) continue;
    const testimony =
      DESCENT_SAY * witnesses.descent[i] +
      UNEXPLAINED_SAY * unexplained[i] +
      MOVING_SAY * moving[i] +
      KEY_SAY * likeKey[i] +
      NEIGHBOURS_SAY * neighbours[i] -
      NEUTRAL;
    const size = Math.abs(data[i]) * calm[i] * Math.exp(sides[i] * testimony);
    // Approaching SURE without reaching it keeps the surer cells in order too.
    result[i] = (sides[i] * SURE * size) / (SURE + size);
  }
  return { region, data: result };
}

/** The score with likely leaks at 0. Learnt as the object, they would grow. */
export function withoutLeaks({ region, data }: Field, { moving, descent }: Witnesses): Field {
  const result = data.slice();
  for (let i = 0; i < data.length; i++) {
    if (data[i] > 0 && descent[i] < LEAK_DESCENT && moving[i] < LEAK_MOTION) result[i] = 0;
  }
  return { region, data: result };
}

/** Whether a mask's cells descend from the key or move against the camera. */
export const isFirmlyHeld = (cells: Int32Array, { moving, descent }: Witnesses): boolean =>
  [moving, descent].some((plane) => cells.reduce((sum, i) => sum + plane[i], 0) > FIRM_HOLD * cells.length);
