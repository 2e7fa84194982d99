import type { Frame } from '../engine';
import { clamp, indexIn, type Point } from '../geometry';
import { hexOf } from './colours';

/** How a frame is shown. Each is in stops: 1 doubles the values, or their distance from mid grey. */
export interface Tone {
  readonly brightness: number;
  readonly contrast: number;
}

export const NEUTRAL: Tone = { brightness: 0, contrast: 0 };
export const TONE_LIMITS = { brightness: { min: -3, max: 9 }, contrast: { min: -2, max: 6 } } as const;
/** The share of the values that `autoTone` lets go to black, and likewise to white. */
const CLIPPED = 0.002;

const whiteOf = ({ data }: Frame): number => 2 ** (8 * data.BYTES_PER_ELEMENT) - 1;

let latest: { white: number; tone: Tone; table: Uint8ClampedArray } | undefined;

function tableFor(white: number, tone: Tone): Uint8ClampedArray {
  if (latest?.white !== white || latest.tone !== tone) {
    const [gain, slope] = [2 ** tone.brightness / white, 2 ** tone.contrast];
    const table = new Uint8ClampedArray(white + 1);
    for (let value = 0; value <= white; value++) table[value] = 255 * ((value * gain - 0.5) * slope + 0.5);
    latest = { white, tone, table };
  }
  return latest.table;
}

/** Writes a frame as opaque screen pixels. The tone applies at the frame's own depth. */
export function develop(frame: Frame, tone: Tone, pixels: Uint32Array): void {
  const { data, channels } = frame;
  const table = tableFor(whiteOf(frame), tone);
  const step = channels === 3 ? 1 : 0;
  for (let i = 0, at = 0; i < pixels.length; i++, at += channels) {
    pixels[i] =
      0xff000000 | (table[data[at + 2 * step]] << 16) | (table[data[at + step]] << 8) | table[data[at]];
  }
}

/** Takes the colour out of opaque screen pixels. */
export function desaturate(pixels: Uint32Array): void {
  for (let i = 0; i < pixels.length; i++) {
    const pixel = pixels[i];
    const grey = (77 * (pixel & 0xff) + 150 * ((pixel >> 8) & 0xff) + 29 * ((pixel >> 16) & 0xff)) >> 8;
    pixels[i] = 0xff000000 | (grey * 0x010101);
  }
}

/** The tone that spreads a frame's values from black to white, outliers aside. */
export function autoTone(frame: Frame): Tone {
  const { data } = frame;
  const white = whiteOf(frame);
  const counts = new Uint32Array(white + 1);
  for (let i = 0; i < data.length; i++) counts[data[i]]++;
  const quantile = (share: number): number => {
    let seen = 0;
    return counts.findIndex((count) => (seen += count) > share * data.length) / white;
  };
  const [low, high] = [quantile(CLIPPED), quantile(1 - CLIPPED)];
  if (low === high) return NEUTRAL;
  const within = (name: keyof Tone, factor: number): number =>
    clamp(Math.log2(factor), TONE_LIMITS[name].min, TONE_LIMITS[name].max);
  return {
    brightness: within('brightness', 1 / (low + high)),
    contrast: within('contrast', (low + high) / (high - low)),
  };
}

/** The frame's own colour at a point, whatever the tone; null outside it. */
export function colourAt(frame: Frame, point: Point): string | null {
  const index = indexIn(frame, point);
  if (index === null) return null;
  const { data, channels } = frame;
  return hexOf(
    [0, 1, 2].map((channel) => (255 * data[index * channels + (channel % channels)]) / whiteOf(frame)),
  );
}
