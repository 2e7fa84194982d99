// Ridge regression from a cell's features to whose cell it is.
import { floats, unsetFloats } from '../../kernels/scratch-planes';
import { filled, kernel, written } from '../../kernels/kernel';
import { infer } from '../../networks/infer';
import { everyOtherCell, strided } from '../features/close-up';
import { DETAIL_DEPTH, EMBEDDING_DEPTH, EMBEDDING_GAIN, type Features } from '../features/features';
import { addScaled, gathered, scaled, sumOf } from '../image/filters';
import { cellCount } from '../image/region';
import { resampleField } from '../image/resample';

/** The embedding, the detail, and a constant. */
const DEPTH = EMBEDDING_DEPTH + DETAIL_DEPTH + 1;
const PENALTY = 0.04;

/** Features with the detail at stride 8 too, which is all that learning needs. */
export function thinned(features: Features): Features {
  const cells = everyOtherCell(strided(features.region, 4));
  return { ...features, detail: gathered(features.detail, cells, DETAIL_DEPTH) };
}

/** The regression's inputs for each cell of stride 8, from thinned features. */
export function regressors({ embedding, detail }: Features): Float32Array {
  const count = embedding.length / EMBEDDING_DEPTH;
  const rows = unsetFloats(count * DEPTH).fill(1);
  kernel(
    'placeRows',
    embedding,
    EMBEDDING_DEPTH,
    unsetFloats(count).fill(EMBEDDING_GAIN),
    count,
    written(rows),
    DEPTH,
    0,
  );
  kernel(
    'placeRows',
    detail,
    DETAIL_DEPTH,
    unsetFloats(count).fill(1),
    count,
    written(rows),
    DEPTH,
    EMBEDDING_DEPTH,
  );
  return rows;
}

/** The weighted Gram matrix, then a row of moments for each target. Those of several frames may be averaged. */
export async function normalEquations(
  rows: Float32Array,
  weights: Float32Array,
  targets: readonly Float32Array[],
): Promise<Float32Array> {
  const [count, width] = [weights.length, DEPTH + targets.length];
  const left = unsetFloats(count * width);
  kernel('placeRows', rows, DEPTH, weights, count, filled(left), width, 0);
  targets.forEach((target, k) =>
    kernel('placeRows', target, 1, weights, count, written(left), width, DEPTH + k),
  );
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
    solved.subarray((DEPTH + k) * DEPTH, (DEPTH + k + 1) * DEPTH),
  );
}

function products(rows: Float32Array, weights: Float32Array, gain: number, into: Float32Array): Float32Array {
  kernel('rowProducts', rows, scaled(weights, gain), weights.length, written(into), into.length);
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
