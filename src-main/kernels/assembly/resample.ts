// A tent filter that is as wide as the target's cells, or as the source's. The source's border is repeated.
import { allocate, zeros } from './arena';
import {
  at,
  between,
  clamp,
  evens,
  get,
  get4,
  integers,
  lerp4,
  mulAdd,
  odds,
  put,
  put4,
  total,
} from './lanes';

/** A step that is whole but for rounding takes no further tap. */
const ROUNDING: f32 = 0.001;
/** A weight of 1, where bytes are summed as integers. */
const UNIT: f32 = 32767;

// @inline
function inFours(count: i32): i32 {
  return (count + 3) & ~3;
}

/** For each of `count` cells: the source's cell before its centre, and its share of the next one. */
function fillShares(indices: usize, shares: usize, count: i32, start: f32, step: f32, size: i32): void {
  for (let i = 0; i < count; i += 4) {
    const places = f32x4.add(f32x4.splat(f32(i)), f32x4(0.5, 1.5, 2.5, 3.5));
    const centres = mulAdd(places, f32x4.splat(step), f32x4.splat(start - 0.5));
    const held = f32x4.pmin(f32x4.splat(f32(size - 1)), f32x4.pmax(f32x4.splat(0), centres));
    put4(indices, i, integers(f32x4.floor(held)));
    put4(shares, i, f32x4.sub(held, f32x4.floor(held)));
  }
}

/** Magnifies one plane: along the rows first, since the source has fewer of them. */
function magnify(
  source: usize,
  sourceWidth: i32,
  sourceHeight: i32,
  target: usize,
  width: i32,
  height: i32,
  left: f32,
  top: f32,
  stepX: f32,
  stepY: f32,
): void {
  const columns = allocate(usize(width) << 2);
  const columnShares = allocate(usize(width) << 2);
  const rows = allocate(usize(height) << 2);
  const rowShares = allocate(usize(height) << 2);
  fillShares(columns, columnShares, width, left, stepX, sourceWidth);
  fillShares(rows, rowShares, height, top, stepY, sourceHeight);
  const first = load<i32>(rows);
  const last = min(load<i32>(at(rows, height - 1)) + 1, sourceHeight - 1);
  const lines = allocate(usize((last - first + 1) * width) << 2);
  for (let y = first; y <= last; y++) {
    const from = at(source, y * sourceWidth);
    const to = at(lines, (y - first) * width);
    for (let x = 0; x < width; x += 4) put4(to, x, between(from, get4(columns, x), get4(columnShares, x)));
  }
  for (let y = 0; y < height; y++) {
    const row = load<i32>(at(rows, y));
    const above = at(lines, (row - first) * width);
    const below = row < last ? at(above, width) : above;
    const share = f32x4.splat(get(rowShares, y));
    const to = at(target, y * width);
    for (let x = 0; x < width; x += 4) put4(to, x, lerp4(get4(above, x), get4(below, x), share));
  }
}

/** For each of `count` cells: the first of its taps, which may lie outside the source, and their weights in fours. */
function fillTaps(
  firsts: usize,
  weights: usize,
  taps: i32,
  count: i32,
  start: f32,
  step: f32,
  size: i32,
): void {
  const radius = max<f32>(1, step);
  for (let i = 0; i < count; i++) {
    const centre = start + (f32(i) + 0.5) * step - 0.5;
    const first = floor(centre - radius) + 1;
    const own = at(weights, i * inFours(taps));
    let sum = f32x4.splat(0);
    for (let k = 0; k < taps; k += 4) {
      const places = f32x4.add(f32x4.splat(f32(k)), f32x4(0, 1, 2, 3));
      const tent = f32x4.sub(f32x4.splat(radius), f32x4.abs(f32x4.add(places, f32x4.splat(first - centre))));
      const weight = v128.and(f32x4.pmax(tent, f32x4.splat(0)), f32x4.lt(places, f32x4.splat(f32(taps))));
      put4(own, k, weight);
      sum = f32x4.add(sum, weight);
    }
    const whole = f32x4.splat(total(sum));
    for (let k = 0; k < taps; k += 4) put4(own, k, f32x4.div(get4(own, k), whole));
    store<i32>(at(firsts, i), i32(clamp<f32>(first, f32(-taps), f32(size - 1))));
  }
}

