// A tracking step solves several small systems. With ml-matrix that took a tenth of the step.
import { zeros } from './arena';
import { at, get, get4, mulAdd, put, put4, total } from './lanes';

/**
 * `rows` holds a positive definite matrix of `size` rows, then `sides` more rows, each a right-hand side. Those are
 * replaced with their solutions.
 */
export function solveSymmetric(rows: usize, size: i32, sides: i32): void {
  // The transposed Cholesky factor, with the sides as further columns, which solves the first triangle on the way.
  const width = size + sides;
  const stride = width + 16;
  const factor = zeros(size * stride);
  for (let i = 0; i < size; i++) {
    const row = at(factor, i * stride);
    for (let j = i; j < width; j++) put(row, j, get(rows, j * size + i));
    for (let j = i; j < width; j += 16) {
      let a = get4(row, j);
      let b = get4(row, j + 4);
      let c = get4(row, j + 8);
      let d = get4(row, j + 12);
      for (let above = factor; above < row; above = at(above, stride)) {
        const gain = v128.load32_splat(at(above, i));
        const from = at(above, j);
        a = f32x4.sub(a, f32x4.mul(gain, v128.load(from)));
        b = f32x4.sub(b, f32x4.mul(gain, v128.load(from, 16)));
        c = f32x4.sub(c, f32x4.mul(gain, v128.load(from, 32)));
        d = f32x4.sub(d, f32x4.mul(gain, v128.load(from, 48)));
      }
      put4(row, j, a);
      put4(row, j + 4, b);
      put4(row, j + 8, c);
      put4(row, j + 12, d);
    }
    const root = sqrt(max<f32>(get(row, i), 1e-6));
    for (let j = i; j < width; j += 4) put4(row, j, f32x4.div(get4(row, j), f32x4.splat(root)));
    put(row, i, root);
  }
  const solution = zeros(size);
  for (let side = size; side < width; side++) {
    for (let i = size - 1; i >= 0; i--) {
      const row = at(factor, i * stride);
      let known = f32x4.splat(0);
      for (let j = i + 1; j < size; j += 4) known = mulAdd(get4(row, j), get4(solution, j), known);
      put(solution, i, (get(row, side) - total(known)) / get(row, i));
    }
    memory.copy(at(rows, side * size), solution, usize(size) << 2);
  }
}
