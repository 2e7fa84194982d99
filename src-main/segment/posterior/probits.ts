// From log-odds to probits, and from probits to probabilities.
import { scaled } from '../../evidence/image/filters';
import type { Field, Region } from '../../evidence/image/region';
import { scoreOn, SURE } from '../../evidence/score';
import { filled, kernel, written } from '../../kernels/kernel';
import { floats, unsetWords } from '../../kernels/scratch-planes';
import { CALIBRATION, type Calibration } from './calibration';

/** The score whose probit is 0. */
export const EVEN_SCORE = -CALIBRATION.offset / CALIBRATION.gain;
/** The probit of a score that leaves no doubt: far enough out to be exactly 0 or 1 in 16 bits. */
const SURE_PROBIT = 6;

/** In place. The terms of high degree only take the surest scores out to `SURE_PROBIT`. */
function asProbits(
  plane: Float32Array,
  { gain, offset }: Pick<Calibration, 'gain' | 'offset'>,
): Float32Array {
  kernel('probits', written(plane), plane.length, 1 / SURE, gain * SURE, offset, SURE_PROBIT);
  return plane;
}

/** A score as probits. */
export const probitsOf = (
  score: Field,
  region: Region,
  scale: Pick<Calibration, 'gain' | 'offset'> = CALIBRATION,
): Float32Array => asProbits(scoreOn(score, region), scale);

/** 65535 times Phi of the sum of two planes. */
export function cdfOfSum(a: Float32Array, b = floats(a.length)): Uint16Array {
  const plane = unsetWords(a.length);
  kernel('cdfOfSum', a, b, filled(plane), plane.length);
  return plane;
}

/** The 1 - IoU of a score's mask that its own probabilities expect. */
export const expectedError = ({ data }: Field): number =>
  kernel('expectedMiss', asProbits(scaled(data, 1), CALIBRATION), data.length);
