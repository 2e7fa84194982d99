// The motion of a whole object, and of the camera, from a flow.
import { allocate, zeros } from './arena';
import { solveSymmetric } from './cholesky';
import { at, get, get4, mulAdd, put, put4 } from './lanes';
import { sumOfProducts } from './sums';

/** The upper median, by Hoare's selection. 0 if there are no values. */
export function median(given: usize, count: i32): f32 {
  const values = allocate(usize(count) << 2);
  memory.copy(values, given, usize(count) << 2);
  const middle = count >> 1;
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = get(values, middle);
    let i = low;
    let j = high;
    while (i <= j) {
      while (get(values, i) < pivot) i++;
      while (get(values, j) > pivot) j--;
      if (i > j) break;
      const held = get(values, i);
      put(values, i++, get(values, j));
      put(values, j--, held);
    }
    if (j < middle) low = i;
    if (i > middle) high = j;
  }
  return get(values, middle);
}

/** Lists up to `most` of the cells where a plane is positive, evenly spread, and returns how many. */
export function somePositive(plane: usize, count: i32, cells: usize, most: i32): i32 {
  const all = allocate(usize(count + 4) << 2);
  let found = 0;
  for (let i = 0; i < count; i += 4) {
    let mask = i32x4.bitmask(f32x4.gt(get4(plane, i), f32x4.splat(0)));
    for (; mask && i + ctz(mask) < count; mask &= mask - 1) store<i32>(at(all, found++), i + ctz(mask));
  }
  let listed = 0;
  for (let k = 0; k < found; k += (found + most - 1) / most)
    store<i32>(at(cells, listed++), load<i32>(at(all, k)));
  return listed;
}

/** Replaces a plane with an affine function of x and y, which are shares of its sides from the middle. */
function fillAffine(plane: usize, width: i32, height: i32, fit: usize): void {
  const slope = f32x4.splat(get(fit, 1) / f32(width));
  for (let y = 0; y < height; y++) {
    const start = f32x4.splat(get(fit, 0) + get(fit, 2) * (f32(y) / f32(height) - 0.5) - get(fit, 1) / 2);
    for (let x = 0; x < width; x += 4)
      put4(plane, y * width + x, mulAdd(f32x4.add(f32x4.splat(f32(x)), f32x4(0, 1, 2, 3)), slope, start));
  }
}

// @inline
function missOf(fit: usize, x: v128, y: v128, value: v128): v128 {
  const fitted = mulAdd(
    x,
    f32x4.splat(get(fit, 1)),
    mulAdd(y, f32x4.splat(get(fit, 2)), f32x4.splat(get(fit, 0))),
  );
  return f32x4.sub(fitted, value);
}

/**
 * An affine flow, fitted to up to `most` of the cells where `score` is negative. It starts from their median, and takes
 * so many rounds of least squares under Cauchy weights.
 */
export function fitAffineFlow(
  u: usize,
  v: usize,
  score: usize,
  width: i32,
  height: i32,
  most: i32,
  rounds: i32,
  fittedU: usize,
  fittedV: usize,
): void {
  const room = most + 4;
  // Five rows: 1, x, y, u and v of each cell.
  const table = zeros(5 * room);
  let count = 0;
  for (let i = 0; i < width * height; i += ((width * height + most - 1) / most) | 1) {
    if (get(score, i) >= 0) continue;
    put(table, count, 1);
    put(table, room + count, f32(i % width) / f32(width) - 0.5);
    put(table, 2 * room + count, f32(i / width) / f32(height) - 0.5);
    put(table, 3 * room + count, get(u, i));
    put(table, 4 * room + count++, get(v, i));
  }
  const system = zeros(15);
  const errors = zeros(room);
  const weighted = zeros(room);
  put(system, 9, median(at(table, 3 * room), count));
  put(system, 12, median(at(table, 4 * room), count));
  for (let round = 0; round < rounds; round++) {
    for (let i = 0; i < count; i += 4) {
      const x = get4(table, room + i);
      const y = get4(table, 2 * room + i);
      const across = missOf(at(system, 9), x, y, get4(table, 3 * room + i));
      const down = missOf(at(system, 12), x, y, get4(table, 4 * room + i));
      put4(errors, i, mulAdd(across, across, f32x4.mul(down, down)));
    }
    const scale = f32x4.splat(median(errors, count) + 0.01);
    for (let j = 0; j < 3; j++) {
      for (let i = 0; i < count; i += 4)
        put4(
          weighted,
          i,
          f32x4.div(f32x4.mul(get4(table, j * room + i), scale), f32x4.add(scale, get4(errors, i))),
        );
      for (let k = 0; k < 5; k++)
        put(
          system,
          3 * k + j,
          f32(sumOfProducts(weighted, at(table, k * room), count) + (k == j ? 0.01 : 0)),
        );
    }
    solveSymmetric(system, 3, 2);
  }
  fillAffine(fittedU, width, height, at(system, 9));
  fillAffine(fittedV, width, height, at(system, 12));
}
