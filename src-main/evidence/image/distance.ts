import { floats, joined } from '../../kernels/scratch-planes';
import { kernel, filled } from '../../kernels/kernel';
import type { Size } from './region';

/** Each cell's distance from the mask in cells, within 8% of the straight line. Huge if the mask is empty. */
export function distanceFrom(mask: Uint8Array, size: Size): Float32Array {
  return geodesicDistance(mask, size, [], 1, 1);
}

/**
 * The length of the shortest path from the mask to each cell. A step costs `stepCost` for each cell of its
 * length, plus the change in the planes along it. Each round lets paths turn back once more.
 */
export function geodesicDistance(
  mask: Uint8Array,
  { width, height }: Size,
  planes: readonly Float32Array[],
  stepCost: number,
  rounds: number,
): Float32Array {
  const distance = floats(mask.length);
  kernel('geodesic', mask, joined(planes), planes.length, filled(distance), width, height, stepCost, rounds);
  return distance;
}
