// Chebyshev-filtered subspace iteration. It moves a whole block of vectors at once, so it finds every copy of
// a repeated eigenvalue, where Lanczos iteration from one vector finds one.
import { blockOf, decompose, ritzVectors, roundUp, scrambled, type Block, type Eigenpairs } from './block';
import type { Adjacency } from './graph';
import { denseLaplacian, PANEL, sparseLaplacian } from './laplacian';
import { orthonormalise } from './orthonormalise';

export interface Spectrum extends Eigenpairs {
  /** False if the iteration ran out of rounds, so that the pairs are rough. */
  readonly converged: boolean;
}

/** Vectors iterated for each one wanted: the spare ones open the gap that the filter needs. */
const SPARE = 1.2;
/** The largest |Lu - lambda u| accepted, as a share of the highest eigenvalue wanted. */
const TOLERANCE = 2e-3;
/** The residual that rounding to single precision leaves, as a share of the bound on all eigenvalues. */
const ROUNDING = 3e-7;
/** By how many nats a round favours eigenvalue 0. Until the vectors are sorted, more would drown the rest. */
const FIRST_GROWTH = 8;
const GROWTH = 14;
/** The least ratio of the filter's cut to the highest eigenvalue wanted, which may repeat beyond the block. */
const LEAST_GAP = 1.05;
/** Rounds that skip the Rayleigh-Ritz step, since they only serve to place the cut. */
const ROUGH_ROUNDS = 2;
const MOST_DEGREE = 5000;
const MOST_ROUNDS = 40;

const blockSize = (count: number): number => roundUp(count * SPARE + PANEL / 2, PANEL);

/** Whether finding all of a graph's eigenpairs is no slower than iterating for `count` of them. */
export const isDenseProblem = (vertexCount: number, count: number): boolean =>
  vertexCount <= 2 * blockSize(count);

/** For each column of x, its Rayleigh quotient, and the length of its residual. */
function assess({ rows, columns, data: x }: Block, { data: lx }: Block): [Float64Array, Float64Array] {
  const [values, squares] = [new Float64Array(columns), new Float64Array(columns)];
  for (let row = 0, i = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, i++) {
      values[column] += x[i] * lx[i];
      squares[column] += lx[i] * lx[i];
    }
  }
  return [values, squares.map((square, column) => Math.sqrt(Math.max(0, square - values[column] ** 2)))];
}

function iterate(adjacency: Adjacency, count: number): Spectrum {
  const laplacian = sparseLaplacian(adjacency);
  let vectors = blockOf(adjacency.vertexCount, blockSize(count), (row, i) => (i ? scrambled(row, i) : 1));
  let cut = laplacian.meanEigenvalue;
  for (let round = 1; ; round++) {
    const top = Math.max(1.01, 2 * cut);
    const growthPerDegree = Math.acosh((top + cut) / (top - cut));
    const degree = Math.ceil((round === 1 ? FIRST_GROWTH : GROWTH) / growthPerDegree);
    vectors = orthonormalise(laplacian.filter(vectors, Math.min(degree, MOST_DEGREE), cut, top));
    if (round > ROUGH_ROUNDS) vectors = ritzVectors(vectors, laplacian.times(vectors));

    const [values, residuals] = assess(vectors, laplacian.times(vectors));
    const highest = values[count - 1];
    const small = (residual: number): boolean => residual <= TOLERANCE * highest + ROUNDING;
    const converged = round > ROUGH_ROUNDS && residuals.subarray(0, count).every(small);
    if (converged || round === MOST_ROUNDS) {
      return { values: values.map((value) => value * laplacian.scale), vectors, converged };
    }
    cut = Math.max(...values, LEAST_GAP * highest, ROUNDING);
  }
}

/** The `count` lowest eigenpairs of the graph's Laplacian, ascending. */
export function lowestEigenpairs(adjacency: Adjacency, count: number): Spectrum {
  const spectrum = isDenseProblem(adjacency.vertexCount, count)
    ? { ...decompose(denseLaplacian(adjacency)), converged: true }
    : iterate(adjacency, count);
  // The prior adds only 1/n^2 to the first eigenvalue, so its rounding error would matter.
  const values = spectrum.values.slice(0, count).map((value, i) => (i === 0 ? 0 : Math.max(0, value)));
  return { ...spectrum, values: values.sort() };
}