/** Numbers `from` to `to` of the weighted sum of the rows whose addresses are listed. */
function sumRows<T>(rows: usize, weights: usize, taps: i32, line: usize, from: i32, to: i32): void {
  for (let i = from; i < to; i += 8) {
    let low = f32x4.splat(0);
    let high = low;
    for (let k = 0; k < taps; k++) {
      const row = load<usize>(at(rows, k)) + usize(i) * sizeof<T>();
      const weight = v128.load32_splat(at(weights, k));
      low = mulAdd(
        sizeof<T>() == 4 ? v128.load(row) : f32x4.convert_i32x4_s(v128.load16x4_u(row)),
        weight,
        low,
      );
      high = mulAdd(
        sizeof<T>() == 4 ? v128.load(row, 16) : f32x4.convert_i32x4_s(v128.load16x4_u(row, 8)),
        weight,
        high,
      );
    }
    put4(line, i, low);
    put4(line, i + 4, high);
  }
}

/** The same for bytes: in integers, two rows at a time. `words` is room for the weights. */
function sumByteRows(
  rows: usize,
  weights: usize,
  words: usize,
  taps: i32,
  line: usize,
  from: i32,
  to: i32,
): void {
  let sum: f32 = 0;
  for (let k = 0; k < inFours(taps); k++) {
    const before = nearest(sum * UNIT);
    sum += get(weights, k);
    store<i16>(words + usize(k << 1), i32(nearest(sum * UNIT) - before));
  }
  const scale = f32x4.splat(1 / UNIT);
  const zero = i32x4.splat(0);
  for (let i = from; i < to; i += 16) {
    let first = zero;
    let second = zero;
    let third = zero;
    let fourth = zero;
    for (let k = 0; k < taps; k += 2) {
      const a = v128.load(load<usize>(at(rows, k)) + usize(i));
      const b = v128.load(load<usize>(at(rows, k + 1)) + usize(i));
      const pair = v128.load32_splat(words + usize(k << 1));
      const low = v128.shuffle<u8>(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
      const high = v128.shuffle<u8>(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
      first = i32x4.add(first, i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(low), pair));
      second = i32x4.add(second, i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(low), pair));
      third = i32x4.add(third, i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(high), pair));
      fourth = i32x4.add(fourth, i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(high), pair));
    }
    put4(line, i, f32x4.mul(f32x4.convert_i32x4_s(first), scale));
    put4(line, i + 4, f32x4.mul(f32x4.convert_i32x4_s(second), scale));
    put4(line, i + 8, f32x4.mul(f32x4.convert_i32x4_s(third), scale));
    put4(line, i + 12, f32x4.mul(f32x4.convert_i32x4_s(fourth), scale));
  }
}

/** A line of one channel, filtered onto `width` cells, four at a time. */
function filterLine(line: usize, firsts: usize, weights: usize, taps: i32, target: usize, width: i32): void {
  const stride = inFours(taps);
  for (let x = 0; x < width; x += 4) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let k = 0; k < taps; k += 4) {
      const own = at(weights, x * stride + k);
      a = mulAdd(get4(line, load<i32>(at(firsts, x)) + k), get4(own, 0), a);
      b = mulAdd(get4(line, load<i32>(at(firsts, x), 4) + k), get4(own, stride), b);
      c = mulAdd(get4(line, load<i32>(at(firsts, x), 8) + k), get4(own, 2 * stride), c);
      d = mulAdd(get4(line, load<i32>(at(firsts, x), 12) + k), get4(own, 3 * stride), d);
    }
    const low = f32x4.add(evens(a, b), odds(a, b));
    const high = f32x4.add(evens(c, d), odds(c, d));
    put4(target, x, f32x4.add(evens(low, high), odds(low, high)));
  }
}

