import { kernel, filled } from '../../kernels/kernel';
import type { Picture } from './picture';
import type { Size } from './region';

export function blur(plane: Float32Array, size: Size, radius: number): Float32Array {
  const result = new Float32Array(plane.length);
  kernel('boxBlur', plane, filled(result), size.width, size.height, radius);
  return result;
}

/** The square root of the gradient's size, along rows and along columns. */
export function contrast(plane: Float32Array, size: Size): [Float32Array, Float32Array] {
  const [alongX, alongY] = [new Float32Array(plane.length), new Float32Array(plane.length)];
  kernel('contrast', plane, filled(alongX), filled(alongY), size.width, size.height);
  return [alongX, alongY];
}

/** The bytes nearest to gain * plane + offset. */
export function quantize(plane: Float32Array, gain = 1, offset = 0): Uint8Array {
  const result = new Uint8Array(plane.length);
  kernel('quantize', plane, filled(result), plane.length, gain, offset);
  return result;
}

/** Smooths a score, except across the picture's edges. The result's sign is that of a minimum cut. */
export function snapToEdges(
  score: Float32Array,
  { region, channels }: Picture,
  strength: number,
  steps: number,
): Float32Array {
  const result = new Float32Array(score.length);
  const { width, height } = region;
  kernel('snapToEdges', score, channels, channels.length, filled(result), width, height, strength, steps);
  return result;
}

/** base + gain * other, cell by cell. */
export function addScaled(base: Float32Array, other: Float32Array, gain: number): Float32Array {
  const result = new Float32Array(base.length);
  for (let i = 0; i < base.length; i++) result[i] = base[i] + gain * other[i];
  return result;
}

export function scaled(plane: Float32Array, gain: number): Float32Array {
  const result = new Float32Array(plane.length);
  for (let i = 0; i < plane.length; i++) result[i] = gain * plane[i];
  return result;
}
