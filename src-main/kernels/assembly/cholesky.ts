// A tracking step solves several small systems. With ml-matrix that took a tenth of the step.
import { at, get, get4, mulAdd, put, total } from './lanes';

function dot(a: usize, b: usize, count: i32): f32 {
  let lanes = f32x4.splat(0);
  let k = 0;
  for (; k + 4 <= count; k += 4) lanes = mulAdd(get4(a, k), get4(b, k), lanes);
  let sum = total(lanes);
  for (; k < count; k++) sum += get(a, k) * get(b, k);
  return sum;
}

/**
 * `rows` holds a positive definite matrix of `size` rows, then `sides` more rows, each a right-hand side. Those are
 * replaced with their solutions, and the matrix's lower triangle with its Cholesky factor.
 */
export function solveSymmetric(rows: usize, size: i32, sides: i32): void {
  for (let i = 0; i < size + sides; i++) {
    const row = at(rows, i * size);
    for (let j = 0; j < min(i + 1, size); j++) {
      const rest = get(row, j) - dot(row, at(rows, j * size), j);
      put(row, j, j == i ? sqrt(max<f32>(rest, 1e-6)) : rest / get(rows, j * size + j));
    }
    for (let j = size - 1; i >= size && j >= 0; j--) {
      const value = get(row, j) / get(rows, j * size + j);
      put(row, j, value);
      for (let k = 0; k < j; k++) put(row, k, get(row, k) - value * get(rows, j * size + k));
    }
  }
}
