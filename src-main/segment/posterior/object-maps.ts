import { scaled } from '../../evidence/image/filters';
import { cellCount, relativeTo } from '../../evidence/image/region';
import { resampleField } from '../../evidence/image/resample';
import { filled, kernel, written } from '../../kernels/kernel';
import { unsetWords } from '../../kernels/scratch-planes';
import { normalQuantile } from '../../sampler/normal';
import { credibleBand } from '../../sampler/quantile';
import type { View } from '../settings';
import { cdfOfSum } from './probits';
import type { Latent } from './latent';

/** Summaries of an object's draws, on the pixels of its latent field. */
export interface Summary {
  readonly probability: Uint16Array;
  readonly lower: Uint16Array;
  readonly upper: Uint16Array;
  /** For each draw: the area of its mask, and the sums of its pixels' columns and rows, counted from the field's first. */
  moments: Float64Array;
}

/** Summarises one object's draws at every pixel near it, as if it had no rivals. */
export function summarise({ pixels, offsets, window, draws, count, normal }: Latent, view: View): Summary {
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
  const [moments, cut] = [new Float64Array(3 * count), normalQuantile(view.threshold)];
  if (normal) {
    kernel('meanOfDraws', draws, offsets, shape, cut, 0, written(moments));
    const reach = normalQuantile((1 + view.level) / 2);
    const [lower, upper] = [-reach, reach].map((gain) => cdfOfSum(offsets, scaled(normal.spread, gain)));
    return { probability: cdfOfSum(normal.probits), lower, upper, moments };
  }
  const probability = unsetWords(offsets.length);
  kernel('meanOfDraws', draws, offsets, shape, cut, filled(probability), written(moments));
  // Phi is increasing, so the quantiles of f at the vertices give those of the soft labels.
  const [lower, upper] = credibleBand(draws, cellCount(window), view.level).map((data) =>
    cdfOfSum(resampleField({ region: window, data }, pixels), offsets),
  );
  return { probability, lower, upper, moments };
}
