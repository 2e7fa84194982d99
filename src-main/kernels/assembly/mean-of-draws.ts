import { allocate, zeros } from './arena';
import { at, clamp, get, get4, lerp4, mulAdd, put, put4, total } from './lanes';
import { normalCdf } from './normal';

/** Beyond this many standard deviations, Phi rounds to 0 or 1 in 16 bits. */
const SATURATED: f32 = 4.5;

/** For each vertex: the least and the greatest of its draws, in a vector of their own. */
function rangesOf(fields: usize, vertices: i32, count: i32): usize {
  const ranges = allocate(usize(vertices) << 4);
  for (let vertex = 0; vertex < vertices; vertex++) {
    let low = get(fields, vertex);
    let high = low;
    for (let d = 1; d < count; d++) {
      const value = get(fields, d * vertices + vertex);
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    put4(ranges, 4 * vertex, f32x4(low, high, 0, 0));
  }
  return ranges;
}

/** As (vertex, draw), with each vertex's draws filled up to `padded`. */
function byVertex(fields: usize, vertices: i32, count: i32, padded: i32): usize {
  const draws = zeros(vertices * padded);
  for (let vertex = 0; vertex < vertices; vertex++)
    for (let d = 0; d < count; d++) put(draws, vertex * padded + d, get(fields, d * vertices + vertex));
  return draws;
}

// @inline
function lerpRows(above: usize, below: usize, share: v128, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) put4(target, i, lerp4(get4(above, i), get4(below, i), share));
}

/**
 * For each pixel, 65535 times the mean over draws of Phi(f + offset), with f interpolated from the grid; and for each
 * draw, how many pixels have f + offset above `cut`, and the sums of their columns and rows, added to `moments`.
 * With `means` 0, only the moments are found.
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
  const draws = byVertex(fields, rows * columns, count, padded);
  const ranges = rangesOf(fields, rows * columns, count);
  const line = zeros((columns + 1) * padded);
  const lineRanges = zeros((columns + 1) * 4);
  const counts = zeros(padded);
  const columnSums = zeros(padded);
  const real = zeros(padded);
  for (let d = 0; d < count; d++) put(real, d, 1 / f32(count));
  const cells = zeros(width);
  const shares = zeros(width);
  for (let x = 0; x < width; x++) {
    const px = clamp<f32>(get(shape, 5) + (f32(x) + 0.5) * get(shape, 7) - 0.5, 0, f32(columns - 1));
    store<i32>(at(cells, x), i32(px));
    put(shares, x, px - floor(px));
  }
  const open = zeros(width);
  const under = means ? min(-SATURATED, cut) : cut;
  const over = means ? max(SATURATED, cut) : cut;

  for (let y = 0; y < i32(get(shape, 4)); y++) {
    const py = clamp<f32>(get(shape, 6) + (f32(y) + 0.5) * get(shape, 8) - 0.5, 0, f32(rows - 1));
    const shareY = f32x4.splat(py - floor(py));
    const above = i32(py) * columns;
    const below = min(i32(py) + 1, rows - 1) * columns;
    lerpRows(at(ranges, 4 * above), at(ranges, 4 * below), shareY, lineRanges, 4 * columns);
    const row = means + usize((y * width) << 1);
    let opened = 0;
    let certain = 0;
    let certainColumns = 0;
    for (let x = 0; x < width; x++) {
      const left = at(lineRanges, 4 * load<i32>(at(cells, x)));
      const own = lerp4(get4(left, 0), get4(left, 4), v128.load32_splat(at(shares, x)));
      const offset = get(offsets, y * width + x);
      const low = f32x4.extract_lane(own, 0) + offset;
      const high = f32x4.extract_lane(own, 1) + offset;
      if (means) store<u16>(row + usize(x << 1), low > over ? 65535 : 0);
      if (high < under) continue;
      if (low > over) {
        certain++;
        certainColumns += x;
      } else store<i32>(at(open, opened++), x);
    }

    for (let k = 0, ready = -1; k < opened; k++) {
      const x = load<i32>(at(open, k));
      const c = load<i32>(at(cells, x));
      for (let next = max(ready + 1, c); next <= min(c + 1, columns - 1); ready = next++)
        lerpRows(
          at(draws, (above + next) * padded),
          at(draws, (below + next) * padded),
          shareY,
          at(line, next * padded),
          padded,
        );
      const left = at(line, c * padded);
      const shareX = v128.load32_splat(at(shares, x));
      const offset = v128.load32_splat(at(offsets, y * width + x));
      let sum = f32x4.splat(0);
      for (let d = 0; d < padded; d += 4) {
        const value = f32x4.add(lerp4(get4(left, d), get4(left, padded + d), shareX), offset);
        if (means) sum = mulAdd(normalCdf(value), get4(real, d), sum);
        const inside = f32x4.gt(value, f32x4.splat(cut));
        put4(counts, d, i32x4.sub(get4(counts, d), inside));
        put4(columnSums, d, i32x4.add(get4(columnSums, d), v128.and(inside, i32x4.splat(x))));
      }
      if (means) store<u16>(row + usize(x << 1), i32(min<f32>(total(sum), 1) * 65535 + 0.5));
    }
    for (let d = 0; d < count && opened + certain > 0; d++) {
      const area = f64(load<i32>(at(counts, d)) + certain);
      add(moments, 3 * d, area);
      add(moments, 3 * d + 1, f64(load<i32>(at(columnSums, d)) + certainColumns));
      add(moments, 3 * d + 2, area * f64(y));
      put(counts, d, 0);
      put(columnSums, d, 0);
    }
  }
}

// @inline
function add(sums: usize, index: i32, value: f64): void {
  store<f64>(at(sums, 2 * index), load<f64>(at(sums, 2 * index)) + value);
}

/** Four numbers from 0 to 1, in 16 bits. */
// @inline
function storeWords(target: usize, index: i32, values: v128): void {
  // Adding 2^23 rounds a float, and leaves the integer in its low bits.
  const rounded = mulAdd(values, f32x4.splat(65535), f32x4.splat(8388608));
  const words = v128.shuffle<u16>(rounded, rounded, 0, 2, 4, 6, 0, 2, 4, 6);
  v128.store64_lane(target + usize(index << 1), words, 0);
}

/** Phi(a + b) for each pair, times 65535. */
export function cdfOfSum(a: usize, b: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) storeWords(target, i, normalCdf(f32x4.add(get4(a, i), get4(b, i))));
}
