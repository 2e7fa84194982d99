import { mulAdd } from './lanes';

/** In memory, since V8 would build each constant vector anew at every turn of a loop. */
const NUMBERS = memory.data<f32>([
  8, 0.000005383, 0.0000488906, 0.0000380036, 0.0032776263, 0.0211410061, 0.049867347, 1, 0.5,
]);

// @inline
function number(index: i32): v128 {
  return v128.load32_splat(NUMBERS + usize(index << 2));
}

/** The standard normal distribution function, to 1e-6 (Abramowitz and Stegun, 26.2.19). */
// @inline
export function normalCdf(value: v128): v128 {
  const x = f32x4.pmin(f32x4.abs(value), number(0));
  let p = mulAdd(x, number(1), number(2));
  p = mulAdd(x, p, number(3));
  p = mulAdd(x, p, number(4));
  p = mulAdd(x, p, number(5));
  p = mulAdd(x, p, number(6));
  p = mulAdd(x, p, number(7));
  p = f32x4.mul(p, p);
  p = f32x4.mul(p, p);
  p = f32x4.mul(p, p);
  const tail = f32x4.div(number(8), f32x4.mul(p, p));
  return v128.bitselect(tail, f32x4.sub(number(7), tail), i32x4.shr_s(value, 31));
}
