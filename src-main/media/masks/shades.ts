import { idPlane, type IdPlane } from '../../marks/id-plane';
import { VOC_PALETTE } from '../../palette';
import type { Raster } from '../source';

/** A pixel of `shadesOf` that is more transparent than not. */
export const CLEAR = -1;
export const BLACK = 0;
export const WHITE = 0xffffff;

export const rgbOf = (shade: number): number[] => [shade >> 16, (shade >> 8) & 255, shade & 255];
export const isGrey = (shade: number): boolean => shade === (shade & 255) * 0x010101;

export function distanceBetween(a: number, b: number): number {
  return Math.hypot((a >> 16) - (b >> 16), ((a >> 8) & 255) - ((b >> 8) & 255), (a & 255) - (b & 255));
}

/** How far in RGB a paint may be from black or white and still mean it. */
export const NEARLY = 60;

export const isBlack = (shade: number): boolean => shade !== CLEAR && distanceBetween(shade, BLACK) < NEARLY;
export const isWhite = (shade: number): boolean => shade !== CLEAR && distanceBetween(shade, WHITE) < NEARLY;

const VOC_IDS = new Map(VOC_PALETTE.map(([red, green, blue], id) => [(red << 16) | (green << 8) | blue, id]));
export const vocIdOf = (shade: number): number | undefined => VOC_IDS.get(shade);

/** Each pixel as 0xRRGGBB, or `CLEAR`. The samples are bytes. */
export function shadesOf({ width, height, channels, data }: Raster): Int32Array {
  const shades = new Int32Array(width * height);
  const step = channels < 3 ? 0 : 1;
  const alpha = channels % 2 === 0 ? channels - 1 : 0;
  // A layer may be painted at any opacity, so "more transparent than not" is relative to its strongest paint.
  let opaque = 0;
  if (alpha) for (let at = alpha; at < data.length; at += channels) opaque = Math.max(opaque, data[at]);
  for (let i = 0, at = 0; i < shades.length; i++, at += channels) {
    const clear = alpha && 2 * data[at + alpha] < opaque;
    shades[i] = clear ? CLEAR : (data[at] << 16) | (data[at + step] << 8) | data[at + 2 * step];
  }
  return shades;
}

export interface Tally {
  readonly shade: number;
  pixels: number;
  /** Pixels whose four neighbours have the same shade. A soft edge has almost none. */
  inner: number;
  /** Pixels on the picture's border. */
  outer: number;
}

/** The shades that occur, commonest first; null if there are more than `most`. */
export function tally(shades: ArrayLike<number>, width: number, most: number): Tally[] | null {
  const tallies = new Map<number, Tally>();
  let entry: Tally | undefined;
  for (let i = 0, x = 0; i < shades.length; i++, x = x + 1 < width ? x + 1 : 0) {
    const shade = shades[i];
    if (entry?.shade !== shade) {
      entry = tallies.get(shade);
      if (!entry) tallies.set(shade, (entry = { shade, pixels: 0, inner: 0, outer: 0 }));
      if (tallies.size > most) return null;
    }
    entry.pixels++;
    if (x === 0 || x === width - 1 || i < width || i >= shades.length - width) entry.outer++;
    else if (shades[i - 1] === shade && shades[i + 1] === shade) {
      if (shades[i - width] === shade && shades[i + width] === shade) entry.inner++;
    }
  }
  return [...tallies.values()].sort((a, b) => b.pixels - a.pixels);
}

/** Looks each pixel's shade up, asking `idOf` once a shade. */
export function mapShades(shades: ArrayLike<number>, idOf: (shade: number) => number, highest = 0): IdPlane {
  const ids = idPlane(shades.length, highest);
  const known = new Map<number, number>();
  for (let i = 0; i < ids.length; i++) {
    if (i > 0 && shades[i] === shades[i - 1]) ids[i] = ids[i - 1];
    else ids[i] = known.get(shades[i]) ?? known.set(shades[i], idOf(shades[i])).get(shades[i])!;
  }
  return ids;
}
