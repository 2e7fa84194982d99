// Products of tall matrices, which are too large for ml-matrix. The small problems that they leave go to it.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { filled, kernel } from '../kernels/kernel';

/** A matrix, row by row. The right-hand side of a product has a multiple of 4 columns. */
export interface Block {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float32Array;
}

/** Eigenvalues, and a block that has their vectors as its first columns. */
export interface Eigenpairs {
  readonly values: Float64Array;
  readonly vectors: Block;
}

/** Rows multiplied at a time, so that they stay in the cache. */
const CHUNK = 256;

export const roundUp = (count: number, unit = 4): number => Math.ceil(count / unit) * unit;

export function blockOf(
  rows: number,
  columns: number,
  entry?: (row: number, column: number) => number,
): Block {
  const data = new Float32Array(rows * columns);
  for (let row = 0; entry && row < rows; row++) {
    for (let column = 0; column < columns; column++) data[row * columns + column] = entry(row, column);
  }
  return { rows, columns, data };
}

/** A view of `count` rows from `first` on, or of as many as there are. */
export function rowsOf({ rows, columns, data }: Block, first: number, count: number): Block {
  const end = Math.min(rows, first + count);
  return { rows: end - first, columns, data: data.subarray(first * columns, end * columns) };
}

/** Fixed, patternless entries for an iteration to start from, so that a result depends on its input alone. */
export function scrambled(row: number, column: number): number {
  let hash = Math.imul(row + 1, 0x9e3779b1) ^ Math.imul(column + 1, 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) / 2 ** 31;
}

/** ab. */
export function times(a: Block, b: Block): Block {
  const product = blockOf(a.rows, b.columns);
  for (let first = 0; first < a.rows; first += CHUNK) {
    const { rows, columns, data } = rowsOf(a, first, CHUNK);
    const target = filled(rowsOf(product, first, CHUNK).data);
    kernel('multiply', data, columns, 1, b.data, target, rows, columns, b.columns);
  }
  return product;
}

/** a'b. The chunks are summed in double precision, so the error does not grow with the rows. */
export function transposeTimes(a: Block, b: Block): Block {
  const product = blockOf(a.columns, b.columns);
  const { data: part } = product;
  const sum = new Float64Array(part.length);
  for (let first = 0; first < a.rows; first += CHUNK) {
    const [left, right] = [rowsOf(a, first, CHUNK), rowsOf(b, first, CHUNK)];
    kernel('multiply', left.data, 1, a.columns, right.data, filled(part), a.columns, left.rows, b.columns);
    for (let i = 0; i < sum.length; i++) sum[i] += part[i];
  }
  part.set(sum);
  return product;
}

/** All eigenpairs of a symmetric matrix, ascending. */
export function decompose(matrix: Matrix): Eigenpairs {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  const size = matrix.rows;
  return {
    values: Float64Array.from(realEigenvalues),
    vectors: blockOf(size, roundUp(size), (row, i) => (i < size ? eigenvectorMatrix.get(row, i) : 0)),
  };
}

/** The Rayleigh-Ritz step: the best eigenvectors of M, ascending, in the span of an orthonormal x. */
export function ritzVectors(x: Block, mx: Block): Block {
  const small = Matrix.from1DArray(x.columns, x.columns, transposeTimes(x, mx).data);
  return times(x, decompose(small.add(small.transpose())).vectors);
}
