// The model with an offset, where only a few points have labels. There Algorithm 1 hardly moves, since all the
// unobserved latents only echo f. So g is integrated out, and the chain runs on the observed latents alone (Holmes and
// Held, 2006). Draws of g follow from draws of its prior by Matheron's rule.
import { filled, kernel, written } from '../kernels/kernel';
import type { Random } from './random';

/** Label j is the sign of the latent offsets[j] + (row j of the design) g + N(0, 1). */
export interface FewLabels {
  readonly signs: Int8Array;
  readonly offsets: Float32Array;
  /** As (mode, label). */
  readonly design: Float32Array;
}

export interface FewLabelsOptions {
  readonly chains: number;
  /** A chain's sweeps, burn-in included. */
  readonly iterations: number;
  readonly burnIn: number;
  /** How many draws of g to return. */
  readonly keep: number;
}

export interface FewLabelsPosterior {
  /** The mean of g over all sweeps after burn-in, which is far steadier than that of the kept draws. */
  readonly mean: Float32Array;
  /** Draws of g, laid end to end, and the draws of the prior from which they were made. */
  readonly draws: Float32Array;
  readonly priorDraws: Float32Array;
  /** For each chain, the latents less their offsets at evenly spaced sweeps after burn-in. */
  readonly latents: readonly (readonly Float32Array[])[];
}

const MOST_KEPT_SWEEPS = 200;

/** A matrix that is read row by row, or column by column to give its transpose. */
interface Matrix {
  readonly data: Float32Array;
  readonly rows: number;
  readonly transposed?: boolean;
}

/** a times b, whose rows are `columns` long: a multiple of 4. */
function product({ data, rows, transposed }: Matrix, b: Float32Array, columns: number): Float32Array {
  const [inner, result] = [data.length / rows, new Float32Array(rows * columns)];
  const strides = transposed ? [1, rows] : [inner, 1];
  kernel('multiply', data, ...strides, b, filled(result), rows, inner, columns);
  return result;
}

function transposed(data: Float32Array, rows: number): Float32Array {
  const [columns, result] = [data.length / rows, new Float32Array(data.length)];
  for (let row = 0, i = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) result[column * rows + row] = data[i++];
  return result;
}

/** The inverse of the latents' covariance, A'A + I. */
function precisionOf(scaled: Float32Array, width: number): Float32Array {
  const system = new Float32Array(2 * width * width);
  system.set(product({ data: scaled, rows: width, transposed: true }, scaled, width));
  for (let j = 0; j < width; j++) {
    system[j * width + j] += 1;
    system[(width + j) * width + j] = 1;
  }
  kernel('solveSymmetric', written(system), width, width);
  return system.subarray(width * width);
}

/** Draws each latent in turn, given the others and its label. `pull` is the precision times the latents. */
function sweep(
  { signs, offsets }: FewLabels,
  precision: Float32Array,
  latents: Float64Array,
  pull: Float64Array,
  random: Random,
): void {
  const width = latents.length;
  for (let j = 0; j < signs.length; j++) {
    const variance = 1 / precision[j * width + j];
    const [mean, deviation] = [latents[j] - pull[j] * variance, Math.sqrt(variance)];
    const draw =
      mean + signs[j] * deviation * random.normalAbove((-signs[j] * (offsets[j] + mean)) / deviation);
    const change = draw - latents[j];
    latents[j] = draw;
    for (let i = 0, at = j * width; i < width; i++) pull[i] += change * precision[at + i];
  }
}

/**
 * Samples g, whose coefficients are a priori independent normals with these standard deviations.
 *
 * @param onSweep is called after each sweep, and may throw to cancel the chains.
 */
export function sampleGivenFew(
  labels: FewLabels,
  deviations: Float64Array,
  { chains, iterations, burnIn, keep }: FewLabelsOptions,
  random: Random,
  onSweep?: () => void,
): FewLabelsPosterior {
  const [count, modes] = [labels.signs.length, deviations.length];
  // The kernels want rows in fours. A label's place that is left empty is a latent that says nothing.
  const width = (count + 3) & ~3;
  const scaled = new Float32Array(modes * width);
  for (let i = 0; i < modes; i++)
    for (let j = 0; j < count; j++) scaled[i * width + j] = deviations[i] * labels.design[i * count + j];
  const precision = precisionOf(scaled, width);

  const [mean, every] = [new Float64Array(width), Math.ceil((iterations - burnIn) / MOST_KEPT_SWEEPS)];
  const latents = Array.from({ length: chains }, () => {
    const [state, pull, kept] = [new Float64Array(width), new Float64Array(width), [] as Float32Array[]];
    for (let turn = -burnIn; turn < iterations - burnIn; turn++) {
      sweep(labels, precision, state, pull, random);
      onSweep?.();
      if (turn < 0) continue;
      for (let j = 0; j < count; j++) mean[j] += state[j] / (chains * (iterations - burnIn));
      if (turn % every === 0) kept.push(Float32Array.from(state));
    }
    return kept;
  });

  // A draw of the prior moves by what its own latents lack of the chain's. Row 0 stays at 0, and so gives the mean.
  const normals = (length: number): Float32Array => {
    const values = new Float32Array(length);
    random.truncatedNormals(values, new Int8Array(length));
    return values;
  };
  const [rows, all] = [(keep + 4) & ~3, latents.flat()];
  const [prior, noise] = [normals(rows * modes).fill(0, 0, modes), normals(rows * width).fill(0, 0, width)];
  const lacking = product({ data: prior, rows }, scaled, width).map((own, i) => {
    const row = Math.floor(i / width);
    return (row ? all[Math.floor((row * all.length) / rows)] : mean)[i % width] - own - noise[i];
  });
  const weights = transposed(product({ data: lacking, rows }, precision, width), rows);
  const moves = transposed(product({ data: scaled, rows: modes }, weights, rows), modes);
  for (let i = 0; i < moves.length; i++) {
    prior[i] *= deviations[i % modes];
    moves[i] = prior[i] + moves[i] * deviations[i % modes];
  }
  const [draws, priorDraws] = [moves, prior].map((own) => own.subarray(modes, (keep + 1) * modes));
  return { mean: moves.subarray(0, modes), draws, priorDraws, latents };
}
