// How a tracked score is split between the grid, which gets its coarse part as noisy labels, and the pixels.
import { blur } from '../../evidence/image/filters';
import { clamp, type Field, type Region } from '../../evidence/image/region';
import { scoreOn, SURE } from '../../evidence/score';
import { normalCdf } from '../../sampler/normal';
import { Random } from '../../sampler/random';

/** Probits for each unit of log-odds. */
const PROBIT_GAIN = 0.55;
/** The probit of a score that leaves no doubt: far enough out to be exactly 0 or 1 in 16 bits. */
const SURE_PROBIT = 6.2;
/** The surest that a label can be, in probits. Wholly clean labels would let the scale of f drift without end. */
const SUREST_LABEL = 1.8;
/** Steps of the R2 sequence, which spreads thresholds evenly over any patch of the grid. */
const DITHER = [0.7548776662, 0.569840291];
const BLUR_PASSES = 2;

/** A score as probits. `trust`, from 0 to 1, weakens all but the surest evidence far from a key frame. */
export function probitsOf(score: Field, trust: number, region: Region): Float32Array {
  const plane = scoreOn(score, region);
  const slope = PROBIT_GAIN * trust;
  const cubic = (SURE_PROBIT - slope * SURE) / SURE ** 3;
  for (let i = 0; i < plane.length; i++) plane[i] *= slope + cubic * plane[i] * plane[i];
  return plane;
}

/** The probit of each vertex's label. */
const probitsOn = (score: Field, trust: number, window: Region): Float32Array =>
  probitsOf(score, trust, window).map((probit) => clamp(probit, -SUREST_LABEL, SUREST_LABEL));

/**
 * Noisy labels: each vertex gets the object's label with the probability that its score gives, so doubtful
 * evidence yields mixed labels. The thresholds are dithered, as independent ones would add noise of their own.
 */
export function scoreLabels(score: Field, trust: number, window: Region, seed: number[]): Int8Array {
  const phase = new Random(...seed).uniform();
  const probits = probitsOn(score, trust, window);
  return new Int8Array(probits.length).map((_, i) => {
    const threshold = (phase + DITHER[0] * (i % window.width) + DITHER[1] * Math.floor(i / window.width)) % 1;
    return threshold < normalCdf(probits[i]) ? 1 : -1;
  });
}

/** The part of a score, in probits, that the grid carries. The pixels give it up, so it does not count twice. */
export function coarsePart(score: Field, trust: number, window: Region): Float32Array {
  let plane = probitsOn(score, trust, window);
  for (let i = 0; i < BLUR_PASSES; i++) plane = blur(plane, window, 1);
  return plane;
}
