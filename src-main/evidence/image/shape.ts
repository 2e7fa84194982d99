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

/** Counts the cells above a level in each column and each row. */
function project(data: ArrayLike<number>, level: number, columns: Int32Array, rows: Int32Array): void {
  for (let row = 0, cell = 0; row < rows.length; row++) {
    for (let column = 0; column < columns.length; column++) {
      if (data[cell++] <= level) continue;
      columns[column]++;
      rows[row]++;
    }
  }
}

/** Null where the score is nowhere above `level`. */
export function shapeOf(
  { region, data }: { region: Region; data: ArrayLike<number> },
  level = 0,
): Shape | null {
  const { width, height, stepX, stepY } = region;
  const columns = new Int32Array(width);
  const rows = new Int32Array(height);
  project(data, level, columns, rows);
  const across = moments(columns);
  const down = moments(rows);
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

function moments(histogram: Int32Array): Record<'count' | 'mean' | 'spread' | 'start' | 'end', number> {
  let [count, sum, squares, start, end] = [0, 0, 0, histogram.length, 0];
  histogram.forEach((cells, i) => {
    if (cells === 0) return;
    count += cells;
    sum += cells * (i + 0.5);
    squares += cells * ((i + 0.5) ** 2 + 1 / 12);
    start = Math.min(start, i);
    end = i + 1;
  });
  const mean = sum / count;
  return { count, mean, spread: Math.sqrt(squares / count - mean * mean), start, end };
}
