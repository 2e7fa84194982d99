import { filled, kernel } from '../../kernels/kernel';
import { unsetArray, unsetFloats } from '../../kernels/scratch-planes';
import { gathered } from '../image/filters';
import type { Bounds, Region } from '../image/region';
import type { Flow } from './flow';

/** A point or a displacement. */
export interface Shift {
  readonly x: number;
  readonly y: number;
}

export const NO_SHIFT: Shift = { x: 0, y: 0 };

/** a + gain * b. */
export const plus = (a: Shift, b: Shift, gain = 1): Shift => ({ x: a.x + gain * b.x, y: a.y + gain * b.y });

export const lengthOf = ({ x, y }: Shift): number => Math.hypot(x, y);

export function shifted({ x, y, stepX, stepY, width, height }: Region, by: Shift, gain = 1): Region {
  return { x: x + gain * by.x, y: y + gain * by.y, stepX, stepY, width, height };
}

export const shiftedBounds = ({ left, top, right, bottom }: Bounds, { x, y }: Shift): Bounds => ({
  left: left + x,
  top: top + y,
  right: right + x,
  bottom: bottom + y,
});

const MEDIAN_SAMPLES = 400;

/** The median flow, in frame pixels, of the cells where `score` is positive; null if there are none. */
export function medianFlow({ region, u, v }: Flow, score: Float32Array): Shift | null {
  const room = unsetArray(Int32Array, MEDIAN_SAMPLES) as Int32Array;
  const count = kernel('somePositive', score, score.length, filled(room), room.length);
  if (count === 0) return null;
  const cells = room.subarray(0, count);
  return {
    x: kernel('median', gathered(u, cells), count) * region.stepX,
    y: kernel('median', gathered(v, cells), count) * region.stepY,
  };
}

/** The flow of cells that all move by so many frame pixels. */
export const uniformFlow = (region: Region, { x, y }: Shift): Flow => ({
  region,
  u: unsetFloats(region.width * region.height).fill(x / region.stepX),
  v: unsetFloats(region.width * region.height).fill(y / region.stepY),
});
