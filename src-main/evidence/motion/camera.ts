import { unsetFloats } from '../../kernels/scratch-planes';
import { Matrix, solve } from 'ml-matrix';
import { scaled } from '../image/filters';
import type { Size } from '../image/region';
import type { Flow } from './flow';
import { median } from './shift';

const FIT_SAMPLES = 250;
const FIT_ROUNDS = 4;

/** Cells as rows of 1, x, y, u, v, where x and y are shares of the region from its middle. */
function backgroundCells({ region: { width, height }, u, v }: Flow, score: Float32Array): Float32Array {
  const stride = Math.ceil(score.length / FIT_SAMPLES) | 1;
  const rows = unsetFloats(5 * FIT_SAMPLES);
  let at = 0;
  for (let i = 0; i < score.length; i += stride) {
    if (score[i] >= 0) continue;
    rows[at++] = 1;
    rows[at++] = (i % width) / width - 0.5;
    rows[at++] = Math.floor(i / width) / height - 0.5;
    rows[at++] = u[i];
    rows[at++] = v[i];
  }
  return rows.subarray(0, at);
}

function columnOf(rows: Float32Array, column: number): Float32Array {
  const values = unsetFloats(rows.length / 5);
  for (let i = 0; i < values.length; i++) values[i] = rows[5 * i + column];
  return values;
}

/** Each cell's squared distance from a fit, which is u's three coefficients, then v's. */
function errorsOf(rows: Float32Array, fit: Float64Array): Float32Array {
  const errors = unsetFloats(rows.length / 5);
  for (let i = 0, at = 0; i < errors.length; i++, at += 5) {
    const across = fit[0] + fit[1] * rows[at + 1] + fit[2] * rows[at + 2] - rows[at + 3];
    const down = fit[3] + fit[4] * rows[at + 1] + fit[5] * rows[at + 2] - rows[at + 4];
    errors[i] = across * across + down * down;
  }
  return errors;
}

/** The products of the first three columns with all five, under Cauchy weights. */
function weightedSums(rows: Float32Array, errors: Float32Array, scale: number): Float64Array {
  const sums = new Float64Array(15);
  for (let i = 0; i < errors.length; i++) {
    const weight = 1 / (1 + errors[i] / scale);
    for (let j = 0; j < 3; j++)
      for (let k = 0; k < 5; k++) sums[5 * j + k] += weight * rows[5 * i + j] * rows[5 * i + k];
  }
  return sums;
}

/** One round of reweighted least squares. */
function refit(rows: Float32Array, fit: Float64Array): Float64Array {
  const errors = errorsOf(rows, fit);
  const both = Matrix.from1DArray(3, 5, weightedSums(rows, errors, median(scaled(errors, 1)) + 0.01));
  const solution = solve(both.subMatrix(0, 2, 0, 2).add(Matrix.eye(3, 3, 0.01)), both.subMatrix(0, 2, 3, 4));
  return Float64Array.from(solution.transpose().to1DArray());
}

function affinePlane({ width, height }: Size, fit: Float64Array): Float32Array {
  const plane = unsetFloats(width * height);
  const slope = fit[1] / width;
  for (let row = 0, i = 0; row < height; row++) {
    const start = fit[0] + fit[2] * (row / height - 0.5) - fit[1] / 2;
    for (let column = 0; column < width; column++) plane[i++] = start + slope * column;
  }
  return plane;
}

/** The flow of the background: a robust affine fit to the cells where `score` is negative, from their median. */
export function cameraFlow(flow: Flow, score: Float32Array): Flow {
  const { region } = flow;
  const rows = backgroundCells(flow, score);
  const [u, v] = [3, 4].map((column) => median(columnOf(rows, column)));
  let fit: Float64Array = Float64Array.of(u, 0, 0, v, 0, 0);
  for (let round = 0; round < FIT_ROUNDS; round++) fit = refit(rows, fit);
  return { region, u: affinePlane(region, fit), v: affinePlane(region, fit.subarray(3)) };
}
