// How a tracked score is split between the grid, which gets its coarse part as noisy labels, and the pixels.
import { blur, scaled } from '../../evidence/image/filters';
import type { Field, Region } from '../../evidence/image/region';
import { scoreOn, SURE } from '../../evidence/score';
import { filled, kernel, written } from '../../kernels/kernel';
import { floats, unsetWords } from '../../kernels/scratch-planes';
import { Random } from '../../sampler/random';
import { FULL_SCALE } from '../planes';

/** Near even odds: probits for each unit of log-odds, and at 0. Fitted on held-out clips. */
const PROBIT_GAIN = 0.55;
const PROBIT_OFFSET = 0.03;
/** The score whose probit is 0. */
export const EVEN_SCORE = -PROBIT_OFFSET / PROBIT_GAIN;
/** The probit of a score that leaves no doubt: far enough out to be exactly 0 or 1 in 16 bits. */
const SURE_PROBIT = 6;
/** The surest that a label can be, in probits. Wholly clean labels would let the scale of f drift without end. */
const SUREST_LABEL = 1.8;
/** Steps of the R2 sequence, which spreads thresholds evenly over any patch of the grid. */
const DITHER = [0.7548776662, 0.569840291];

/** A score as probits, times a gain. The terms of high degree only take the surest scores out to `SURE_PROBIT`. */
export function probitsOf(score: Field, region: Region, gain = 1): Float32Array {
  const plane = scoreOn(score, region);
  const [slope, offset] = [gain * PROBIT_GAIN * SURE, gain * PROBIT_OFFSET];
  kernel('probits', written(plane), plane.length, 1 / SURE, slope, offset, gain * SURE_PROBIT);
  return plane;
}

/** The probit of each vertex's label. */
const probitsOn = (score: Field, window: Region): Float32Array =>
  scaled(probitsOf(score, window), 1, 0, -SUREST_LABEL, SUREST_LABEL);

/** 65535 times Phi of the sum of two planes. */
export function cdfOfSum(a: Float32Array, b = floats(a.length)): Uint16Array {
  const plane = unsetWords(a.length);
  kernel('cdfOfSum', a, b, filled(plane), plane.length);
  return plane;
}

/**
 * Noisy labels: each vertex gets the object's label with the probability that its score gives, so doubtful
 * evidence yields mixed labels. The thresholds are dithered, as independent ones would add noise of their own.
 */
export function scoreLabels(score: Field, window: Region, seed: number[]): Int8Array {
  const phase = new Random(...seed).uniform();
  const [odds, labels] = [cdfOfSum(probitsOn(score, window)), new Int8Array(window.width * window.height)];
  for (let i = 0; i < labels.length; i++) {
    const threshold = (phase + DITHER[0] * (i % window.width) + DITHER[1] * Math.floor(i / window.width)) % 1;
    labels[i] = FULL_SCALE * threshold < odds[i] ? 1 : -1;
  }
  return labels;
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

/** The part of a score, in probits, that the grid carries. The pixels give it up, so it does not count twice. */
export const coarsePart = (score: Field, window: Region): Float32Array =>
  blur(blur(probitsOn(score, window), window, 1), window, 1);
