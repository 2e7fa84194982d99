// Every outline is uncertain by a pixel or two, which is nothing to correct. A part in dispute is broad.
import type { Size } from '../geometry';

/** What is left of a level in a band that is thin. */
const DIMMED = 0.3;

/** In pixels: a band of doubt up to twice this wide is an outline's usual blur. */
export const outlineReach = ({ width, height }: Size): number =>
  Math.max(2, Math.round(0.003 * Math.max(width, height)));

/** In place: each level becomes the least, or the greatest, in the square of this reach around it. */
function spread(
  levels: Uint8ClampedArray,
  { width, height }: Size,
  reach: number,
  pick: typeof Math.min,
): void {
  const source = new Uint8ClampedArray(levels.length);
  // Each pass triples the reach that has been covered, at most.
  for (let covered = 0, step: number; covered < reach; covered += step) {
    step = Math.min(2 * covered + 1, reach - covered);
    source.set(levels);
    for (let start = 0; start < levels.length; start += width) {
      for (let x = 0; x < width; x++)
        levels[start + x] = pick(
          source[start + Math.max(0, x - step)],
          source[start + x],
          source[start + Math.min(width - 1, x + step)],
        );
    }
    source.set(levels);
    for (let y = 0, i = 0; y < height; y++) {
      const [up, down] = [Math.min(step, y) * width, Math.min(step, height - 1 - y) * width];
      for (const end = i + width; i < end; i++) levels[i] = pick(source[i - up], source[i], source[i + down]);
    }
  }
}

/** Broad areas keep their levels (a morphological opening), and what is thinner is dimmed. */
export function withThinBandsDimmed(levels: Uint8ClampedArray, size: Size, reach: number): Uint8ClampedArray {
  const broad = levels.slice();
  spread(broad, size, reach, Math.min);
  spread(broad, size, reach, Math.max);
  for (let i = 0; i < broad.length; i++) broad[i] = Math.max(broad[i], DIMMED * levels[i]);
  return broad;
}
