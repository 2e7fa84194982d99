import { InputError } from '../input-error';
import { blockOf, roundUp, rowsOf, times, type Block } from './block';
import type { Edge, Graph } from './graph';
import { principalComponents } from './principal-components';

export interface NeighbourOptions {
  /** Principal components in which to measure distance: 50 unless given. */
  readonly components?: number;
  /** How many nearest rows each row is joined to: 15 unless given. */
  readonly neighbors?: number;
}

/** Points compared with as many others at a time. */
const TILE = 256;
/** More than the relative error of a single-precision inner product. */
const ROUNDING = 1e-4;

/** For each point, its `count` nearest others, laid end to end. Exact: every pair is looked at. */
function nearest(points: Block, count: number): Int32Array {
  const { rows: n, columns: width, data } = points;
  const found = new Int32Array(n * count);
  const distances = new Float64Array(n * count).fill(Infinity);
  /** For each point, the squared distance of the last of its nearest so far. */
  const reach = new Float64Array(n).fill(Infinity);
  const offer = (point: number, other: number, distance: number): void => {
    if (distance >= reach[point]) return;
    let place = (point + 1) * count - 1;
    for (; place > point * count && distances[place - 1] > distance; place--) {
      distances[place] = distances[place - 1];
      found[place] = found[place - 1];
    }
    distances[place] = distance;
    found[place] = other;
    reach[point] = distances[(point + 1) * count - 1];
  };
  const compare = (a: number, b: number): void => {
    let distance = 0;
    for (let i = 0; i < width; i++) distance += (data[a * width + i] - data[b * width + i]) ** 2;
    offer(a, b, distance);
    offer(b, a, distance);
  };

  // Inner products give a floor under each distance, and only a pair that it cannot rule out is measured.
  const squares = Float64Array.from({ length: n }, (_, point) =>
    rowsOf(points, point, 1).data.reduce((sum, value) => sum + value * value * (1 - ROUNDING), 0),
  );
  for (let left = 0; left < n; left += TILE) {
    const size = Math.min(TILE, n - left);
    const tile = blockOf(width, roundUp(size), (i, j) => (j < size ? data[(left + j) * width + i] : 0));
    const products = times(rowsOf(points, 0, left + size), tile).data;
    for (let a = 0; a < left + size; a++) {
      const start = a * tile.columns - left;
      for (let b = Math.max(left, a + 1); b < left + size; b++) {
        const floor = squares[a] + squares[b] - 2 * products[start + b];
        if (floor < reach[a] || floor < reach[b]) compare(a, b);
      }
    }
  }
  return found;
}

/** A vertex for each row of features. Two are joined when either is among the other's nearest. */
export function neighbourGraph(
  features: readonly ArrayLike<number>[],
  { components = 50, neighbors = 15 }: NeighbourOptions = {},
): Graph {
  if (![components, neighbors].every((count) => Number.isInteger(count) && count > 0)) {
    throw new InputError('The numbers of components and neighbors must be whole and at least 1.');
  }
  if (features.length < 2 || features[0].length === 0) {
    throw new InputError('A graph needs at least two rows of features.');
  }
  features.forEach((row, index) => {
    if (row.length !== features[0].length || !Array.prototype.every.call(row, Number.isFinite)) {
      throw new InputError(`Row ${index} of the features is not ${features[0].length} finite numbers.`);
    }
  });
  const count = Math.min(neighbors, features.length - 1);
  const found = nearest(principalComponents(features, components), count);
  const edges = Array.from(found, (other, i): Edge => [Math.floor(i / count), other]);
  return { vertexCount: features.length, edges };
}
