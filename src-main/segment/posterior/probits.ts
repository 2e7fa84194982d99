// From log-odds to probits, and from probits to probabilities.
import { regionOver, type Field, type Region } from '../../evidence/image/region';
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

/** The probability of each of so many scores, from -SURE to SURE. */
const LEVELS = 1025;
let table: Uint16Array | undefined;

function probabilityTable(): Uint16Array {
  const region = regionOver({ left: 0, top: 0, right: LEVELS, bottom: 1 }, 1);
  const data = Float32Array.from({ length: LEVELS }, (_, level) => SURE * ((2 * level) / (LEVELS - 1) - 1));
  return cdfOfSum(probitsOf({ region, data }, region)).slice();
}

/** The 1 - IoU of a score's mask that its own probabilities expect. */
export function expectedError({ data }: Field): number {
  const probabilities = (table ??= probabilityTable());
  const gain = (LEVELS - 1) / (2 * SURE);
  let wrong = 0;
  let union = 1;
  for (let i = 0; i < data.length; i++) {
    if (data[i] <= -SURE) continue;
    const own = probabilities[Math.min(LEVELS - 1, ((data[i] + SURE) * gain + 0.5) | 0)];
    const inside = 2 * own > FULL_SCALE;
    wrong += inside ? FULL_SCALE - own : own;
    union += inside ? FULL_SCALE : own;
  }
  return wrong / union;
}
