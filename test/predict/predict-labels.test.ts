import { expect, test } from 'vitest';
import { InputError, neighbourGraph, predictLabels } from '../../src-main/library';
import { normalCdf } from '../../src-main/sampler/normal';
import { Random } from '../../src-main/sampler/random';
import { gap, gridGraph } from '../graph/reference';

const path = (columns) => gridGraph({ frames: 1, rows: 1, columns });
const QUICK = { iterations: 400 };
const ENDS = new Map([
  [0, 0],
  [1, 0],
  [4, 1],
  [5, 1],
]);

test('the untruncated posterior of one weighted edge is the one found by quadrature', () => {
  // A sharp prior holds c at 1. The modes are (1, 1) and (1, -1) over root 2, of eigenvalue 0 and 2w.
  const weight = 0.3;
  let [total, mean] = [0, 0];
  for (let s = -12; s <= 12; s += 0.1) {
    for (let d = -8; d <= 8; d += 0.1) {
      const density =
        Math.exp(-(s * s * 0.25 + d * d * (2 * weight + 0.25)) / 2) * normalCdf((s + d) / Math.SQRT2);
      total += density;
      mean += density * normalCdf((s - d) / Math.SQRT2);
    }
  }
  const options = { untruncated: true, q: 1, a: 1e6, b: 1e6 };
  const { probability, diagnostics } = predictLabels(
    { vertexCount: 2, edges: [[0, 1, weight]] },
    new Map([[0, 1]]),
    options,
  );
  expect(Math.abs(probability[1] - mean / total)).toBeLessThan(0.015);
  expect(new Set(diagnostics[0].traces[0].k)).toEqual(new Set([2]));
});

test('tells two rings apart from a tenth of their labels', () => {
  const random = new Random(1);
  const points = Array.from({ length: 900 }, (_, i) => {
    const [angle, radius] = [2 * Math.PI * random.uniform(), 1 + (i % 2) + 0.17 * random.normal()];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const labels = new Map(Array.from({ length: 90 }, (_, i) => [i, i % 2]));
  const { probability, lower, upper } = predictLabels(neighbourGraph(points), labels, {
    maxModes: 40,
    ...QUICK,
  });
  expect(probability.filter((p, i) => Math.round(p) === i % 2).length).toBeGreaterThan(880);
  expect(lower.every((low, i) => low >= 0 && low <= upper[i] && upper[i] <= 1)).toBe(true);
});

test('fills in a path between its labels, with the widest interval where they change', () => {
  const labels = new Map(Array.from({ length: 20 }, (_, i) => [5 * i + 2, i < 10 ? 0 : 1]));
  const { probability, lower, upper } = predictLabels(path(100), labels, { iterations: 2000 });
  expect(probability[20]).toBeLessThan(0.1);
  expect(probability[80]).toBeGreaterThan(0.9);
  expect(upper[50] - lower[50]).toBeGreaterThan(upper[80] - lower[80]);
});

test('a tiny graph with uneven labels is not smoothed into one class', () => {
  const triangles = {
    vertexCount: 6,
    edges: [
      [0, 1],
      [1, 2],
      [2, 0],
      [2, 3],
      [3, 4],
      [4, 5],
      [5, 3],
    ],
  };
  const { probability, diagnostics } = predictLabels(
    triangles,
    new Map([
      [0, 0],
      [1, 0],
      [5, 1],
    ]),
  );
  expect([0, 1, 4, 5].map((vertex) => Math.round(probability[vertex]))).toEqual([0, 0, 1, 1]);
  expect(diagnostics[0].ess).toBeGreaterThan(100);
});

test('loops, repeats, weightless edges and the order of edges change nothing', () => {
  const { edges } = path(6);
  const untidy = [[2, 2], [0, 5, 0], [3, 4, 0.5], ...edges.map(([a, b]) => [b, a]).reverse(), ...edges];
  expect(predictLabels({ vertexCount: 6, edges: untidy }, ENDS, QUICK)).toEqual(
    predictLabels(path(6), ENDS, QUICK),
  );
});

test('each component is predicted as if it were alone, and one without labels is unknown', () => {
  const spread = path(6).edges.map(([a, b]) => [2 * a, 2 * b]);
  const labels = new Map([...[...ENDS].map(([vertex, label]) => [2 * vertex, label]), [11, 1]]);
  const whole = predictLabels({ vertexCount: 12, edges: [...spread, [1, 3]] }, labels, QUICK);
  const evens = whole.probability.filter((_, i) => i % 2 === 0);
  expect(gap(evens, predictLabels(path(6), ENDS, QUICK).probability)).toBe(0);
  expect([whole.lower[3], whole.probability[3], whole.upper[3]]).toEqual([0, 0.5, 1]);
  expect(whole.probability[11]).toBeGreaterThan(0.5);
  expect(whole.warnings.join()).toMatch(/6 connected components.*connected to 5 of the vertices/);
});

const stripes = (n, width) => new Map(Array.from({ length: n }, (_, i) => [i, Math.floor(i / width) % 2]));

test('says so when the chains press on a given cap, and only then', () => {
  const warnings = (maxModes) =>
    predictLabels(path(120), stripes(120, 10), { maxModes, ...QUICK }).warnings.join();
  expect(warnings(12)).toContain('press on the cap of 12 modes');
  expect(warnings(60)).not.toContain('press');
});

test('computes more eigenpairs when the chains press on a cap that nobody chose', () => {
  const stages = [];
  const chirp = new Map(Array.from({ length: 740 }, (_, i) => [i, Number(Math.sin(i ** 2 / 1000) > 0)]));
  const options = { q: 0, gamma: 0, iterations: 40, onStage: (stage) => stages.push(stage) };
  const { diagnostics } = predictLabels(path(740), chirp, options);
  expect(stages.join()).toMatch(/Finding 300 .* ?Finding 740 /);
  expect(diagnostics[0]).toMatchObject({ maxModes: 740, pressesOnCap: false });
});

test('says so when the chains disagree', () => {
  const { warnings } = predictLabels(
    path(200),
    new Map([
      [0, 0],
      [199, 1],
    ]),
    { iterations: 40, chains: 4, maxModes: 20 },
  );
  expect(warnings.join()).toContain('The chains disagree');
});

test.each([
  [{ vertexCount: 6, edges: [[0, 6]] }, ENDS, {}, 'Edge 0 joins 0 and 6'],
  [{ vertexCount: 6, edges: [[0, 1, -1]] }, ENDS, {}, 'weight -1'],
  [path(5), ENDS, {}, 'Vertex 5 has a label'],
  [path(6), new Map([[0, 2]]), {}, 'not 0 or 1'],
  [path(6), new Map(), {}, 'No vertex has a label'],
  [path(6), ENDS, { level: 95 }, 'level'],
  [path(5000), ENDS, { untruncated: true }, 'at most 4000 modes'],
])('refuses bad input (%#)', (graph, labels, options, message) => {
  expect(() => predictLabels(graph, labels, options)).toThrow(InputError);
  expect(() => predictLabels(graph, labels, options)).toThrow(message);
});
