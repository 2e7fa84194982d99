import { expect, test } from 'vitest';
import { isDenseProblem, lowestEigenpairs } from '../../src-main/graph/eigensolver';
import { componentsOf } from '../../src-main/graph/graph';
import { storedBasis } from '../../src-main/graph/stored-basis';
import { Random } from '../../src-main/sampler/random';
import { eigenpairsOf, faultsOf, gap, gridGraph } from './reference';

const N = 128;
const joining = (linked) => ({
  vertexCount: N,
  edges: [...Array(N).keys()].flatMap((b) =>
    [...Array(b).keys()].map((a) => [a, b, Number(linked(a, b))]).filter(([, , weight]) => weight > 0),
  ),
});
const solve = (graph, count) => lowestEigenpairs(componentsOf(graph)[0].adjacency, count);
const random = new Random(1);

test.each(
  Object.entries({
    ring: joining((a, b) => b - a === 1 || b - a === N - 1),
    star: joining((a) => a === 0),
    'complete graph': joining(() => true),
    hypercube: joining((a, b) => Number.isInteger(Math.log2(a ^ b))),
    'cubic grid': gridGraph({ frames: 5, rows: 5, columns: 5 }),
    'binary tree': joining((a, b) => a === (b - 1) >> 1),
    'pair of cliques that barely touch': joining((a, b) => (a % 2 === b % 2 ? 1 : b === 1 ? 1e-9 : 0)),
    'graph of uneven weights': joining(
      (a, b) => (b - a === 1 || random.uniform() < 0.02) && 1e3 ** random.uniform(),
    ),
    'graph of tiny weights': joining((a, b) => b - a <= 2 && 1e-60),
  }),
)('iterates to the lowest eigenpairs of a %s, with every repeat', (_name, graph) => {
  expect(isDenseProblem(graph.vertexCount, 19)).toBe(false);
  const spectrum = solve(graph, 19);
  const exact = eigenpairsOf(graph).values.slice(0, 19);
  const faults = faultsOf(storedBasis(spectrum), graph);
  expect(spectrum.converged).toBe(true);
  expect(gap(spectrum.values, exact) / exact[18]).toBeLessThan(1e-4);
  expect(faults.residual / exact[18]).toBeLessThan(2e-3);
  expect(faults.orthonormality).toBeLessThan(1e-4);
  expect(faults.projection).toBeLessThan(1e-5);
});

test('resolves the tiny eigenvalues of a long path', () => {
  const { values, converged } = solve(gridGraph({ frames: 1, rows: 1, columns: 5000 }), 12);
  const ratios = values.slice(1).map((value, i) => value / (2 - 2 * Math.cos((Math.PI * (i + 1)) / 5000)));
  expect(converged).toBe(true);
  expect(gap(ratios, Array(11).fill(1))).toBeLessThan(1e-3);
});

test.each([1, 2, 7])('decomposes a graph of %i vertices whole', (columns) => {
  const graph = gridGraph({ frames: 1, rows: 1, columns });
  for (const fault of Object.values(faultsOf(storedBasis(solve(graph, columns)), graph))) {
    expect(fault).toBeLessThan(1e-6);
  }
});
