import type { Basis } from '../graph/basis';

/** The hyperparameters, under the paper's names. */
export interface Prior {
  /** The power of the Laplacian in the prior's precision. */
  readonly q: number;
  /** The rate of the geometric prior on the truncation level k. */
  readonly gamma: number;
  /** The shape and rate of the gamma prior on the scale c. */
  readonly a: number;
  readonly b: number;
}

/** In probit units: the least that the prior lets f vary over the graph, and the most in its roughest mode. */
const LEAST_VARIATION = 0.1;
const MOST_VARIATION = 1;

/** (lambda + 1/n^2)^q for each mode. Times c, it is the prior precision of the mode's coefficient. */
export const roughnessOf = ({ eigenvalues, vertexCount }: Basis, { q }: Prior): Float64Array =>
  eigenvalues.map((lambda) => (Math.max(0, lambda) + vertexCount ** -2) ** q);

/**
 * The values that c may take. With a = 0 its posterior has infinite mass near 0 when the labels are
 * separable, and with b = 0 it always has towards infinity, where f is 0. The prior is cut off on those sides.
 */
export function scaleRange(basis: Basis, prior: Prior): [number, number] {
  const roughness = roughnessOf(basis, prior);
  const varying = roughness.length > 1 ? roughness.subarray(1) : roughness;
  const varianceOf = (modes: Float64Array): number =>
    modes.reduce((sum, mode) => sum + 1 / mode, 0) / basis.vertexCount;
  return [
    prior.a > 0 ? Number.MIN_VALUE : varianceOf(roughness.subarray(-1)) / MOST_VARIATION ** 2,
    prior.b > 0 ? Number.MAX_VALUE : varianceOf(varying) / LEAST_VARIATION ** 2,
  ];
}

/**
 * The prior standard deviations of g for a field that stays alike over `range` edges, and has a variance of 1 over
 * the graph. It is the paper's prior with 1 / range^2 in place of 1 / n^2: a Matern field.
 */
export function deviationsFor({ eigenvalues, vertexCount }: Basis, range: number, q: number): Float64Array {
  const shape = eigenvalues.map((lambda) => (Math.max(0, lambda) + range ** -2) ** -q);
  const total = shape.reduce((a, b) => a + b);
  return shape.map((share) => Math.sqrt((vertexCount * share) / total));
}
