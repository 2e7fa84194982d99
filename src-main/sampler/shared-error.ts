// Labels from a tracker are not wrong one by one, but in patches that last for frames. However many there are, they
// fix only the field h that the tracker believes in. The true one is f = h + e, where e is the error that they share.
// A calibrated tracker's error is independent of its belief (Berkson's model), so given the labels e keeps its prior.
import type { Basis } from '../graph/basis';
import type { Random } from './random';

export interface SharedError {
  /** The standard deviation of e at a vertex, in probits. */
  readonly spread: number;
  /** The distance in edges over which e stays alike. */
  readonly range: number;
}

/** The power of the Laplacian in the prior's precision. On a space-time grid, 3 is the lowest to give a smooth e. */
const POWER = 3;

/** The prior standard deviation of each of e's coefficients: a Matern field on the graph. */
export function errorSpectrum(
  { eigenvalues, vertexCount }: Basis,
  { spread, range }: SharedError,
): Float64Array {
  const shape = eigenvalues.map((lambda) => (Math.max(0, lambda) + (Math.PI / range) ** 2) ** -POWER);
  const total = shape.reduce((a, b) => a + b);
  return shape.map((share) => spread * Math.sqrt((vertexCount * share) / total));
}

/** Turns draws of h's coefficients into draws of f's, in place. Draws take e in antithetic pairs, which steadies their mean. */
export function drawWithSharedError(draws: Float32Array, spectrum: Float64Array, random: Random): void {
  const modes = spectrum.length;
  const [normals, unconditioned] = [new Float32Array(modes), new Int8Array(modes)];
  const paired = 2 * Math.floor(draws.length / modes / 2);
  for (let draw = 0; draw < paired; draw++) {
    if (draw % 2 === 0) random.truncatedNormals(normals.fill(0), unconditioned);
    const sign = draw % 2 ? -1 : 1;
    for (let i = 0; i < modes; i++) draws[draw * modes + i] += sign * spectrum[i] * normals[i];
  }
}
