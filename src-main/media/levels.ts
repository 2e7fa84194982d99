import { composite } from './channels';
import { hdrSpaceOf } from './colour/tags';
import { toSrgb } from './colour/to-srgb';
import type { FrameSource, Raster } from './source';

/** The sample values that become black and white. */
export interface Levels {
  readonly black: number;
  readonly white: number;
}

/** Of one channel, with the usual step between neighbouring pixels. */
interface Spread extends Levels {
  readonly noise: number;
}

/** Frames looked at, evenly spaced over the clip, and pixels looked at in each. */
const SAMPLED_FRAMES = 24;
const SAMPLED_PIXELS = 16_384;
/** The share of a frame's pixels, at either end, that may be outliers. */
const OUTLIERS = 0.01;
/**
 * How far a small object may stretch the scale past the other pixels: by a share of their spread or, where they
 * are only noise, by a multiple of the step between neighbours. A glint beyond that is clipped.
 */
const REACH = { spreads: 0.5, noises: 40 };
/** The share of frames, at either end, that may be a flash or a blackout. */
const ODD_FRAMES = 0.1;
/** Room left at either end for peaks and for frames not looked at, as a share of the scale. */
const MARGIN = 0.1;
/** A clip that spans this share of its type's range is an ordinary picture, whose colours are kept. */
const WELL_EXPOSED = 0.35;

/** A channel's scale spans at least this many times its noise, so that an empty channel stays dark. */
const FEWEST_NOISES = 40;

/** The extremes that a whole 2 x 2 block reaches, which no lone hot or dead pixel does. */
function blockExtremes({ width, height, channels, data }: Raster, channel: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  const row = width * channels;
  for (let y = 0; y + 1 < height; y += 2) {
    for (let x = 0, i = y * row + channel; x + 1 < width; x += 2, i += 2 * channels) {
      if (data[i] >= low && data[i] <= high) continue;
      const block = [data[i], data[i + channels], data[i + row], data[i + row + channels]];
      if (!block.every(Number.isFinite)) continue;
      low = Math.min(low, Math.max(...block));
      high = Math.max(high, Math.min(...block));
    }
  }
  return [low, high];
}

function levelsOfFrame(raster: Raster, channel: number): Spread[] {
  const { width, height, channels, data } = raster;
  const count = Math.min(width * height, SAMPLED_PIXELS);
  const [all, steps] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) {
    const at = Math.floor((i * width * height) / count) * channels + channel;
    all[i] = data[at];
    steps[i] = Math.abs(data[at] - data[at + channels]);
  }
  // Registration and stitching pad a frame with zeros.
  const lit = all.filter((value) => value !== 0 && Number.isFinite(value));
  const values = (2 * lit.length > count ? lit : all.filter(Number.isFinite)).sort();
  if (values.length === 0) return [];
  const skipped = Math.floor(values.length * OUTLIERS);
  const [low, high] = [values[skipped], values[values.length - 1 - skipped]];
  const noise = steps.sort()[count >> 1] || 0;
  const reach = Math.max(REACH.spreads * (high - low), REACH.noises * noise) || Infinity;
  const [lowest, highest] = blockExtremes(raster, channel);
  const black = Math.max(low - reach, Math.min(low, lowest));
  return [{ black, white: Math.min(high + reach, Math.max(high, highest)), noise }];
}

function levelsOfClip(frames: readonly Spread[]): Spread {
  // A frame of one value, as when the shutter is closed, says nothing of the scale.
  const telling = frames.filter(({ black, white }) => white > black);
  if (telling.length === 0) return { black: 0, white: 0, noise: 0 };
  const odd = Math.round((telling.length - 1) * ODD_FRAMES);
  return {
    black: telling.map(({ black }) => black).sort((a, b) => a - b)[odd],
    white: telling.map(({ white }) => white).sort((a, b) => b - a)[odd],
    noise: telling.map(({ noise }) => noise).sort((a, b) => a - b)[odd],
  };
}

function settled({ black, white }: Levels, full: number): Levels {
  const span = white - black;
  const fits = black >= -MARGIN * full && white <= (1 + MARGIN) * full;
  if (span === 0 || (fits && span >= WELL_EXPOSED * full)) return { black: 0, white: full };
  return { black: black - MARGIN * span, white: white + MARGIN * span };
}

/** One scale for a whole deep clip, so that brightness means the same in every frame: a `Levels` a channel. */
export async function measureLevels(source: FrameSource, signal?: AbortSignal): Promise<Levels[]> {
  // Tone mapping has set the scale of HDR.
  const count = hdrSpaceOf(source.colourTags) ? 0 : Math.min(SAMPLED_FRAMES, source.stems.length);
  const found: Spread[][] = [[], [], []];
  let full = 65535;
  for (let i = 0; i < count; i++) {
    signal?.throwIfAborted();
    const index = Math.round((i * (source.stems.length - 1)) / Math.max(1, count - 1));
    const raster = composite(await toSrgb(await source.read(index)));
    if (raster.data instanceof Uint8Array) continue;
    if (!(raster.data instanceof Uint16Array)) full = 1;
    for (let c = 0; c < raster.channels; c++) found[c].push(...levelsOfFrame(raster, c));
  }
  const channels = found.map(levelsOfClip);
  if (source.colour && source.channelNames) {
    return channels.map(({ black, white, noise }) =>
      settled({ black, white: Math.max(white, black + FEWEST_NOISES * noise) }, full),
    );
  }
  const lit = channels.filter(({ black, white }) => white > black);
  const joint = {
    black: Math.min(...lit.map(({ black }) => black)),
    white: Math.max(...lit.map(({ white }) => white)),
  };
  return Array(3).fill(settled(lit.length > 0 ? joint : channels[0], full));
}
