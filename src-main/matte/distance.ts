import type { Size } from '../geometry';

/**
 * For each pixel, the index of the nearest pixel that is not 0 in `seeds`, or -1 if there is none. Exact, by the
 * lower envelope of parabolas (Felzenszwalb and Huttenlocher, 2012).
 */
export function nearestSeeds(seeds: ArrayLike<number>, { width, height }: Size): Int32Array {
  const nearest = nearestRows(seeds, width, height);
  const [columns, rows] = [new Int32Array(width), new Int32Array(width)];
  const [heights, starts] = [new Float64Array(width), new Float64Array(width)];
  for (let y = 0, start = 0; y < height; y++, start += width) {
    let top = -1;
    for (let x = 0; x < width; x++) {
      const row = nearest[start + x];
      if (row < 0) continue;
      const lifted = (row - y) * (row - y) + x * x;
      let from = -Infinity;
      for (; top >= 0; top--) {
        from = (lifted - heights[top]) / (2 * (x - columns[top]));
        if (from > starts[top]) break;
      }
      top++;
      columns[top] = x;
      rows[top] = row;
      heights[top] = lifted;
      starts[top] = from;
    }
    for (let x = 0, k = 0; top >= 0 && x < width; x++) {
      while (k < top && starts[k + 1] < x) k++;
      nearest[start + x] = rows[k] * width + columns[k];
    }
  }
  return nearest;
}

/** For each pixel, the row of the nearest seed in its own column, or -1. */
function nearestRows(seeds: ArrayLike<number>, width: number, height: number): Int32Array {
  const rows = new Int32Array(width * height);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) rows[i] = seeds[i] ? y : y > 0 ? rows[i - width] : -1;
  }
  for (let y = height - 2; y >= 0; y--) {
    for (let i = y * width; i < (y + 1) * width; i++) {
      const below = rows[i + width];
      if (below > y && (rows[i] < 0 || below - y < y - rows[i])) rows[i] = below;
    }
  }
  return rows;
}

export function squaredDistance(a: number, b: number, width: number): number {
  return ((a % width) - (b % width)) ** 2 + (Math.floor(a / width) - Math.floor(b / width)) ** 2;
}
