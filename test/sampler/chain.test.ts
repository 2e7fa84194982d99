import { describe, expect, test } from 'vitest';
import { gridBasis } from '../../src-main/graph/grid';
import { runChain } from '../../src-main/sampler/chain';
import { normalCdf } from '../../src-main/sampler/normal';
import { scaleRange } from '../../src-main/sampler/prior';
import { Random } from '../../src-main/sampler/random';
import { summarise } from '../../src-main/sampler/summary';
import { eigenpairsOf, gap, gridGraph } from '../graph/reference';
import { meanOf } from './statistics';

// Its six lowest eigenvalues differ, so the dense eigenvectors are the same up to sign.
const GRID = { frames: 2, rows: 3, columns: 4, timeWeight: 0.2, maxModes: 6 };
const N = 24;
const basis = gridBasis(GRID);
const OBSERVED = { 0: 1, 1: 1, 7: -1, 11: -1, 16: 1, 18: -1 };
const labels = Int8Array.from({ length: N }, (_, vertex) => OBSERVED[vertex] ?? 0);
const PRIOR = { q: 0.5, gamma: 0.3, a: 2, b: 6 };

const run = (options, given = labels, onSweep?) => {
  const { iterations = 100, seed = 1 } = options;
  const all = { ...PRIOR, jump: 'gibbs', iterations, burnIn: iterations / 10, keep: 20_000, ...options };
  return runChain(basis, given, all, new Random(seed), onSweep);
};

/** Simulates the whole model from its prior, and keeps the worlds in which the labels came out as observed. */
function rejectionSample(count) {
  const { values, vectors } = eigenpairsOf(gridGraph(GRID));
  const random = new Random(9);
  const exponential = (rate) => -Math.log(random.uniform()) / rate;
  const observed = Object.keys(OBSERVED).map(Number);
  const worlds = [];
  while (worlds.length < count) {
    const k = Math.ceil(exponential(PRIOR.gamma));
    if (k > GRID.maxModes) continue;
    const c = exponential(PRIOR.b) + exponential(PRIOR.b);
    const g = values
      .slice(0, k)
      .map((lambda) => random.normal() / Math.sqrt(c * (lambda + N ** -2) ** PRIOR.q));
    const f = (vertex) => g.reduce((sum, value, i) => sum + value * vectors.get(vertex, i), 0);
    if (observed.every((vertex) => (f(vertex) + random.normal()) * labels[vertex] > 0)) {
      worlds.push({ k, c, soft: Array.from(labels, (_, vertex) => normalCdf(f(vertex))) });
    }
  }
  return worlds;
}

describe('the posterior of a tiny grid', () => {
  const worlds = rejectionSample(12_000);
  const sorted = Array.from(labels, (_, vertex) =>
    Float64Array.from(worlds, ({ soft }) => soft[vertex]).sort(),
  );
  const levels = (ks) => [1, 2, 3, 4, 5, 6].map((level) => ks.filter((k) => k === level).length / ks.length);

  test.each(['gibbs', 'walk'])('by %s is the one found without a chain', (jump) => {
    const chain = run({ jump, iterations: 100_000 });
    const { probability, lower, upper, rhat } = summarise(basis, [chain], 0.9);
    expect(gap(probability, sorted.map(meanOf))).toBeLessThan(0.012);
    expect(
      gap(
        lower,
        sorted.map((soft) => soft[600]),
      ),
    ).toBeLessThan(0.025);
    expect(
      gap(
        upper,
        sorted.map((soft) => soft[11_400]),
      ),
    ).toBeLessThan(0.025);
    expect(gap(levels(chain.k), levels(worlds.map(({ k }) => k)))).toBeLessThan(0.025);
    expect(meanOf(chain.c)).toBeCloseTo(meanOf(worlds.map(({ c }) => c)), 1.7);
    expect(rhat).toBeLessThan(1.02);
  });
});

test.each(
  Object.entries({
    'separable labels': Int8Array.from(labels, (_, vertex) => (vertex % 4 < 2 ? 1 : -1)),
    'one class': new Int8Array(N).fill(-1),
    'no labels': new Int8Array(N),
  }),
)('a long run under the improper prior stays finite and keeps moving, with %s', (_name, given) => {
  for (const [q, jump] of [
    [2, 'gibbs'],
    [8, 'walk'],
    [0, 'none'],
  ]) {
    const prior = { q, gamma: 1, a: 0, b: 0 };
    const { draws, c } = run({ ...prior, jump, iterations: 15_000 }, given);
    const [least, most] = scaleRange(basis, prior);
    expect(draws.every(Number.isFinite)).toBe(true);
    expect(c.every((value) => value >= least && value <= most)).toBe(true);
    expect(new Set(c.subarray(-1000)).size).toBeGreaterThan(100);
  }
});

test('c moves where a high power puts it beyond 1e30', () => {
  const path = gridBasis({ frames: 1, rows: 1, columns: 3000, timeWeight: 1, maxModes: 5 });
  const halves = Int8Array.from({ length: 3000 }, (_, i) => (i < 1500 === i % 5 > 0 ? 1 : -1));
  const options = { q: 8, gamma: 0, a: 0, b: 0, jump: 'gibbs', iterations: 50, burnIn: 0, keep: 1 };
  const { c } = runChain(path, halves, options, new Random(1));
  expect(Math.min(...c)).toBeGreaterThan(1e30);
  expect(new Set(c).size).toBeGreaterThan(40);
});

test('a seed fixes the chain', () => {
  expect(run({})).toEqual(run({}));
  expect(run({ seed: 2 }).c).not.toEqual(run({}).c);
});

test('thinning keeps evenly spaced draws that end on the last, each 0 past its k', () => {
  const [all, thinned] = [run({}), run({ keep: 3 })];
  const draw = (i) => [...all.draws.subarray(6 * i, 6 * i + 6)];
  expect([...thinned.draws]).toEqual([29, 59, 89].flatMap(draw));
  expect(Array.from({ length: 90 }, (_, i) => draw(i).filter(Boolean).length)).toEqual([
    ...all.k.subarray(10),
  ]);
});

test('reports each sweep, stops when that throws, and leaves the basis fit for the next chain', () => {
  const [before, seen] = [run({}), []];
  const cancel = (sweep) => {
    if (seen.push(sweep) === 3) throw new Error('cancelled');
  };
  expect(() => run({}, labels, cancel)).toThrow('cancelled');
  expect(seen).toEqual([0, 1, 2]);
  expect(run({})).toEqual(before);
});
