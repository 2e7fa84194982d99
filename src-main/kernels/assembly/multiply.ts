import { at, get, get4, mulAdd, put, put4 } from './lanes';

/**
 * product (rows x columns) = a (rows x inner) b (inner x columns). `a` has the given strides, so it may be
 * a transpose. `b` and the product are row by row, and `columns` is a multiple of 4.
 */
export function multiply(
  a: usize,
  rowStride: i32,
  innerStride: i32,
  b: usize,
  product: usize,
  rows: i32,
  inner: i32,
  columns: i32,
): void {
  const zero = f32x4.splat(0);
  const stepA = usize(innerStride << 2);
  const stepB = usize(columns << 2);
  // Blocks of 3 rows by 12 columns fill the vector registers. Past the last row, it is repeated.
  for (let r = 0; r < rows; r += 3) {
    const second = min(r + 1, rows - 1);
    const third = min(r + 2, rows - 1);
    const toSecond = usize(((second - r) * rowStride) << 2);
    const toThird = usize(((third - r) * rowStride) << 2);
    for (let c = 0; c < columns;) {
      let left = at(a, r * rowStride);
      let right = at(b, c);
      let p00 = zero,
        p01 = zero,
        p02 = zero,
        p10 = zero,
        p11 = zero,
        p12 = zero,
        p20 = zero,
        p21 = zero,
        p22 = zero;
      const wide = c + 12 <= columns;
      if (wide) {
        for (let k = 0; k < inner; k++, left += stepA, right += stepB) {
          const b0 = v128.load(right);
          const b1 = v128.load(right, 16);
          const b2 = v128.load(right, 32);
          let factor = v128.load32_splat(left);
          p00 = mulAdd(factor, b0, p00);
          p01 = mulAdd(factor, b1, p01);
          p02 = mulAdd(factor, b2, p02);
          factor = v128.load32_splat(left + toSecond);
          p10 = mulAdd(factor, b0, p10);
          p11 = mulAdd(factor, b1, p11);
          p12 = mulAdd(factor, b2, p12);
          factor = v128.load32_splat(left + toThird);
          p20 = mulAdd(factor, b0, p20);
          p21 = mulAdd(factor, b1, p21);
          p22 = mulAdd(factor, b2, p22);
        }
        put4(product, r * columns + c + 4, p01);
        put4(product, r * columns + c + 8, p02);
        put4(product, second * columns + c + 4, p11);
        put4(product, second * columns + c + 8, p12);
        put4(product, third * columns + c + 4, p21);
        put4(product, third * columns + c + 8, p22);
      } else {
        for (let k = 0; k < inner; k++, left += stepA, right += stepB) {
          const b0 = get4(right, 0);
          p00 = mulAdd(v128.load32_splat(left), b0, p00);
          p10 = mulAdd(v128.load32_splat(left + toSecond), b0, p10);
          p20 = mulAdd(v128.load32_splat(left + toThird), b0, p20);
        }
      }
      put4(product, r * columns + c, p00);
      put4(product, second * columns + c, p10);
      put4(product, third * columns + c, p20);
      c += wide ? 12 : 4;
    }
  }
}

/** Each row of `columns` numbers times the gains, plus the offsets, and no less than `floor`. It may work in place. */
export function affineRows(
  source: usize,
  gains: usize,
  offsets: usize,
  floor: f32,
  target: usize,
  rows: i32,
  columns: i32,
): void {
  const floors = f32x4.splat(floor);
  for (let start = 0; start < rows * columns; start += columns) {
    let c = 0;
    for (; c + 4 <= columns; c += 4)
      put4(
        target,
        start + c,
        f32x4.pmax(mulAdd(get4(source, start + c), get4(gains, c), get4(offsets, c)), floors),
      );
    for (; c < columns; c++)
      put(target, start + c, max(get(source, start + c) * get(gains, c) + get(offsets, c), floor));
  }
}
