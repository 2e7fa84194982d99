import { pathEigenvalue } from './path';

export interface GridShape {
  readonly frames: number;
  readonly rows: number;
  readonly columns: number;
}

/** An eigenvector of the grid: the product of path eigenvectors with these frequencies. */
export interface GridMode {
  readonly eigenvalue: number;
  readonly t: number;
  readonly y: number;
  readonly x: number;
}

/** The `count` modes of lowest eigenvalue, ascending. Ties go by time, then row, then column frequency. */
export function lowestModes(shape: GridShape, timeWeight: number, count: number): GridMode[] {
  const axis = (length: number, weight: number): number[] =>
    Array.from({ length }, (_, frequency) => weight * pathEigenvalue(length, frequency));
  const [nu, mu, lambda] = [axis(shape.frames, timeWeight), axis(shape.rows, 1), axis(shape.columns, 1)];
  // Widening a bound lists little more than K modes, where sorting all n would cost more than sampling.
  for (let bound = 1e-9; ; bound *= 1.5) {
    const modes: GridMode[] = [];
    for (let t = 0; t < nu.length && nu[t] <= bound; t++) {
      for (let y = 0; y < mu.length && nu[t] + mu[y] <= bound; y++) {
        for (let x = 0; x < lambda.length; x++) {
          const eigenvalue = nu[t] + (mu[y] + lambda[x]);
          if (eigenvalue > bound) break;
          modes.push({ eigenvalue, t, y, x });
        }
      }
    }
    // The sort is stable, which fixes the order of ties.
    if (modes.length >= count) return modes.sort((a, b) => a.eigenvalue - b.eigenvalue).slice(0, count);
  }
}
