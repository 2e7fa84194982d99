// How a tracked score is split between the grid, which gets its coarse part as noisy labels, and the pixels.
import { blur } from '../../evidence/image/filters';
import { clamp, type Field, type Region } from '../../evidence/image/region';
import { scoreOn } from '../../evidence/score';
import { normalCdf } from '../../sampler/normal';
import { Random } from '../../sampler/random';

/** Probits for each unit of log-odds. */
export const PROBIT_GAIN = 0.55;
/** The surest that a label can be, in probits. Wholly clean labels would let the scale of f drift without end. */
const SUREST_LABEL = 1.8;
/** Steps of the R2 sequence, which spreads thresholds evenly over any patch of the grid. */
const DITHER = [0.7548776662, 0.569840291];
const BLUR_PASSES = 2;

/** The probit of each vertex's label. `trust`, from 0 to 1, weakens evidence far from a key frame. */
const probitsOn = (score: Field, trust: number, window: Region): Float32Array =>
  scoreOn(score, window).map((odds) => clamp(PROBIT_GAIN * trust * odds, -SUREST_LABEL, SUREST_LABEL));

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

/** The part of a score, in probits, that the grid carries. The pixels add only the rest, so none counts twice. */
export function coarsePart(score: Field, trust: number, window: Region): Float32Array {
  let plane = probitsOn(score, trust, window);
  for (let i = 0; i < BLUR_PASSES; i++) plane = blur(plane, window, 1);
  return plane;
}
