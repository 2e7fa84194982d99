import type { Raster, Source } from './source';

/** The sample values that become black and white. */
export interface Levels {
  readonly black: number;
  readonly white: number;
}

/** Frames looked at, evenly spaced over the clip, and pixels looked at in each. */
const SAMPLED_FRAMES = 24;
const SAMPLED_PIXELS = 65_536;
/** The share of a frame's pixels, at either end, that may be outliers. */
const OUTLIERS = 0.002;
/** How far past the other pixels a small object may stretch the scale, in multiples of their spread. */
const REACH = 4;
/** The share of frames, at either end, that may be a flash or a blackout. */
const ODD_FRAMES = 0.1;
/** Room left at either end for peaks and for frames not looked at, as a share of the scale. */
const MARGIN = 0.1;
/** A clip that spans this share of its type's range is an ordinary picture, whose colours are kept. */
const WELL_EXPOSED = 0.35;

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

function levelsOfFrame(raster: Raster, channel: number): Levels[] {
  const { width, height, channels, data } = raster;
  const step = Math.max(1, (width * height) / SAMPLED_PIXELS);
  const values = Float64Array.from(
    { length: Math.min(width * height, SAMPLED_PIXELS) },
    (_, i) => data[Math.floor(i * step) * channels + channel],
  )
    .filter(Number.isFinite)
    .sort();
  if (values.length === 0) return [];
  const skipped = Math.floor(values.length * OUTLIERS);
  const [low, high] = [values[skipped], values[values.length - 1 - skipped]];
  const [lowest, highest] = blockExtremes(raster, channel);
  const reach = REACH * (high - low) || Infinity;
  const black = Math.max(low - reach, Math.min(low, lowest));
  return [{ black, white: Math.min(high + reach, Math.max(high, highest)) }];
}

function levelsOfClip(frames: readonly Levels[]): Levels {
  // A frame of one value, as when the shutter is closed, says nothing of the scale.
  const telling = frames.filter(({ black, white }) => white > black);
  if (telling.length === 0) return { black: 0, white: 0 };
  const odd = Math.round((telling.length - 1) * ODD_FRAMES);
  return {
    black: telling.map(({ black }) => black).sort((a, b) => a - b)[odd],
    white: telling.map(({ white }) => white).sort((a, b) => b - a)[odd],
  };
}

function settled({ black, white }: Levels, full: number): Levels {
  const span = white - black;
  const fits = black >= -MARGIN * full && white <= (1 + MARGIN) * full;
  if (span === 0 || (fits && span >= WELL_EXPOSED * full)) return { black: 0, white: full };
  return { black: black - MARGIN * span, white: white + MARGIN * span };
}

/** One scale for a whole deep clip, so that brightness means the same in every frame: a `Levels` a channel. */
export async function measureLevels(source: Source, signal?: AbortSignal): Promise<Levels[]> {
  const count = Math.min(SAMPLED_FRAMES, source.stems.length);
  const found: Levels[][] = [[], [], []];
  let full = 65535;
  for (let i = 0; i < count; i++) {
    signal?.throwIfAborted();
    const raster = await source.read(Math.round((i * (source.stems.length - 1)) / Math.max(1, count - 1)));
    if (raster.data instanceof Uint8Array) continue;
    if (!(raster.data instanceof Uint16Array)) full = 1;
    for (let c = 0; c < raster.channels; c++) found[c].push(...levelsOfFrame(raster, c));
  }
  const channels = found.map(levelsOfClip);
  if (source.composite) return channels.map((levels) => settled(levels, full));
  const lit = channels.filter(({ black, white }) => white > black);
  const joint = {
    black: Math.min(...lit.map(({ black }) => black)),
    white: Math.max(...lit.map(({ white }) => white)),
  };
  return Array(3).fill(settled(lit.length > 0 ? joint : channels[0], full));
}
