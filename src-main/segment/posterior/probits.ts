// From log-odds to probits, and from probits to probabilities.
import type { Field, Region } from '../../evidence/image/region';
import { scoreOn, SURE } from '../../evidence/score';
import { filled, kernel, written } from '../../kernels/kernel';
import { floats, unsetWords } from '../../kernels/scratch-planes';
import { FULL_SCALE } from '../planes';
import { CALIBRATION, type Calibration } from './calibration';

/** The score whose probit is 0. */
export const EVEN_SCORE = -CALIBRATION.offset / CALIBRATION.gain;
/** The probit of a score that leaves no doubt: far enough out to be exactly 0 or 1 in 16 bits. */
const SURE_PROBIT = 6;

/** A score as probits. The terms of high degree only take the surest scores out to `SURE_PROBIT`. */
export function probitsOf(
  score: Field,
  region: Region,
  { gain, offset }: Omit<Calibration, 'spread'> = CALIBRATION,
): Float32Array {
  const plane = scoreOn(score, region);
  kernel('probits', written(plane), plane.length, 1 / SURE, gain * SURE, offset, SURE_PROBIT);
  return plane;
}

/** 65535 times Phi of the sum of two planes. */
export function cdfOfSum(a: Float32Array, b = floats(a.length)): Uint16Array {
  const plane = unsetWords(a.length);
  kernel('cdfOfSum', a, b, filled(plane), plane.length);
  return plane;
}

/** The 1 - IoU of a score's mask that its own probabilities expect. */
export const expectedError = (score: Field): number => errorOf(cdfOfSum(probitsOf(score, score.region)));

function errorOf(odds: Uint16Array): number {
  let wrong = 0;
  let union = 1;
  for (let i = 0; i < odds.length; i++) {
    const inside = 2 * odds[i] > FULL_SCALE;
    wrong += inside ? FULL_SCALE - odds[i] : odds[i];
    union += inside ? FULL_SCALE : odds[i];
  }
  return wrong / union;
}
