// The colour models of evidence/appearance/colour.ts.
import { zeros } from './arena';
import { get, get4, mulAdd, put, put4 } from './lanes';

/** One of `bins` bins, which are narrowest around 0. Half of them lie within `knee` of it. */
// @inline
function binOf(value: v128, knee: f32, reach: f32, bins: f32): v128 {
  const squashed = f32x4.div(value, f32x4.add(f32x4.abs(value), f32x4.splat(knee)));
  const place = mulAdd(squashed, f32x4.splat(reach), f32x4.splat(bins / 2));
  return f32x4.floor(f32x4.pmin(f32x4.pmax(place, f32x4.splat(0)), f32x4.splat(bins - 1)));
}

/** For each cell of a picture, the 16-bit index of its bin of lightness, red against green, and yellow against blue. */
export function colourBins(picture: usize, target: usize, count: i32, lightBins: f32, hueBins: f32): void {
  const hues = f32x4.splat(hueBins);
  for (let i = 0; i < count; i += 4) {
    const red = get4(picture, i);
    const green = get4(picture, count + i);
    const blue = get4(picture, 2 * count + i);
    const light = binOf(f32x4.add(f32x4.add(red, green), blue), 3, 0.85 * lightBins, lightBins);
    const warm = binOf(f32x4.sub(red, green), 0.3, 0.55 * hueBins, hueBins);
    const yellow = binOf(
      f32x4.sub(f32x4.mul(f32x4.add(red, green), f32x4.splat(0.5)), blue),
      0.3,
      0.55 * hueBins,
      hueBins,
    );
    const index = i32x4.trunc_sat_f32x4_s(mulAdd(mulAdd(light, hues, warm), hues, yellow));
    v128.store64_lane(target + usize(i << 1), i16x8.narrow_i32x4_u(index, index), 0);
  }
}

/** Adds each cell's weight, times a gain, to its bin. */
export function tally(bins: usize, weights: usize, count: i32, gain: f32, counts: usize): void {
  for (let i = 0; i < count; i++) {
    const weight = get(weights, i);
    if (weight == 0) continue;
    const bin = i32(load<u16>(bins + usize(i << 1)));
    put(counts, bin, get(counts, bin) + gain * weight);
  }
}

/** For each cell, `gain` times the log of the ratio of two histograms of `size` bins, both raised by `floor`. */
export function histogramOdds(
  bins: usize,
  count: i32,
  histograms: usize,
  size: i32,
  floor: f32,
  gain: f32,
  target: usize,
): void {
  const table = zeros(size);
  for (let bin = 0; bin < size; bin++) {
    const own = get(histograms, bin);
    const other = get(histograms, size + bin);
    if (own != other) put(table, bin, gain * Mathf.log((own + floor) / (other + floor)));
  }
  for (let i = 0; i < count; i++) put(target, i, get(table, i32(load<u16>(bins + usize(i << 1)))));
}

/**
 * Turns a channel's local mean over the object into the difference between the means of the two sides. Adds its square
 * to `length`, and takes its product with their middle from `offset`.
 */
export function addSides(
  slope: usize,
  mean: usize,
  share: usize,
  length: usize,
  offset: usize,
  count: i32,
): void {
  for (let i = 0; i < count; i += 4) {
    const covariance = f32x4.sub(get4(slope, i), f32x4.mul(get4(share, i), get4(mean, i)));
    const inside = f32x4.div(covariance, f32x4.add(get4(share, i), f32x4.splat(0.02)));
    const outside = f32x4.div(covariance, f32x4.sub(get4(share, i), f32x4.splat(1.02)));
    const gap = f32x4.sub(inside, outside);
    const middle = mulAdd(f32x4.add(inside, outside), f32x4.splat(0.5), get4(mean, i));
    put4(slope, i, gap);
    put4(length, i, mulAdd(gap, gap, get4(length, i)));
    put4(offset, i, f32x4.sub(get4(offset, i), f32x4.mul(gap, middle)));
  }
}
