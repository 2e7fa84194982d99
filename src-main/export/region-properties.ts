// A mask's shape and brightness, as scikit-image's regionprops defines them.
import type { Box } from '../geometry';
import { forEachPixel, type LabelImage, type Patch } from '../matte/patch';
import type { SourceSamples } from '../media/clip';

/** The covariance of the columns and rows of a mask's pixels. */
export interface Moments {
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

/** The ellipse with a mask's second moments. */
export interface Ellipse {
  /** Whole lengths. */
  readonly major: number;
  readonly minor: number;
  /** Of the major axis, in radians from straight down, positive towards the right. */
  readonly orientation: number;
  readonly eccentricity: number;
}

export function momentsOf({ box, data }: Patch<Uint8Array>): Moments {
  let count = 0,
    sumX = 0,
    sumY = 0,
    sumXX = 0,
    sumXY = 0,
    sumYY = 0;
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let x = 0; x < box.width; x++) {
      if (!data[i++]) continue;
      count++;
      sumX += x;
      sumY += y;
      sumXX += x * x;
      sumXY += x * y;
      sumYY += y * y;
    }
  }
  const covariance = (products: number, a: number, b: number): number => (products - (a * b) / count) / count;
  return {
    xx: covariance(sumXX, sumX, sumX),
    xy: covariance(sumXY, sumX, sumY),
    yy: covariance(sumYY, sumY, sumY),
  };
}

/** For pixels of this width and height. */
export function ellipseOf(moments: Moments, { x, y } = { x: 1, y: 1 }): Ellipse {
  const [xx, xy, yy] = [moments.xx * x * x, moments.xy * x * y, moments.yy * y * y];
  const [mean, spread] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  const [larger, smaller] = [mean + spread, Math.max(0, mean - spread)];
  return {
    major: 4 * Math.sqrt(larger),
    minor: 4 * Math.sqrt(smaller),
    orientation: Math.atan2(2 * xy, yy - xx) / 2,
    eccentricity: larger > 0 ? Math.sqrt(1 - smaller / larger) : 0,
  };
}

/** A border pixel's share of the perimeter, by how many border pixels are at its sides, then at its corners. */
const LENGTHS: readonly (readonly number[] | undefined)[] = [
  [0, 0, Math.SQRT2],
  [0, (1 + Math.SQRT2) / 2, (1 + Math.SQRT2) / 2, Math.SQRT2],
  [1, 1, 1],
  [1, 1, 1],
];

/** The length of a line through the centres of the border pixels, those of holes included. */
export function perimeterOf({ box: { width, height }, data }: Patch<Uint8Array>): number {
  // With a margin of one pixel, so that every pixel has neighbours.
  const row = width + 2;
  const border = new Uint8Array(row * (height + 2));
  const places: number[] = [];
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      if (!data[i]) continue;
      const within = x > 0 && y > 0 && x + 1 < width && y + 1 < height;
      if (within && data[i - 1] && data[i + 1] && data[i - width] && data[i + width]) continue;
      places.push((y + 1) * row + x + 1);
    }
  }
  for (const at of places) border[at] = 1;
  return places.reduce((length, at) => {
    const sides = border[at - 1] + border[at + 1] + border[at - row] + border[at + row];
    const corners = border[at - row - 1] + border[at - row + 1] + border[at + row - 1] + border[at + row + 1];
    return length + (LENGTHS[sides]?.[corners] ?? 0);
  }, 0);
}

/** For each channel, the sum of the samples that have this id. */
export function totalsOf(
  { width, ids }: LabelImage,
  id: number,
  bounds: Box,
  { channels, data }: SourceSamples,
): number[] {
  const totals = new Float64Array(channels);
  forEachPixel(bounds, width, (_, at) => {
    for (let c = 0; ids[at] === id && c < channels; c++) totals[c] += data[at * channels + c];
  });
  return [...totals];
}
