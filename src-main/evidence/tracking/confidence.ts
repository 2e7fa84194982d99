import { distanceFrom } from '../image/distance';
import { blur } from '../image/filters';
import { above, inverted } from '../image/masks';
import { clamp, type Field } from '../image/region';
import { SURE } from '../score';

/** The log of the factor by which a unit of each witness's agreement strengthens a score. */
const MOVING_SAY = 0.5;
const KEY_SAY = 0.2;
const DESCENT_SAY = 1;
/** What the witnesses must say between them to favour neither side. */
const NEUTRAL = 0.15;
/** The log of the factor by which a score falls when they favour neither. */
const UNWITNESSED = 0.7;
/** Cells from the outline at which a score counts double. */
const SETTLED_DEPTH = 10;

/** A cell with less descent than the first number and less motion than the second may well be a leak. */
const LEAK_DESCENT = 0.3;
const LEAK_MOTION = -0.3;
/** The mean descent or motion of a mask that is on the object, whatever it looks like. */
const FIRM_HOLD = 0.15;

/** What can be said of each cell without the tracker's earlier masks. */
export interface Witnesses {
  /** Motion against the camera. */
  readonly moving: Float32Array;
  /** Log-odds by the trees that know only key frames. */
  readonly likeKey: Float32Array;
  readonly descent: Float32Array;
}

/**
 * The score, with the same sign but a size that says how far to believe it. The tracker's own size does not,
 * since it learns from its own masks and grows as sure of a mistake as of anything. So the score is weighed by
 * witnesses that do not depend on those masks.
 */
export function weighed({ region, data }: Field, { moving, likeKey, descent }: Witnesses): Field {
  const [motion, looks] = [blur(moving, region, 3), blur(likeKey, region, 2)];
  const mask = above(data);
  const [outside, inside] = [distanceFrom(mask, region), distanceFrom(inverted(mask), region)];
  const result = new Float32Array(data.length).fill(-SURE);
  for (let i = 0; i < data.length; i++) {
    if (data[i] <= 0.5 - SURE) continue;
    const testimony = MOVING_SAY * motion[i] + KEY_SAY * looks[i] + DESCENT_SAY * descent[i] - NEUTRAL;
    const depth = 1 + Math.min(1, (outside[i] + inside[i]) / SETTLED_DEPTH);
    result[i] = clamp(data[i] * depth * Math.exp(Math.sign(data[i]) * testimony - UNWITNESSED), -SURE, SURE);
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
