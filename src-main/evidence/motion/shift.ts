import { floats } from '../../kernels/scratch-planes';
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

export const shifted = (region: Region, by: Shift, gain = 1): Region => ({
  ...region,
  ...plus(region, by, gain),
});

export const shiftedBounds = ({ left, top, right, bottom }: Bounds, { x, y }: Shift): Bounds => ({
  left: left + x,
  top: top + y,
  right: right + x,
  bottom: bottom + y,
});

export const median = (values: ArrayLike<number>): number =>
  values.length ? new Float32Array(values).sort()[values.length >> 1] : 0;

const MEDIAN_SAMPLES = 400;

/** The median flow, in frame pixels, of the cells where `score` is positive; null if there are none. */
export function medianFlow({ region, u, v }: Flow, score: Float32Array): Shift | null {
  const cells: number[] = [];
  for (let i = 0; i < score.length; i++) if (score[i] > 0) cells.push(i);
  if (cells.length === 0) return null;
  const some = cells.filter((_, i) => i % Math.ceil(cells.length / MEDIAN_SAMPLES) === 0);
  return { x: median(some.map((i) => u[i])) * region.stepX, y: median(some.map((i) => v[i])) * region.stepY };
}

/** The flow of cells that all move by so many frame pixels. */
export const uniformFlow = (region: Region, { x, y }: Shift): Flow => ({
  region,
  u: floats(region.width * region.height).fill(x / region.stepX),
  v: floats(region.width * region.height).fill(y / region.stepY),
});
