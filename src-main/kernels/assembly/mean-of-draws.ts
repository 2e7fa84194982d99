import { allocate, zeros } from './arena';
import { at, clamp, get, get4, lerp4, mulAdd, put, put4, total } from './lanes';
import { normalCdf } from './normal';

/** Beyond this many standard deviations, Phi rounds to 0 or 1 in 16 bits. */
const SATURATED: f32 = 4.5;

/**
 * For each pixel, 65535 times the mean over draws of Phi(f + offset), with f interpolated from the grid; and for each
 * draw, how many pixels have f + offset above `cut`, and the sums of their columns and rows, added to `moments`.
 *
 * `fields` is (draw, grid row, grid column). `shape` is: grid width, height, draws; picture width, height;
 * then x, y, stepX, stepY of the picture in grid cells.
 */
export function meanOfDraws(
  fields: usize,
  offsets: usize,
  shape: usize,
  cut: f32,
  means: usize,
  moments: usize,
): void {
  const columns = i32(get(shape, 0));
  const rows = i32(get(shape, 1));
  const count = i32(get(shape, 2));
  const width = i32(get(shape, 3));
  const padded = (count + 3) & ~3;
  const vertices = rows * columns;
  const draws = allocate(usize(vertices * count) << 2);
  for (let vertex = 0; vertex < vertices; vertex++) {
    for (let d = 0; d < count; d++) put(draws, vertex * count + d, get(fields, d * vertices + vertex));
  }
  const line = zeros((columns + 1) * padded);
  const lowest = zeros(columns + 1);
  const highest = zeros(columns + 1);
  const counts = zeros(padded);
  const columnSums = zeros(padded);
  const real = zeros(padded);
  for (let d = 0; d < count; d++) put(real, d, 1 / f32(count));
  for (let y = 0; y < i32(get(shape, 4)); y++) {
    const py = clamp<f32>(get(shape, 6) + (f32(y) + 0.5) * get(shape, 8) - 0.5, 0, f32(rows - 1));
    const shareY = f32x4.splat(py - floor(py));
    for (let c = 0; c <= columns; c++) {
      const above = at(draws, (i32(py) * columns + min(c, columns - 1)) * count);
      const below = i32(py) < rows - 1 ? at(above, columns * count) : above;
      const cell = at(line, c * padded);
      for (let d = 0; d < count; d += 4) put4(cell, d, lerp4(get4(above, d), get4(below, d), shareY));
      for (let d = count; d < padded; d++) put(cell, d, get(cell, 0));
      let low = get4(cell, 0);
      let high = low;
      for (let d = 4; d < padded; d += 4) {
        low = f32x4.pmin(low, get4(cell, d));
        high = f32x4.pmax(high, get4(cell, d));
      }
      put(lowest, c, -greatest(f32x4.neg(low)));
      put(highest, c, greatest(high));
    }
    let certain = 0;
    let certainColumns = 0;
    for (let x = 0; x < width; x++) {
      const px = clamp<f32>(get(shape, 5) + (f32(x) + 0.5) * get(shape, 7) - 0.5, 0, f32(columns - 1));
      const c = i32(px);
      const offset = get(offsets, y * width + x);
      if (max(get(highest, c), get(highest, c + 1)) + offset < min(-SATURATED, cut)) continue;
      if (min(get(lowest, c), get(lowest, c + 1)) + offset > max(SATURATED, cut)) {
        store<u16>(means + usize((y * width + x) << 1), 65535);
        certain++;
        certainColumns += x;
        continue;
      }
      const left = at(line, c * padded);
      const shareX = f32x4.splat(px - f32(c));
      let sum = f32x4.splat(0);
      for (let d = 0; d < padded; d += 4) {
        const value = f32x4.add(lerp4(get4(left, d), get4(left, padded + d), shareX), f32x4.splat(offset));
        sum = mulAdd(normalCdf(value), get4(real, d), sum);
        const inside = f32x4.gt(value, f32x4.splat(cut));
        put4(counts, d, i32x4.sub(get4(counts, d), inside));
        put4(columnSums, d, i32x4.add(get4(columnSums, d), v128.and(inside, i32x4.splat(x))));
      }
      store<u16>(means + usize((y * width + x) << 1), i32(min<f32>(total(sum), 1) * 65535 + 0.5));
    }
    for (let d = 0; d < count; d++) {
      const area = f64(load<i32>(at(counts, d)) + certain);
      add(moments, 3 * d, area);
      add(moments, 3 * d + 1, f64(load<i32>(at(columnSums, d)) + certainColumns));
      add(moments, 3 * d + 2, area * f64(y));
    }
    memory.fill(counts, 0, usize(padded) << 2);
    memory.fill(columnSums, 0, usize(padded) << 2);
  }
}

// @inline
function add(sums: usize, index: i32, value: f64): void {
  store<f64>(at(sums, 2 * index), load<f64>(at(sums, 2 * index)) + value);
}

// @inline
function greatest(lanes: v128): f32 {
  const pairs = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

/** Phi(a + b) for each pair, times 65535. */
export function cdfOfSum(a: usize, b: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const scaled = f32x4.mul(normalCdf(f32x4.add(get4(a, i), get4(b, i))), f32x4.splat(65535));
    const integers = i32x4.trunc_sat_f32x4_s(f32x4.nearest(scaled));
    v128.store64_lane(target + usize(i << 1), i16x8.narrow_i32x4_u(integers, integers), 0);
  }
}
