import { Matrix, solve } from 'ml-matrix';
import type { Flow } from './flow';

const TERMS = 6;
const FIT_SAMPLES = 300;
const FIT_ROUNDS = 4;

/** The flow of the background: a robust quadratic fit to the flow at the given cells, carried to every cell. */
export function cameraFlow(flow: Flow, background: Int32Array): Flow {
  const { width, height } = flow.region;
  const stride = Math.max(1, background.length / FIT_SAMPLES);
  const cells: number[] = [];
  for (let i = 0; i < background.length; i += stride) cells.push(background[Math.floor(i)]);
  const terms = cells.map((cell) => {
    const x = (cell % width) / width - 0.5;
    const y = Math.floor(cell / width) / height - 0.5;
    return [1, x, y, x * x, x * y, y * y];
  });
  const [a, b] = robustFit(
    terms,
    cells.map((cell) => flow.u[cell]),
    cells.map((cell) => flow.v[cell]),
  );
  const evaluate = (c: number[]): Float32Array => {
    const plane = new Float32Array(width * height);
    for (let row = 0; row < height; row++) {
      const y = row / height - 0.5;
      const constant = c[0] + y * (c[2] + y * c[5]);
      const slope = c[1] + y * c[4];
      for (let column = 0; column < width; column++) {
        const x = column / width - 0.5;
        plane[row * width + column] = constant + x * (slope + x * c[3]);
      }
    }
    return plane;
  };
  return { region: flow.region, u: evaluate(a), v: evaluate(b) };
}

export const median = (values: ArrayLike<number>): number =>
  values.length ? new Float32Array(values).sort()[values.length >> 1] : 0;

/** Iteratively reweighted least squares with Cauchy weights, starting from the median shift. */
function robustFit(terms: number[][], u: number[], v: number[]): number[][] {
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, k) => sum + value * b[k], 0);
  let fit = [u, v].map((values) => [median(values), 0, 0, 0, 0, 0]);
  for (let round = 0; round < FIT_ROUNDS; round++) {
    const errors = terms.map((row, i) => (dot(row, fit[0]) - u[i]) ** 2 + (dot(row, fit[1]) - v[i]) ** 2);
    const scale = median(errors) + 0.01;
    const normal = Matrix.eye(TERMS, TERMS, 0.01).to2DArray();
    const sums = Matrix.zeros(TERMS, 2).to2DArray();
    terms.forEach((row, i) => {
      const weight = 1 / (1 + errors[i] / scale);
      for (let j = 0; j < TERMS; j++) {
        for (let k = 0; k < TERMS; k++) normal[j][k] += weight * row[j] * row[k];
        sums[j][0] += weight * row[j] * u[i];
        sums[j][1] += weight * row[j] * v[i];
      }
    });
    fit = solve(normal, sums).transpose().to2DArray();
  }
  return fit;
}
