import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { gridBasis } from '../../src-main/graph/grid';
import { lowestModes } from '../../src-main/graph/grid-modes';
import { eigenpairsOf, faultsOf, gap, gridGraph, matrixOf } from './reference';

function expectEigenpairs(grid) {
  const [basis, graph] = [gridBasis(grid), gridGraph(grid)];
  expect(gap(basis.eigenvalues, eigenpairsOf(graph).values.slice(0, grid.maxModes))).toBeLessThan(1e-10);
  for (const fault of Object.values(faultsOf(basis, graph))) expect(fault).toBeLessThan(1e-5);
}

test.each([
  [1, 1, 1],
  [1, 1, 29],
  [1, 14, 1],
  [7, 1, 1],
  [1, 5, 17],
  [3, 5, 7],
  [4, 4, 4],
])('has all the eigenpairs of D - A on a grid of %i x %i x %i', (frames, rows, columns) => {
  expectEigenpairs({ frames, rows, columns, timeWeight: 1, maxModes: 1000 });
});

test('has the lowest eigenpairs for any shape, time weight and cap', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  const timeWeight = fc.constantFrom(0.01, 0.3, 1, 5);
  const grid = fc.record({
    frames: upTo(3),
    rows: upTo(6),
    columns: upTo(7),
    timeWeight,
    maxModes: upTo(40),
  });
  fc.assert(fc.property(grid, expectEigenpairs), { seed: 1, numRuns: 30 });
});

test('orders equal eigenvalues by time, row and column frequency', () => {
  const modes = lowestModes({ frames: 5, rows: 5, columns: 5 }, 1, 4);
  expect(modes.map(({ t, y, x }) => `${t}${y}${x}`)).toEqual(['000', '001', '010', '100']);
});

test('synthesizes one frame of several draws as it does the whole field', () => {
  const basis = gridBasis({ frames: 4, rows: 5, columns: 7, timeWeight: 0.3, maxModes: 30 });
  const draws = Float32Array.from({ length: 3 * 30 }, (_, i) => Math.cos(i * i));
  const fields = Matrix.from1DArray(3, 30, draws).mmul(matrixOf(basis).transpose());
  expect(gap(basis.synthesizeFrame(draws, 2), fields.subMatrix(0, 2, 70, 104).to1DArray())).toBeLessThan(
    1e-5,
  );
});
