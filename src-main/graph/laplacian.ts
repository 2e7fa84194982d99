import { Matrix } from 'ml-matrix';
import { blockOf, type Block } from './block';
import type { Adjacency } from './graph';
import { workspace } from './workspace';

/** L = D - A, divided by `scale` so that its eigenvalues lie in [0, 1]. */
export interface SparseLaplacian {
  readonly scale: number;
  readonly meanEigenvalue: number;
  times(x: Block): Block;
  /** T(L) x, for the Chebyshev polynomial of this degree that stays within 1 on [cut, top] and grows below. */
  filter(x: Block, degree: number, cut: number, top: number): Block;
}

/** Columns that the kernel takes at a time. A block has a multiple of this many. */
export const PANEL = 16;
const BOUND_STEPS = 20;

export function denseLaplacian({ vertexCount, offsets, neighbours, weights }: Adjacency): Matrix {
  const matrix = new Matrix(vertexCount, vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      matrix.set(vertex, neighbours[edge], -weights[edge]);
      matrix.set(vertex, vertex, matrix.get(vertex, vertex) + weights[edge]);
    }
  }
  return matrix;
}

/**
 * No eigenvalue of L exceeds the greatest of D + A, nor that the greatest ratio of (D + A)v to any positive v.
 * Power iteration tightens the ratio.
 */
function eigenvalueBound({ vertexCount, offsets, neighbours, weights }: Adjacency): number {
  let v = new Float64Array(vertexCount).fill(1);
  let bound = Infinity;
  for (let step = 0; step < BOUND_STEPS; step++) {
    const image = v.map((own, vertex) => {
      let sum = 0;
      for (let i = offsets[vertex]; i < offsets[vertex + 1]; i++)
        sum += weights[i] * (own + v[neighbours[i]]);
      return sum;
    });
    bound = image.reduce((most, value, vertex) => Math.max(most, value / v[vertex]), 0);
    v = image.map((value) => Math.max(value / bound, 1e-100));
  }
  return bound;
}

function copyPanel(
  from: Float32Array,
  fromStride: number,
  to: Float32Array,
  toStride: number,
  rows: number,
): void {
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < PANEL; i++) to[row * toStride + i] = from[row * fromStride + i];
  }
}

export function sparseLaplacian(adjacency: Adjacency): SparseLaplacian {
  const { vertexCount: n, offsets, neighbours } = adjacency;
  const scale = eigenvalueBound(adjacency);
  const weights = adjacency.weights.map((weight) => weight / scale);
  const { kernels, arrays } = workspace(n + 1, weights.length, weights.length, ...Array(3).fill(n * PANEL));
  const [offsetsAt, neighboursAt, weightsAt] = arrays.map((array) => array.byteOffset);
  new Int32Array(arrays[0].buffer, offsetsAt).set(offsets);
  new Int32Array(arrays[1].buffer, neighboursAt).set(neighbours);
  arrays[2].set(weights);
  const step = arrays[3];
  let [current, next] = arrays.slice(4);

  const recur = (cut: number, gain: number): void => {
    const panels = [current.byteOffset, step.byteOffset, next.byteOffset];
    kernels.recur(offsetsAt, neighboursAt, weightsAt, n, ...panels, cut, gain);
    [current, next] = [next, current];
  };
  const byPanels = ({ columns, data }: Block, compute: () => Float32Array): Block => {
    const result = blockOf(n, columns);
    for (let first = 0; first < columns; first += PANEL) {
      copyPanel(data.subarray(first), columns, current, PANEL, n);
      step.fill(0);
      copyPanel(compute(), PANEL, result.data.subarray(first), columns, n);
    }
    return result;
  };

  return {
    scale,
    meanEigenvalue: weights.reduce((sum, weight) => sum + weight, 0) / n,
    times: (x) =>
      byPanels(x, () => {
        recur(0, -1);
        return step;
      }),
    // The recurrence runs on differences of successive terms, which stays accurate when `cut` is tiny.
    filter: (x, degree, cut, top) =>
      byPanels(x, () => {
        for (let i = 0; i < degree; i++) recur(cut, (i === 0 ? 2 : 4) / (top - cut));
        return current;
      }),
  };
}
