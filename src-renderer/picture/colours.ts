import { interpolateInferno, interpolateViridis } from 'd3-scale-chromatic';

/** Strokes on the background: a blue that shows on dark and bright footage alike. */
export const BACKGROUND_INK = '#3d5afe';

/** What is taken from an object shows in a dark shade of its colour. */
export const removalInk = (hex: string): string =>
  hexOf([1, 3, 5].map((at) => 0.35 * parseInt(hex.slice(at, at + 2), 16)));

export const hexOf = (channels: readonly number[]): string =>
  `#${channels.map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`;

/** A colour such as #0000ff as one pixel of `ImageData`, read as a little-endian word. */
export function pixelOf(hex: string): number {
  const rgb = parseInt(hex.slice(1), 16);
  return (0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16)) >>> 0;
}

export interface ColourScale {
  /** 256 pixels, from the lowest value to the highest. */
  readonly pixels: Uint32Array;
  /** The colour of the lowest value, and all of them as a CSS image. */
  readonly lowest: string;
  readonly gradient: string;
}

function scaleOf(colourAt: (position: number) => string): ColourScale {
  const stops = Array.from({ length: 17 }, (_, stop) => colourAt(stop / 16));
  return {
    pixels: Uint32Array.from({ length: 256 }, (_, level) => pixelOf(colourAt(level / 255))),
    lowest: stops[0],
    gradient: `linear-gradient(to right, ${stops.join(', ')})`,
  };
}

export const PROBABILITY_SCALE = scaleOf(interpolateViridis);

export const INTERVAL_SCALES = {
  /** Lightness rises evenly, so it reads with any colour vision. */
  safe: scaleOf(interpolateInferno),
  /** The paper's: red through yellow to white. */
  paper: scaleOf((at) => hexOf([255, 255 * Math.min(1, at / 0.75), 255 * Math.max(0, at * 4 - 3)])),
};
