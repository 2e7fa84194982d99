import type { Size } from '../faults';
import { samplesLike, type Raster, type Samples } from '../source';

/** One channel of one slice: every `step`th sample of `data` from `first`. */
export interface Layer {
  readonly data: Samples;
  readonly first: number;
  readonly step: number;
  readonly channel: number;
}

/** Channels become red, green and blue in turn. Where layers share a colour, the brightest shows. */
export function composite({ width, height }: Size, layers: readonly Layer[]): Raster {
  const channels = layers.some(({ channel }) => channel > 0) ? 3 : 1;
  const result = samplesLike(layers[0].data, width * height * channels);
  const filled = new Set<number>();
  for (const { data, first, step, channel } of layers) {
    const fresh = !filled.has(channel % 3);
    filled.add(channel % 3);
    for (let from = first, to = channel % 3; to < result.length; from += step, to += channels) {
      if (fresh || data[from] > result[to]) result[to] = data[from];
    }
  }
  return { width, height, channels, data: result };
}
