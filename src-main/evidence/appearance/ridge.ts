// Ridge regression from a cell's features to whose cell it is.
import { floats } from '../../kernels/scratch-planes';
import { kernel, written } from '../../kernels/kernel';
import { infer } from '../../networks/infer';
import { strided } from '../features/close-up';
import { DETAIL_DEPTH, EMBEDDING_DEPTH, type Features } from '../features/features';
import { addScaled, scaled, sumOf } from '../image/filters';
import { cellCount } from '../image/region';
import { resampleField } from '../image/resample';

/** The embedding, the detail, and a constant. */
const DEPTH = EMBEDDING_DEPTH + DETAIL_DEPTH + 1;
/** Brings the embedding's components to a standard deviation near 1. */
const EMBEDDING_GAIN = Math.sqrt(EMBEDDING_DEPTH);
const PENALTY = 0.04;

/** The regression's inputs for each cell of stride 8. */
export function regressors({ region, embedding, detail }: Features): Float32Array {
  const { width, height } = strided(region, 8);
  const rows = floats(width * height * DEPTH).fill(1);
  for (let cell = 0; cell < width * height; cell++) {
    const fine = (Math.floor(cell / width) * 4 * width + (cell % width) * 2) * DETAIL_DEPTH;
    for (let k = 0; k < EMBEDDING_DEPTH; k++)
      rows[cell * DEPTH + k] = EMBEDDING_GAIN * embedding[cell * EMBEDDING_DEPTH + k];
    for (let k = 0; k < DETAIL_DEPTH; k++) rows[cell * DEPTH + EMBEDDING_DEPTH + k] = detail[fine + k];
  }
  return rows;
}

/** The weighted Gram matrix, then a row of moments for each target. Those of several frames may be averaged. */
export async function normalEquations(
  rows: Float32Array,
  weights: Float32Array,
  targets: readonly Float32Array[],
): Promise<Float32Array> {
  const [count, width] = [weights.length, DEPTH + targets.length];
  const left = floats(count * width);
  for (let cell = 0; cell < count; cell++) {
    for (let k = 0; k < DEPTH; k++) left[cell * width + k] = weights[cell] * rows[cell * DEPTH + k];
    for (let k = DEPTH; k < width; k++) left[cell * width + k] = weights[cell] * targets[k - DEPTH][cell];
  }
  const right = { data: rows, dims: [count, DEPTH] };
  return (await infer('gram', { left: { data: left, dims: [count, width] }, right })).product.data;
}

/** The normal equations for telling two sides apart, each with half of the weight, however few its cells. */
export function balancedEquations(
  rows: Float32Array,
  inside: Float32Array,
  outside: Float32Array,
): Promise<Float32Array> {
  const [own, other] = [inside, outside].map((side) => scaled(side, 0.5 / (sumOf(side) + 1e-3)));
  const weights = addScaled(own, other, 1);
  return normalEquations(rows, weights, [weights.map((weight, i) => weight && (own[i] - other[i]) / weight)]);
}

/** The coefficients for each target. */
export function solveRidge(equations: Float32Array): Float32Array[] {
  const [solved, targets] = [scaled(equations, 1), equations.length / DEPTH - DEPTH];
  for (let j = 0; j < DEPTH; j++) solved[j * DEPTH + j] += PENALTY;
  kernel('solveSymmetric', written(solved), DEPTH, targets);
  return Array.from({ length: targets }, (_, k) =>
    solved.slice((DEPTH + k) * DEPTH, (DEPTH + k + 1) * DEPTH),
  );
}

function products(rows: Float32Array, weights: Float32Array, gain: number, into: Float32Array): Float32Array {
  kernel(
    'rowProducts',
    rows,
    weights.map((weight) => gain * weight),
    weights.length,
    written(into),
    into.length,
  );
  return into;
}

/** The regression's value at each cell of stride 4. */
export function regress({ region, embedding, detail }: Features, coefficients: Float32Array): Float32Array {
  const coarse = strided(region, 8);
  const data = floats(cellCount(coarse)).fill(coefficients[DEPTH - 1]);
  products(embedding, coefficients.subarray(0, EMBEDDING_DEPTH), EMBEDDING_GAIN, data);
  const fine = resampleField({ region: coarse, data }, strided(region, 4));
  return products(detail, coefficients.subarray(EMBEDDING_DEPTH, DEPTH - 1), 1, fine);
}
