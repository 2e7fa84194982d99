// How a stack's pages make up frames, from what ImageJ, OME and tifffile write in the first description.

export interface Layout {
  /** The pages that the description speaks of, if it does. */
  readonly pages?: number;
  /** The lengths of the channel, slice and time axes, fastest first. */
  readonly axes?: readonly { readonly name: string; readonly length: number }[];
  /** ImageJ stores a grey image's display colours as a palette. */
  readonly paletteIsDisplay?: boolean;
}

function imageJ(text: string): Layout {
  const field = (name: string): number => Number(new RegExp(`^${name}=(\\d+)`, 'm').exec(text)?.[1] ?? 1);
  const axes = Object.entries({ C: 'channels', Z: 'slices', T: 'frames' });
  return {
    pages: field('images'),
    axes: axes.map(([name, key]) => ({ name, length: field(key) })),
    paletteIsDisplay: true,
  };
}

/** An OME data set may span files, so its sizes do not promise pages in this one. */
function ome(text: string, samples: number): Layout {
  const pixels = /<(?:\w+:)?Pixels\s[^>]*/.exec(text)?.[0] ?? '';
  const order = /DimensionOrder=["']XY(\w{3})/.exec(pixels)?.[1] ?? '';
  const size = (name: string): number =>
    Number(new RegExp(`\\sSize${name}=["'](\\d+)`).exec(pixels)?.[1] ?? 1);
  return { axes: [...order].map((name) => ({ name, length: size(name) / (name === 'C' ? samples : 1) })) };
}

export function layoutOf(description: string, samples: number, samplesInPage: number): Layout {
  if (description.startsWith('ImageJ=')) return imageJ(description);
  if (/<(\w+:)?OME\b/.test(description)) return ome(description, samples);
  const shape = /^\{(?=.*"truncated": true).*?"shape": \[([\d, ]+)\]/.exec(description)?.[1];
  return shape
    ? { pages: shape.split(',').reduce((all, side) => all * Number(side), 1) / samplesInPage }
    : {};
}

const MOST_LONE_CHANNELS = 4;

export interface Frames {
  readonly count: number;
  readonly channels: number;
  partsOf(frame: number): { page: number; channel: number }[];
}

/** Frames run along time or, in a stack without it, along the slices. Otherwise each page is a frame. */
export function framesOf({ axes = [] }: Layout, pages: number): Frames {
  // tifffile calls a stack's only axis channels unless it is told otherwise.
  const mislabelled =
    pages > MOST_LONE_CHANNELS && axes.some(({ name, length }) => name === 'C' && length === pages);
  if (mislabelled || axes.length !== 3 || axes.reduce((all, { length }) => all * length, 1) !== pages) {
    return { count: pages, channels: 1, partsOf: (page) => [{ page, channel: 0 }] };
  }
  const axis = (name: string): { length: number; stride: number } => {
    const at = axes.findIndex((candidate) => candidate.name === name);
    return {
      length: axes[at].length,
      stride: axes.slice(0, at).reduce((all, { length }) => all * length, 1),
    };
  };
  const channel = axis('C');
  const [time, depth] = axis('T').length > 1 ? [axis('T'), axis('Z')] : [axis('Z'), axis('T')];
  return {
    count: time.length,
    channels: channel.length,
    partsOf: (frame) =>
      Array.from({ length: channel.length * depth.length }, (_, i) => {
        const [c, z] = [i % channel.length, Math.floor(i / channel.length)];
        return { page: frame * time.stride + z * depth.stride + c * channel.stride, channel: c };
      }),
  };
}
