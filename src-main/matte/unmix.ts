// A pixel's own say in its alpha: where its colour lies between those on either side of the edge.
import type { EdgeFit } from './edge-fit';
import { sumAlong } from './outline';
import { distanceAt, type Profiles, SAMPLES } from './profiles';

/** A side's colour is taken from this many blurs beyond the edge, plus the offset's error and these pixels. */
const [CLEAR_BLURS, CLEAR_PIXELS] = [1.3, 0.5];
/** Its samples fade over this share of the band, and come from this many profiles to either side. */
const [DEPTH, COLOUR_RADIUS] = [0.058, 2];
/** On a scale of 255: a pixel's noise, and the contrast below which two sides are much alike. */
const [PIXEL_NOISE, LEAST_CONTRAST] = [2, 10];

/** A colour's weight, its mean, and the six entries of its covariance. */
const MOMENTS = 10;
const [ROWS, COLUMNS] = [
  [1, 1, 1, 2, 2, 3],
  [1, 2, 3, 2, 3, 3],
];

/** (profile, side, moment): the colours just clear of the edge, inside and then outside. */
export function sideColours(
  { count, colours, first, last }: Profiles,
  fit: EdgeFit,
  band: number,
): Float32Array {
  const sums = new Float32Array(count * 2 * MOMENTS);
  for (let profile = 0; profile < count; profile++) {
    const clearance = CLEAR_BLURS * fit.blur[profile] + fit.error[profile] + CLEAR_PIXELS;
    for (let sample = first[profile]; sample <= last[profile] && first[profile] < last[profile]; sample++) {
      const distance = distanceAt(sample, band) - fit.offset[profile];
      const beyond = Math.abs(distance) - clearance;
      // A thin part has nothing clear of its edges, and makes do with its middle.
      const weight = Math.exp(beyond < 0 ? Math.max(-20, 2 * beyond) : -beyond / (DEPTH * band));
      const at = (2 * profile + (distance < 0 ? 0 : 1)) * MOMENTS;
      const from = (profile * SAMPLES + sample) * 3 - 1;
      sums[at] += weight;
      for (let c = 1; c <= 3; c++) sums[at + c] += weight * colours[from + c];
      for (let k = 0; k < 6; k++)
        sums[at + 4 + k] += weight * colours[from + ROWS[k]] * colours[from + COLUMNS[k]];
    }
  }
  const sides = sumAlong(sums, 2 * MOMENTS, COLOUR_RADIUS);
  for (let at = 0; at < sides.length; at += MOMENTS) {
    for (let k = 1; k < MOMENTS; k++) sides[at + k] /= sides[at] || 1;
    for (let k = 0; k < 6; k++) sides[at + 4 + k] -= sides[at + ROWS[k]] * sides[at + COLUMNS[k]];
  }
  return sides;
}

const covariance = new Float64Array(6);

/** The posterior mean of a pixel's alpha, from a normal prior and the pixel's colour. */
export function unmix(
  colour: Float32Array,
  sides: Float32Array,
  profile: number,
  prior: number,
  deviation: number,
): number {
  const inner = 2 * profile * MOMENTS;
  const outer = inner + MOMENTS;
  if (sides[inner] === 0 || sides[outer] === 0) return prior;
  const innerShare = prior * prior + deviation * deviation;
  const outerShare = (1 - prior) * (1 - prior) + deviation * deviation;
  for (let k = 0; k < 6; k++) {
    covariance[k] = innerShare * sides[inner + 4 + k] + outerShare * sides[outer + 4 + k];
    if (ROWS[k] === COLUMNS[k]) covariance[k] += PIXEL_NOISE ** 2;
  }
  const xx = covariance[0],
    xy = covariance[1],
    xz = covariance[2],
    yy = covariance[3],
    yz = covariance[4],
    zz = covariance[5];
  const dx = sides[inner + 1] - sides[outer + 1],
    dy = sides[inner + 2] - sides[outer + 2],
    dz = sides[inner + 3] - sides[outer + 3];
  // The contrast times the covariance's inverse, by cofactors.
  const a = yy * zz - yz * yz,
    b = xz * yz - xy * zz,
    c = xy * yz - xz * yy;
  const d = xx * zz - xz * xz,
    e = xy * xz - xx * yz,
    f = xx * yy - xy * xy;
  const determinant = xx * a + xy * b + xz * c;
  const wx = (a * dx + b * dy + c * dz) / determinant;
  const wy = (b * dx + d * dy + e * dz) / determinant;
  const wz = (c * dx + e * dy + f * dz) / determinant;
  const precision = wx * dx + wy * dy + wz * dz;
  const pull =
    wx * (colour[0] - sides[outer + 1]) +
    wy * (colour[1] - sides[outer + 2]) +
    wz * (colour[2] - sides[outer + 3]) -
    prior * precision;
  const variance = deviation * deviation;
  return Math.min(1, Math.max(0, prior + (variance * pull) / (1 + variance * precision)));
}

/** How far a colour lies from the outer colour (0) towards the inner one (1). */
export function towardsObject(colour: Float32Array, sides: Float32Array, profile: number): number {
  let along = 0,
    length = LEAST_CONTRAST ** 2;
  for (let c = 0, inner = 2 * profile * MOMENTS + 1; c < 3; c++, inner++) {
    const contrast = sides[inner] - sides[inner + MOMENTS];
    along += contrast * (colour[c] - sides[inner + MOMENTS]);
    length += contrast * contrast;
  }
  return along / length;
}
