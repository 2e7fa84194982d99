import { kernel, filled } from '../../kernels/kernel';
import { floats, unsetFloats } from '../../kernels/scratch-planes';
import type { Size } from './region';

export function blur(plane: Float32Array, size: Size, radius: number): Float32Array {
  const result = unsetFloats(plane.length);
  kernel('boxBlur', plane, filled(result), size.width, size.height, radius);
  return result;
}

/** base + gain * other, cell by cell. */
export const addScaled = (base: Float32Array, other: Float32Array, gain: number): Float32Array =>
  mixed(base, 1, other, gain);

export function mixed(a: Float32Array, gainA: number, b: Float32Array, gainB: number): Float32Array {
  const result = unsetFloats(a.length);
  kernel('linear', a, gainA, b, gainB, 0, -Infinity, Infinity, filled(result), a.length);
  return result;
}

/** gain * plane + offset, held between two bounds. */
export function scaled(
  plane: Float32Array,
  gain: number,
  offset = 0,
  low = -Infinity,
  high = Infinity,
): Float32Array {
  const result = unsetFloats(plane.length);
  kernel('linear', plane, gain, plane, 0, offset, low, high, filled(result), plane.length);
  return result;
}

/** a * b + c, cell by cell. */
export function multiplied(a: Float32Array, b: Float32Array, c = floats(a.length)): Float32Array {
  const result = unsetFloats(a.length);
  kernel('multiplyAdd', a, b, c, filled(result), a.length);
  return result;
}

/** a / b, cell by cell. */
export function divided(a: Float32Array, b: Float32Array): Float32Array {
  const result = unsetFloats(a.length);
  kernel('divide', a, b, filled(result), a.length);
  return result;
}

/** The greater of two planes, cell by cell. */
export function greater(a: Float32Array, b: Float32Array): Float32Array {
  const result = unsetFloats(a.length);
  kernel('maximum', a, b, filled(result), a.length);
  return result;
}

export function lesser(a: Float32Array, b: Float32Array): Float32Array {
  const result = unsetFloats(a.length);
  kernel('minimum', a, b, filled(result), a.length);
  return result;
}

export const sumOf = (plane: Float32Array): number => kernel('sumOfProducts', plane, 0, plane.length);

/** The rows of `depth` numbers that `cells` lists. */
export function gathered(rows: Float32Array, cells: Int32Array, depth = 1): Float32Array {
  const result = unsetFloats(cells.length * depth);
  kernel('gather', rows, depth, cells, cells.length, filled(result));
  return result;
}

/** The sum of a * b. */
export const dot = (a: Float32Array, b: Float32Array): number => kernel('sumOfProducts', a, b, a.length);

/** 1 where the plane is positive, else 0. */
export const positive = (plane: Float32Array): Float32Array => scaled(plane, 1e9, 0, 0, 1);

/** The bytes nearest to gain * plane + offset. */
export function quantize(plane: Float32Array, gain: number, offset: number): Uint8Array {
  const result = new Uint8Array(plane.length);
  kernel('quantize', plane, filled(result), plane.length, gain, offset);
  return result;
}
