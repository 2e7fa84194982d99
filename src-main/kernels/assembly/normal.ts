import { mulAdd } from './lanes';

/** The standard normal distribution function, to 1e-6 (Abramowitz and Stegun, 26.2.19). */
// @inline
export function normalCdf(value: v128): v128 {
  const x = f32x4.pmin(f32x4.abs(value), f32x4.splat(8));
  let p = mulAdd(x, f32x4.splat(0.000005383), f32x4.splat(0.0000488906));
  p = mulAdd(x, p, f32x4.splat(0.0000380036));
  p = mulAdd(x, p, f32x4.splat(0.0032776263));
  p = mulAdd(x, p, f32x4.splat(0.0211410061));
  p = mulAdd(x, p, f32x4.splat(0.049867347));
  p = mulAdd(x, p, f32x4.splat(1));
  p = f32x4.mul(p, p);
  p = f32x4.mul(p, p);
  p = f32x4.mul(p, p);
  const tail = f32x4.div(f32x4.splat(0.5), f32x4.mul(p, p));
  return v128.bitselect(tail, f32x4.sub(f32x4.splat(1), tail), f32x4.lt(value, f32x4.splat(0)));
}
