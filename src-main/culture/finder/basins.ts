// Cuts the foreground into objects: a watershed on the depth, which keeps two peaks apart where the pass is low.
import { cellsWhere } from '../../evidence/image/masks';
import type { Size } from '../../geometry';

/** Two peaks are two objects if the pass between them is under this share of the lower one. */
export const PASS = 0.72;
/** An object's depth, which is 1 in an example's middle, must reach this. */
const LEAST_PEAK = 0.3;

export interface Basins {
  /** For each cell of the grid, its basin counted from 1, or 0. */
  readonly labels: Int32Array;
  /** By basin: its greatest depth. */
  readonly peaks: readonly number[];
}

/** The cells whose log-odds are positive, by falling depth. A counting sort, since there may be a million. */
function deepestFirst(inside: Float32Array, depth: Float32Array): Int32Array {
  const cells = cellsWhere(inside.length, (cell) => inside[cell] > 0);
  const [starts, sorted] = [new Int32Array(1026), new Int32Array(cells.length)];
  const rank = (cell: number): number => Math.max(0, Math.min(1023, (1023 * (1 - depth[cell])) | 0));
  for (const cell of cells) starts[rank(cell) + 1]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  for (const cell of cells) sorted[starts[rank(cell)]++] = cell;
  return sorted;
}

/** A peak under `limb` is part of any higher one that it touches. */
export function basinsOf(
  inside: Float32Array,
  depth: Float32Array,
  { width, height }: Size,
  limb: number,
): Basins {
  const labels = new Int32Array(inside.length);
  // Basins are numbered as they appear, so the lower number has the higher peak.
  const [peaks, joinedTo] = [[0], [0]];
  const rootOf = (basin: number): number => {
    while (joinedTo[basin] !== basin) basin = joinedTo[basin] = joinedTo[joinedTo[basin]];
    return basin;
  };
  const cells = deepestFirst(inside, depth);
  for (const cell of cells) {
    const [x, y] = [cell % width, (cell / width) | 0];
    let deepest = -1;
    for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
      for (
        let next = row * width + Math.max(0, x - 1);
        next <= row * width + Math.min(width - 1, x + 1);
        next++
      ) {
        if (!labels[next]) continue;
        if (deepest >= 0 && labels[next] !== labels[deepest]) {
          const [one, other] = [rootOf(labels[next]), rootOf(labels[deepest])];
          const lower = Math.max(one, other);
          if (peaks[lower] < Math.max(LEAST_PEAK, limb) || depth[cell] > PASS * peaks[lower])
            joinedTo[lower] = Math.min(one, other);
        }
        if (deepest < 0 || depth[next] > depth[deepest]) deepest = next;
      }
    }
    if (deepest < 0) joinedTo.push(peaks.push(depth[cell]) - 1);
    labels[cell] = deepest < 0 ? peaks.length - 1 : labels[deepest];
  }
  for (const cell of cells) {
    const basin = rootOf(labels[cell]);
    labels[cell] = peaks[basin] < LEAST_PEAK ? 0 : basin;
  }
  return { labels, peaks };
}
