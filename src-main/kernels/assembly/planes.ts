// Arithmetic on planes, cell by cell.
import { at, get, get4, lerp4, mulAdd, put, put4, total } from './lanes';

/** gainA a + gainB b + offset, held within [low, high]. */
export function linear(
  a: usize,
  gainA: f32,
  b: usize,
  gainB: f32,
  offset: f32,
  low: f32,
  high: f32,
  target: usize,
  count: i32,
): void {
  for (let i = 0; i < count; i += 4) {
    const sum = mulAdd(
      get4(a, i),
      f32x4.splat(gainA),
      mulAdd(get4(b, i), f32x4.splat(gainB), f32x4.splat(offset)),
    );
    put4(target, i, f32x4.pmin(f32x4.pmax(sum, f32x4.splat(low)), f32x4.splat(high)));
  }
}

export function maximum(a: usize, b: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) put4(target, i, f32x4.pmax(get4(a, i), get4(b, i)));
}

export function minimum(a: usize, b: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) put4(target, i, f32x4.pmin(get4(a, i), get4(b, i)));
}

/** Copies the rows that `cells` lists, each of `depth` numbers. */
export function gather(rows: usize, depth: i32, cells: usize, count: i32, target: usize): void {
  for (let i = 0; i < count; i++) {
    const row = at(rows, load<i32>(at(cells, i)) * depth);
    let k = 0;
    for (; k + 4 <= depth; k += 4) put4(target, i * depth + k, get4(row, k));
    for (; k < depth; k++) put(target, i * depth + k, get(row, k));
  }
}

/** Writes each row of `depth` numbers, times its weight, into a wider table from column `first` on. */
export function placeRows(
  rows: usize,
  depth: i32,
  weights: usize,
  count: i32,
  table: usize,
  width: i32,
  first: i32,
): void {
  for (let i = 0; i < count; i++) {
    const row = at(rows, i * depth);
    const target = at(table, i * width + first);
    const weight = get(weights, i);
    let k = 0;
    for (; k + 4 <= depth; k += 4) put4(target, k, f32x4.mul(get4(row, k), f32x4.splat(weight)));
    for (; k < depth; k++) put(target, k, get(row, k) * weight);
  }
}

/** From `count` rows of `depth` numbers to `depth` planes, times a gain. Both are taken in fours, and 4 divides `count`. */
export function planesOfRows(rows: usize, depth: i32, count: i32, gain: f32, planes: usize): void {
  const gains = f32x4.splat(gain);
  for (let k = 0; k < depth; k += 4) {
    for (let i = 0; i < count; i += 4) {
      const a = get4(rows, i * depth + k);
      const b = get4(rows, (i + 1) * depth + k);
      const c = get4(rows, (i + 2) * depth + k);
      const d = get4(rows, (i + 3) * depth + k);
      const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
      const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
      const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
      const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
      const target = at(planes, k * count + i);
      put4(target, 0, f32x4.mul(v128.shuffle<f64>(lowAb, lowCd, 0, 2), gains));
      if (k + 1 < depth) put4(target, count, f32x4.mul(v128.shuffle<f64>(lowAb, lowCd, 1, 3), gains));
      if (k + 2 < depth) put4(target, 2 * count, f32x4.mul(v128.shuffle<f64>(highAb, highCd, 0, 2), gains));
      if (k + 3 < depth) put4(target, 3 * count, f32x4.mul(v128.shuffle<f64>(highAb, highCd, 1, 3), gains));
    }
  }
}

/** In place, with u = `unit` times the value: slope u + offset near 0, going over into `end` u as u^8 nears 1. */
export function probits(plane: usize, count: i32, unit: f32, slope: f32, offset: f32, end: f32): void {
  for (let i = 0; i < count; i += 4) {
    const u = f32x4.mul(get4(plane, i), f32x4.splat(unit));
    const square = f32x4.mul(u, u);
    const fourth = f32x4.mul(square, square);
    const near = mulAdd(u, f32x4.splat(slope), f32x4.splat(offset));
    put4(plane, i, lerp4(near, f32x4.mul(u, f32x4.splat(end)), f32x4.mul(fourth, fourth)));
  }
}