/** The same for three channels that lie side by side, so one vector carries them all. They go to three rows of `width`. */
function filterColours(
  line: usize,
  firsts: usize,
  weights: usize,
  taps: i32,
  target: usize,
  width: i32,
): void {
  const stride = inFours(taps);
  for (let x = 0; x < width; x += 4) {
    const fromA = at(line, 3 * load<i32>(at(firsts, x)));
    const fromB = at(line, 3 * load<i32>(at(firsts, x), 4));
    const fromC = at(line, 3 * load<i32>(at(firsts, x), 8));
    const fromD = at(line, 3 * load<i32>(at(firsts, x), 12));
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let k = 0; k < taps; k++) {
      const own = at(weights, x * stride + k);
      a = mulAdd(get4(fromA, 3 * k), v128.load32_splat(own), a);
      b = mulAdd(get4(fromB, 3 * k), v128.load32_splat(at(own, stride)), b);
      c = mulAdd(get4(fromC, 3 * k), v128.load32_splat(at(own, 2 * stride)), c);
      d = mulAdd(get4(fromD, 3 * k), v128.load32_splat(at(own, 3 * stride)), d);
    }
    put4(target, x, evens(evens(a, b), evens(c, d)));
    put4(target, width + x, evens(odds(a, b), odds(c, d)));
    put4(target, 2 * width + x, odds(evens(a, b), evens(c, d)));
  }
}

/**
 * Resamples an array whose numbers have 1, 2 or 4 bytes: integers, or else floats. Each channel becomes a plane. The
 * target's cells start at (`left`, `top`), and are `stepX` by `stepY`, all in the source's.
 */
export function resampleRaster(
  source: usize,
  bytes: i32,
  sourceWidth: i32,
  sourceHeight: i32,
  channels: i32,
  target: usize,
  width: i32,
  height: i32,
  left: f32,
  top: f32,
  stepX: f32,
  stepY: f32,
): void {
  const tapsX = i32(ceil(max<f32>(1, stepX) * 2 - ROUNDING));
  const tapsY = i32(ceil(max<f32>(1, stepY) * 2 - ROUNDING));
  if (bytes == 4 && channels == 1 && tapsX == 2 && tapsY == 2)
    return magnify(source, sourceWidth, sourceHeight, target, width, height, left, top, stepX, stepY);
  const columns = zeros(inFours(width));
  const columnWeights = zeros(inFours(width) * inFours(tapsX));
  const rows = zeros(height);
  const rowWeights = zeros(height * inFours(tapsY));
  fillTaps(columns, columnWeights, tapsX, width, left, stepX, sourceWidth);
  fillTaps(rows, rowWeights, tapsY, height, top, stepY, sourceHeight);
  const first = load<i32>(columns) * channels;
  const end = (load<i32>(at(columns, width - 1)) + tapsX) * channels;
  const length = sourceWidth * channels;
  const from = max(first, 0);
  const to = clamp(end, channels, length);
  const line = zeros(length, (inFours(tapsX) + 4) * channels);
  const addresses = zeros(tapsY + 1);
  const words = zeros(inFours(tapsY));
  const filtered = zeros(channels * inFours(width));
  for (let y = 0; y < height; y++) {
    for (let k = 0; k <= tapsY; k++) {
      const row = clamp(load<i32>(at(rows, y)) + k, 0, sourceHeight - 1);
      store<usize>(at(addresses, k), source + usize(row * length) * usize(bytes));
    }
    const weights = at(rowWeights, y * inFours(tapsY));
    if (bytes == 1) sumByteRows(addresses, weights, words, tapsY, line, from, to);
    else if (bytes == 2) sumRows<u16>(addresses, weights, tapsY, line, from, to);
    else sumRows<f32>(addresses, weights, tapsY, line, from, to);
    for (let i = -1; i >= first; i--) put(line, i, get(line, i + channels));
    for (let i = length; i < end; i++) put(line, i, get(line, i - channels));
    if (channels == 1) {
      filterLine(line, columns, columnWeights, tapsX, at(target, y * width), width);
      continue;
    }
    filterColours(line, columns, columnWeights, tapsX, filtered, inFours(width));
    for (let c = 0; c < 3; c++)
      memory.copy(at(target, (c * height + y) * width), at(filtered, c * inFours(width)), usize(width) << 2);
  }
}

/** Sets all cells but for those from column `left` up to `right` in the rows from `top` up to `bottom`. */
export function fillAround(
  plane: usize,
  width: i32,
  height: i32,
  left: i32,
  top: i32,
  right: i32,
  bottom: i32,
  value: f32,
): void {
  let i = 0;
  for (let y = top; y <= max(top, bottom); y++) {
    const end = y < bottom ? y * width + left : width * height;
    for (; i + 4 <= end; i += 4) put4(plane, i, f32x4.splat(value));
    for (; i < end; i++) put(plane, i, value);
    i = y * width + right;
  }
}
