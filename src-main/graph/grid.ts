import { LRUCache } from 'lru-cache';
import { filled, kernel } from '../kernels/kernel';
import type { Basis } from './basis';
import { lowestModes, type GridShape } from './grid-modes';
import { pathEigenvector } from './path';

export interface Grid extends GridShape {
  /** w: the weight of the edges between frames. */
  readonly timeWeight: number;
  /** K; more than n means n. */
  readonly maxModes: number;
}

/** A place on the grid, counted in vertices. It may lie between them. */
export interface GridPoint {
  readonly frame: number;
  readonly row: number;
  readonly column: number;
}

export interface GridBasis extends Basis {
  /** The eigenvectors at some points, each times that point's gain, as (mode, point). */
  valuesAt(points: readonly (GridPoint & { readonly gain: number })[]): Float32Array;
  /** One frame of f for each of several draws of g laid end to end, as (draw, row, column). */
  synthesizeFrame(draws: Float32Array, frame: number): Float32Array;
}

const toVectors = (count: number): number => (count + 3) & ~3;

function table(rows: number, columns: number, entry: (row: number, column: number) => number): Float32Array {
  return Float32Array.from({ length: rows * columns }, (_, i) => entry(Math.floor(i / columns), i % columns));
}

/** Sums weighted coefficients into their slots of one frame's spectrum. */
function flatten(g: Float32Array, slots: Int32Array, weights: Float32Array, plane: Float32Array): void {
  plane.fill(0);
  for (let i = 0; i < g.length; i++) plane[slots[i]] += g[i] * weights[i];
}

/** The eigenbasis of the space-time grid. U is never stored: it is applied one axis at a time. */
export function gridBasis(grid: Grid): GridBasis {
  const { frames, rows, columns } = grid;
  const vertexCount = frames * rows * columns;
  const modes = lowestModes(grid, grid.timeWeight, Math.min(grid.maxModes, vertexCount));
  const kept = (axis: 't' | 'y' | 'x'): number =>
    1 + modes.reduce((most, mode) => Math.max(most, mode[axis]), 0);
  const [keptT, keptY, keptX] = [kept('t'), kept('y'), toVectors(kept('x'))];

  // The kernel wants the even row frequencies first.
  const evens = (keptY + 1) >> 1;
  const frequencyAt = (slot: number): number => (slot < evens ? 2 * slot : 2 * (slot - evens) + 1);
  const inPlane = Int32Array.from(modes, ({ y, x }) => ((y >> 1) + (y & 1) * evens) * keptX + x);
  const planeSize = keptY * keptX;
  const inSpectrum = inPlane.map((slot, i) => modes[i].t * planeSize + slot);
  const timeFrequency = Int32Array.from(modes, (mode) => mode.t);

  const alongT = table(frames, keptT, (t, frequency) => pathEigenvector(frames, frequency, t));
  const spatial = [
    table(rows, keptY, (y, slot) => pathEigenvector(rows, frequencyAt(slot), y)),
    table(columns, keptX, (x, frequency) => pathEigenvector(columns, frequency, x)),
    table(keptX, toVectors(columns), (frequency, x) => pathEigenvector(columns, frequency, x)),
  ];
  const shape = Int32Array.of(frames, rows, columns, keptT, keptY, keptX);
  const oneFrame = Int32Array.of(1, rows, columns, 1, keptY, keptX);
  const [cosines, frameCosines] = [alongT, Float32Array.of(1)].map((first) =>
    Float32Array.from([first, ...spatial].flatMap((part) => [...part])),
  );
  const spectrum = new Float32Array(keptT * planeSize);

  return {
    vertexCount,
    eigenvalues: Float64Array.from(modes, (mode) => mode.eigenvalue),
    project(z, projections) {
      kernel('projectGrid', z, filled(spectrum), shape, cosines);
      for (let i = 0; i < inSpectrum.length; i++) projections[i] = spectrum[inSpectrum[i]];
    },
    synthesize(g, k, f) {
      spectrum.fill(0);
      for (let i = 0; i < k; i++) spectrum[inSpectrum[i]] = g[i];
      kernel('synthesizeGrid', spectrum, filled(f), shape, cosines);
    },
    valuesAt(points) {
      const count = points.length;
      const along = (length: number, frequencies: number, axis: keyof GridPoint): Float32Array =>
        table(frequencies, count, (frequency, j) => pathEigenvector(length, frequency, points[j][axis]));
      const [inT, inY, inX] = [
        along(frames, keptT, 'frame'),
        along(rows, keptY, 'row'),
        along(columns, keptX, 'column'),
      ];
      inT.forEach((value, i) => (inT[i] = value * points[i % count].gain));
      const values = new Float32Array(modes.length * count);
      modes.forEach(({ t, y, x }, i) => {
        for (let j = 0; j < count; j++)
          values[i * count + j] = inT[t * count + j] * inY[y * count + j] * inX[x * count + j];
      });
      return values;
    },
    synthesizeFrame(draws, frame) {
      const modeCount = inPlane.length;
      const count = draws.length / modeCount;
      const fields = new Float32Array(count * rows * columns);
      const plane = new Float32Array(planeSize);
      const weights = new Float32Array(modeCount);
      for (let i = 0; i < modeCount; i++) weights[i] = alongT[frame * keptT + timeFrequency[i]];
      for (let draw = 0; draw < count; draw++) {
        const g = draws.subarray(draw * modeCount, (draw + 1) * modeCount);
        flatten(g, inPlane, weights, plane);
        const field = fields.subarray(draw * rows * columns, (draw + 1) * rows * columns);
        kernel('synthesizeGrid', plane, filled(field), oneFrame, frameCosines);
      }
      return fields;
    },
  };
}

const bases = new LRUCache<string, GridBasis, Grid>({
  max: 8,
  memoMethod: (_name, _stale, { context }) => gridBasis(context),
});

/** The grid's basis. A clip has only a few shapes of grid, so each thread keeps the last ones. */
export const basisOf = (grid: Grid): GridBasis => bases.memo(JSON.stringify(grid), { context: grid });
