// Channels that are separate measurements, as a microscope records them.
import type { Size } from '../geometry';
import { choose } from './choices';
import type { Samples } from './clip';
import { samplesLike, type FrameSource, type Raster } from './source';

const COLOURS = ['red', 'green', 'blue'];

/** One channel of one slice: every `step`th sample of `data` from `first`. */
export interface ChannelLayer {
  readonly data: Samples;
  readonly first: number;
  readonly step: number;
  readonly channel: number;
}

/** A raster's channels, numbered from `channel`. */
export const layersOf = ({ data, channels }: Raster, channel = 0): ChannelLayer[] =>
  Array.from({ length: channels }, (_, first) => ({ data, first, step: channels, channel: channel + first }));

/** Where layers share a channel, the brightest shows. A channel without a layer is 0. */
export function interleave(
  { width, height }: Size,
  channels: number,
  layers: readonly ChannelLayer[],
): Raster {
  const widest = layers.reduce((a, b) => (b.data.BYTES_PER_ELEMENT > a.data.BYTES_PER_ELEMENT ? b : a));
  const result = samplesLike(widest.data, width * height * channels);
  const filled = new Set<number>();
  for (const { data, first, step, channel } of layers) {
    const fresh = !filled.has(channel);
    filled.add(channel);
    for (let from = first, to = channel; to < result.length; from += step, to += channels) {
      if (fresh || data[from] > result[to]) result[to] = data[from];
    }
  }
  return { width, height, channels, data: result };
}

/** Grey or RGB: channels become red, green and blue in turn. */
export function composite(raster: Raster): Raster {
  if (raster.channels === 1 || raster.channels === 3) return raster;
  const layers = layersOf(raster).map((layer) => ({ ...layer, channel: layer.channel % 3 }));
  return interleave(raster, 3, layers);
}

/** Names that a file leaves out are numbers. */
export const namesOfChannels = (count: number, known: readonly (string | undefined)[] = []): string[] =>
  Array.from({ length: count }, (_, index) => known[index] || `channel ${index}`);

/** Offers a source's channels, and keeps only the one that is wanted. Red, green and blue may be asked for too. */
export function withChannel(path: string, source: FrameSource, wanted: string | undefined): FrameSource {
  if (!source.channelNames && wanted === undefined) return source;
  const names = source.channelNames ?? (source.colour ? COLOURS : ['grey']);
  const { index, list } = choose(path, 'channel', names, wanted);
  const options = [{ label: 'All together' }, ...names.map((label, i) => ({ value: String(i), label }))];
  const chosen = wanted === undefined ? 0 : index + 1;
  const choices = [...(source.choices ?? []), { name: 'channel' as const, options, chosen }];
  if (wanted === undefined) {
    const warning = `its ${names.length} channels are shown together, as red, green and blue in turn. --channel picks one: ${list}`;
    return { ...source, choices, warnings: [...(source.warnings ?? []), warning] };
  }
  return {
    ...source,
    choices,
    colour: false,
    channelNames: [names[index]],
    async read(frame) {
      const raster = await source.read(frame);
      const layer = layersOf(raster)[Math.min(index, raster.channels - 1)];
      return interleave(raster, 1, [{ ...layer, channel: 0 }]);
    },
  };
}
