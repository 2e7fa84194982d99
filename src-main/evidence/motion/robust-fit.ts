import { Matrix, solve } from 'ml-matrix';
import type { Flow } from './flow';

const FIT_SAMPLES = 300;
const FIT_ROUNDS = 4;

export const median = (values: ArrayLike<number>): number =>
  values.length ? new Float32Array(values).sort()[values.length >> 1] : 0;

/** Iteratively reweighted least squares with Cauchy weights, starting from the median shift. */
function robustFit(terms: number[][], u: number[], v: number[], count: number): number[][] {
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);
  let fit = [u, v].map((values) =>
    Array.from({ length: count }, (_, term) => (term === 0 ? median(values) : 0)),
  );
  for (let round = 0; round < FIT_ROUNDS; round++) {
    const errors = terms.map((row, i) => (dot(row, fit[0]) - u[i]) ** 2 + (dot(row, fit[1]) - v[i]) ** 2);
    const scale = median(errors) + 0.01;
    const normal = Matrix.eye(count, count, 0.01).to2DArray();
    const sums = Matrix.zeros(count, 2).to2DArray();
    terms.forEach((row, i) => {
      const weight = 1 / (1 + errors[i] / scale);
      for (let j = 0; j < count; j++) {
        for (let k = 0; k < count; k++) normal[j][k] += weight * row[j] * row[k];
        sums[j][0] += weight * row[j] * u[i];
        sums[j][1] += weight * row[j] * v[i];
      }
    });
    fit = solve(normal, sums).transpose().to2DArray();
  }
  return fit;
}

/**
 * The coefficients of u and of v that fit the flow at the given cells, outliers aside. `termsAt` gets a place as
 * shares of the region from its middle, and its first term is 1.
 */
export function fitFlow(
  flow: Flow,
  among: Int32Array,
  termsAt: (x: number, y: number) => number[],
): number[][] {
  const { width, height } = flow.region;
  const stride = Math.max(1, among.length / FIT_SAMPLES);
  const cells: number[] = [];
  for (let i = 0; i < among.length; i += stride) cells.push(among[Math.floor(i)]);
  return robustFit(
    cells.map((cell) => termsAt((cell % width) / width - 0.5, Math.floor(cell / width) / height - 0.5)),
    cells.map((cell) => flow.u[cell]),
    cells.map((cell) => flow.v[cell]),
    termsAt(0, 0).length,
  );
}
