import { unsetFloats } from '../../kernels/scratch-planes';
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

/** The upper median, by Hoare's selection, which reorders the values. 0 if there are none. */
export function median(values: Float32Array): number {
  const middle = values.length >> 1;
  for (let low = 0, high = values.length - 1; low < high;) {
    const pivot = values[middle];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < middle) low = i;
    if (i > middle) high = j;
  }
  return values[middle] ?? 0;
}

const MEDIAN_SAMPLES = 400;

/** Up to `most` of the cells where a plane is positive, evenly spread. */
function somePositive(plane: Float32Array, most: number): Int32Array {
  let count = 0;
  for (let i = 0; i < plane.length; i++) if (plane[i] > 0) count++;
  const stride = Math.ceil(count / most) || 1;
  const cells = new Int32Array(Math.ceil(count / stride));
  for (let i = 0, found = 0, skipped = 0; found < cells.length; i++) {
    if (!(plane[i] > 0) || skipped-- > 0) continue;
    cells[found++] = i;
    skipped = stride - 1;
  }
  return cells;
}

/** The median flow, in frame pixels, of the cells where `score` is positive; null if there are none. */
export function medianFlow({ region, u, v }: Flow, score: Float32Array): Shift | null {
  const cells = somePositive(score, MEDIAN_SAMPLES);
  if (cells.length === 0) return null;
  return { x: median(gathered(u, cells)) * region.stepX, y: median(gathered(v, cells)) * region.stepY };
}

/** The flow of cells that all move by so many frame pixels. */
export const uniformFlow = (region: Region, { x, y }: Shift): Flow => ({
  region,
  u: unsetFloats(region.width * region.height).fill(x / region.stepX),
  v: unsetFloats(region.width * region.height).fill(y / region.stepY),
});
