import { cellCount, relativeTo } from '../../evidence/image/region';
import { resampleField } from '../../evidence/image/resample';
import { filled, kernel, written } from '../../kernels/kernel';
import { unsetWords } from '../../kernels/scratch-planes';
import { normalQuantile } from '../../sampler/normal';
import { credibleBand } from '../../sampler/quantile';
import type { View } from '../settings';
import { cdfOfSum } from './labels';
import type { Latent } from './latent';

/** Summaries of an object's draws, on the pixels of its latent field. */
export interface Summary {
  readonly probability: Uint16Array;
  readonly lower: Uint16Array;
  readonly upper: Uint16Array;
  /** For each draw: the area of its mask, and the sums of its pixels' columns and rows, counted from the field's first. */
  moments: Float64Array;
}

/** Where smooth normal draws all lie so many probits to one side, their mean and variance give the probability to 0.002. */
const FAR = 1;

/** Summarises one object's draws at every pixel near it, as if it had no rivals. */
export function summarise({ pixels, offsets, window, draws, count, isNormal }: Latent, view: View): Summary {
  const within = relativeTo(pixels, window);
  const shape = Float32Array.of(
    window.width,
    window.height,
    count,
    pixels.width,
    pixels.height,
    within.x,
    within.y,
    within.stepX,
    within.stepY,
  );
  const [probability, moments] = [unsetWords(offsets.length), new Float64Array(3 * count)];
  kernel(
    'meanOfDraws',
    draws,
    offsets,
    shape,
    normalQuantile(view.threshold),
    isNormal ? FAR : Infinity,
    filled(probability),
    written(moments),
  );
  // Phi is increasing, so the quantiles of f at the vertices give those of the soft labels.
  const [lower, upper] = credibleBand(draws, cellCount(window), view.level).map((data) =>
    cdfOfSum(resampleField({ region: window, data }, pixels), offsets),
  );
  return { probability, lower, upper, moments };
}
