// The passes over an image's bytes that come before and after deflating it.
import { zeros } from './arena';

/**
 * Writes each of so many rows of `length` bytes, less the row above it, every `stride` bytes. The source starts with the
 * row above the first. With `swap`, the bytes of each pair change places.
 */
export function subtractRows(
  source: usize,
  length: i32,
  rows: i32,
  swap: bool,
  target: usize,
  stride: i32,
): void {
  const line = zeros((length >> 2) + 1);
  for (let y = 0; y < rows; y++) {
    const above = source + usize(y * length);
    for (let i: usize = 0; i < usize(length); i += 16) {
      const less = i8x16.sub(v128.load(above + usize(length) + i), v128.load(above + i));
      v128.store(line + i, swap ? v128.or(i16x8.shl(less, 8), i16x8.shr_u(less, 8)) : less);
    }
    memory.copy(target + usize(y * stride), line, usize(length));
  }
}

// @inline
function totalOf(lanes: v128): f64 {
  const low = f64(i32x4.extract_lane(lanes, 0)) + f64(i32x4.extract_lane(lanes, 1));
  return low + f64(i32x4.extract_lane(lanes, 2)) + f64(i32x4.extract_lane(lanes, 3));
}

/** Adds the bytes to `sums[0]`, and each byte times its place to `sums[1]`. Zeros must follow them, up to a multiple of 8. */
export function sumBytes(bytes: usize, count: i32, sums: usize): void {
  for (let start = 0; start < count; start += 4096) {
    let sum = i32x4.splat(0);
    let moment = sum;
    let places = i16x8(0, 1, 2, 3, 4, 5, 6, 7);
    for (let i = start; i < min(count, start + 4096); i += 8) {
      const words = v128.load8x8_u(bytes + usize(i));
      sum = i32x4.add(sum, i32x4.extadd_pairwise_i16x8_s(words));
      moment = i32x4.add(moment, i32x4.dot_i16x8_s(words, places));
      places = i16x8.add(places, i16x8.splat(8));
    }
    store<f64>(sums, load<f64>(sums) + totalOf(sum));
    store<f64>(sums, load<f64>(sums, 8) + totalOf(moment) + f64(start) * totalOf(sum), 8);
  }
}
