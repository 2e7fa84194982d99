// Hair and fur outside the edge: thin lines of the object's colour that are joined to it, and that stand out
// from the background's own texture.
import type { Size } from '../geometry';
import { NARROWEST_BAND, sumAlong } from './outline';

/** A strand is compared with the pixels this far to either side. The gap grows with the root of the band. */
const GAP = 2;
/** Texture is measured over this many profiles to either side, and is never less than this share of the contrast. */
const [TEXTURE_RADIUS, LEAST_TEXTURE] = [8, 0.01];
/** How much ridges at the far side of the band count as texture, beside valleys. */
const FAR_RIDGES = 0.5;
/** A ridge may be a strand from this many times the texture, and surely is after this many more. */
const [RIDGE_FROM, RIDGE_SPAN] = [3, 3];
/** A ridge counts up to this multiple of its likeness, so that a gap between two dark lines is no bright strand. */
const LIKENESS_CAP = 1.5;
/** Strands start where alpha is above this, and regain sureness by this factor a pixel after a weak spot. */
const [ROOT_ALPHA, RECOVERY] = [0.3, 1.3];
/** A strand's alpha over its ridge, which misses the part that spills on its neighbours. */
const RIDGE_GAIN = 1.2;

/** The band's pixels outside the mask, and what is known of each. */
export interface Fringe {
  readonly pixels: readonly number[];
  /** Each one's profile, counted through all the rings, and its distance out as a share of the band's width. */
  readonly profiles: readonly number[];
  readonly depths: readonly number[];
  /** For every pixel of the box, how far its colour lies towards the object's; NaN outside the band. */
  readonly likeness: Float32Array;
}

/** Raises `alpha` on the strands. `counts` has the number of profiles of each ring. */
export function addStrands(
  alpha: Float32Array,
  size: Size,
  fringe: Fringe,
  counts: readonly number[],
  band: number,
): void {
  const { pixels, profiles, depths, likeness } = fringe;
  const { width, height } = size;
  const gap = Math.round(GAP * Math.sqrt(band / NARROWEST_BAND));
  const slant = Math.round(gap * Math.SQRT1_2);
  const across = [gap, gap * width, slant * (width + 1), slant * (width - 1)];
  const ridges = new Float32Array(pixels.length);
  const sums = new Float32Array(2 * counts.reduce((sum, count) => sum + count, 0));
  for (let i = 0; i < pixels.length; i++) {
    const pixel = pixels[i];
    const x = pixel % width;
    if (x < gap || x >= width - gap || pixel < gap * width || pixel >= (height - gap) * width) continue;
    let ridge = 0,
      valley = 0;
    for (let k = 0; k < across.length; k++) {
      const before = likeness[pixel] - likeness[pixel - across[k]];
      const after = likeness[pixel] - likeness[pixel + across[k]];
      if (before > ridge && after > ridge) ridge = Math.min(before, after);
      if (-before > valley && -after > valley) valley = -Math.max(before, after);
    }
    ridges[i] = ridge;
    // Texture has as many valleys as ridges, and sparse hair has none: they measure the texture alone.
    const weight = depths[i] ** 2;
    sums[2 * profiles[i]] += weight * (valley * valley + FAR_RIDGES * (depths[i] ** 2 * ridge) ** 2);
    sums[2 * profiles[i] + 1] += weight;
  }
  let start = 0;
  for (const count of counts) {
    sums.set(sumAlong(sums.subarray(start, start + 2 * count), 2, TEXTURE_RADIUS), start);
    start += 2 * count;
  }

  const [strength, joined] = [new Float32Array(alpha.length), new Float32Array(alpha.length)];
  const candidates: number[] = [];
  for (let i = 0; i < pixels.length; i++) {
    const texture = LEAST_TEXTURE + Math.sqrt(sums[2 * profiles[i]] / (sums[2 * profiles[i] + 1] + 1e-6));
    const sure =
      (Math.min(ridges[i], likeness[pixels[i]] * LIKENESS_CAP) / texture - RIDGE_FROM) / RIDGE_SPAN;
    if (!(sure > 0)) continue;
    strength[pixels[i]] = Math.min(1, sure);
    candidates.push(pixels[i]);
  }
  // A pixel is as sure as the weakest on its best path to the object.
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];
  const queue = candidates.filter((pixel) => around.some((step) => alpha[pixel + step] > ROOT_ALPHA));
  for (const pixel of queue) joined[pixel] = strength[pixel];
  for (let head = 0; head < queue.length; head++) {
    for (const step of around) {
      const next = queue[head] + step;
      const reached = Math.min(RECOVERY * joined[queue[head]], strength[next]);
      if (reached > joined[next] + 0.01) {
        joined[next] = reached;
        queue.push(next);
      }
    }
  }
  for (let i = 0; i < pixels.length; i++) {
    const pixel = pixels[i];
    if (joined[pixel] === 0) continue;
    const share = Math.min(1, likeness[pixel], alpha[pixel] + RIDGE_GAIN * ridges[i]);
    const fade = Math.min(1, 4 * Math.max(0, 1 - depths[i]));
    alpha[pixel] += fade * joined[pixel] * Math.max(0, share - alpha[pixel]);
  }
}
