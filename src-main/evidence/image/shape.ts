import { filled, kernel } from '../../kernels/kernel';
import { unsetArray } from '../../kernels/scratch-planes';
import type { Bounds, Region } from './region';

/** Where a score is positive, in frame pixels. */
export interface Shape {
  readonly area: number;
  readonly x: number;
  readonly y: number;
  /** Standard deviations about the centre. */
  readonly spreadX: number;
  readonly spreadY: number;
  readonly bounds: Bounds;
}

/** Null where the score is nowhere above `level`. */
export function shapeOf(
  { region, data }: { region: Region; data: ArrayLike<number> },
  level = 0,
): Shape | null {
  const { width, height, stepX, stepY } = region;
  const counts = unsetArray(Int32Array, width + height);
  const plane = data instanceof Float32Array ? data : new Float32Array(data);
  kernel('countAbove', plane, width, height, level, filled(counts));
  const across = moments(counts, 0, width);
  const down = moments(counts, width, height);
  if (across.count === 0) return null;
  return {
    area: across.count * stepX * stepY,
    x: region.x + across.mean * stepX,
    y: region.y + down.mean * stepY,
    spreadX: across.spread * stepX,
    spreadY: down.spread * stepY,
    bounds: {
      left: region.x + across.start * stepX,
      right: region.x + across.end * stepX,
      top: region.y + down.start * stepY,
      bottom: region.y + down.end * stepY,
    },
  };
}

/** Of the histogram that takes up so many of the counts from `first` on. */
function moments(
  counts: ArrayLike<number>,
  first: number,
  length: number,
): Record<'count' | 'mean' | 'spread' | 'start' | 'end', number> {
  let count = 0,
    sum = 0,
    squares = 0,
    start = length,
    end = 0;
  for (let i = 0; i < length; i++) {
    const cells = counts[first + i];
    if (cells === 0) continue;
    count += cells;
    sum += cells * (i + 0.5);
    squares += cells * ((i + 0.5) * (i + 0.5) + 1 / 12);
    start = Math.min(start, i);
    end = i + 1;
  }
  const mean = sum / count;
  return { count, mean, spread: Math.sqrt(squares / count - mean * mean), start, end };
}
