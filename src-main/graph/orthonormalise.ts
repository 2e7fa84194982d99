import { blockOf, times, transposeTimes, type Block } from './block';

/** The least shift that outweighs the rounding of a single-precision Gram matrix, as a share of its diagonal. */
const LEAST_SHIFT = 1e-6;
/** A pass that magnifies no column by more than this leaves them orthonormal to about five digits. */
const SAFE_GROWTH = 10;
const MOST_PASSES = 8;

/** The inverse of R, where R'R is `gram` with its diagonal raised by the share `shift`; null if there is none. */
function inverseCholesky({ columns: size, data: gram }: Block, shift: number): Block | null {
  const dot = (a: Float64Array, b: Float64Array, from: number, to: number): number => {
    let sum = 0;
    for (let i = from; i < to; i++) sum += a[i] * b[i];
    return sum;
  };
  const square = (): Float64Array[] => Array.from({ length: size }, () => new Float64Array(size));
  const [lower, inverse] = [square(), square()];
  for (let i = 0; i < size; i++) {
    const row = lower[i];
    for (let j = 0; j < i; j++) row[j] = (gram[i * size + j] - dot(row, lower[j], 0, j)) / lower[j][j];
    const diagonal = gram[i * size + i];
    const pivot = diagonal * (1 + shift) - dot(row, row, 0, i);
    if (!(pivot > (diagonal * LEAST_SHIFT) / 2)) return null;
    row[i] = Math.sqrt(pivot);
    inverse[i][i] = 1 / row[i];
    for (let j = 0; j < i; j++) inverse[j][i] = -dot(row, inverse[j], j, i) / row[i];
  }
  return blockOf(size, size, (row, column) => inverse[row][column]);
}

/** Orthonormal columns with the same span, by Cholesky QR: shifted and repeated where they nearly coincide. */
export function orthonormalise(x: Block): Block {
  const size = x.columns;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const gram = transposeTimes(x, x);
    let factor = inverseCholesky(gram, 0);
    for (let shift = LEAST_SHIFT; !factor && shift < 1; shift *= 10) factor = inverseCholesky(gram, shift);
    if (!factor) break;
    x = times(x, factor);
    const lengthOf = (column: number): number => Math.sqrt(gram.data[column * (size + 1)]);
    if (factor.data.every((entry, i) => Math.abs(entry) * lengthOf(Math.floor(i / size)) < SAFE_GROWTH))
      return x;
  }
  throw new Error('The columns are not independent.');
}