export function multiplyAdd(a: usize, b: usize, c: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) put4(target, i, mulAdd(get4(a, i), get4(b, i), get4(c, i)));
}

export function divide(a: usize, b: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) put4(target, i, f32x4.div(get4(a, i), get4(b, i)));
}

/** `share` of the way from a to b; but half of that where they are `trusted` apart, and soon none beyond. */
export function steady(a: usize, b: usize, share: f32, trusted: f32, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const gap = f32x4.sub(get4(b, i), get4(a, i));
    const square = f32x4.mul(f32x4.mul(gap, gap), f32x4.splat(1 / (trusted * trusted)));
    const own = f32x4.div(f32x4.splat(share), mulAdd(square, square, f32x4.splat(1)));
    put4(target, i, mulAdd(gap, own, get4(a, i)));
  }
}

/** The square root of the distance from (u, v) to (otherU, otherV). */
export function rootDistance(
  u: usize,
  v: usize,
  otherU: usize,
  otherV: usize,
  target: usize,
  count: i32,
): void {
  for (let i = 0; i < count; i += 4) {
    const across = f32x4.sub(get4(u, i), get4(otherU, i));
    const down = f32x4.sub(get4(v, i), get4(otherV, i));
    put4(target, i, f32x4.sqrt(f32x4.sqrt(mulAdd(across, across, f32x4.mul(down, down)))));
  }
}

// @inline
function gap(a: usize, b: usize, i: i32): v128 {
  return f32x4.abs(f32x4.sub(get4(a, i), get4(b, i)));
}

/** The square root of twice the summed differences between two pictures of three planes. */
export function rootMisfit(a: usize, b: usize, target: usize, count: i32): void {
  for (let i = 0; i < count; i += 4) {
    const sum = f32x4.add(gap(a, b, i), f32x4.add(gap(a, b, count + i), gap(a, b, 2 * count + i)));
    put4(target, i, f32x4.sqrt(f32x4.add(sum, sum)));
  }
}

/** Adds to each of `count` targets the product of its row with the weights, which are followed by zeros. */
export function rowProducts(rows: usize, weights: usize, depth: i32, target: usize, count: i32): void {
  for (let row = 0; row < count; row++) {
    let sum = f32x4.splat(0);
    for (let k = 0; k < depth; k += 4) sum = mulAdd(get4(rows, row * depth + k), get4(weights, k), sum);
    put(target, row, get(target, row) + total(sum));
  }
}

/** The logistic function, with exp(x) as ((64 + x) / (64 - x))^32. Up to 8, that is as if x were within 1%. */
// @inline
function logistic(x: v128): v128 {
  let odds = f32x4.div(f32x4.add(f32x4.splat(64), x), f32x4.sub(f32x4.splat(64), x));
  for (let i = 0; i < 5; i++) odds = f32x4.mul(odds, odds);
  return f32x4.div(odds, f32x4.add(odds, f32x4.splat(1)));
}

/** The log-odds of a mean of two probabilities, which are given as log-odds. `share` is b's. */
export function mixOdds(a: usize, b: usize, share: f32, target: usize, count: i32): void {
  const one = f32x4.splat(1);
  for (let i = 0; i < count; i += 4) {
    const mean = lerp4(logistic(get4(a, i)), logistic(get4(b, i)), f32x4.splat(share));
    let root = f32x4.div(mean, f32x4.sub(one, mean));
    for (let k = 0; k < 5; k++) root = f32x4.sqrt(root);
    put4(target, i, f32x4.div(f32x4.mul(f32x4.splat(64), f32x4.sub(root, one)), f32x4.add(root, one)));
  }
}
