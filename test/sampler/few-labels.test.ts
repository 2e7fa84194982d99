// Against rejection sampling from the prior, which is exact and has no Markov chain.
import { describe, expect, it } from 'vitest';
import { gridBasis } from '../../src-main/graph/grid';
import { sampleGivenFew } from '../../src-main/sampler/few-labels';
import { normalCdf } from '../../src-main/sampler/normal';
import { deviationsFor } from '../../src-main/sampler/prior';
import { Random } from '../../src-main/sampler/random';

const range = (count) => [...Array(count).keys()];
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const deviation = (values, middle = mean(values)) =>
  Math.sqrt(mean(values.map((value) => (value - middle) ** 2)));

describe('five labels on a small grid', () => {
  const [grid, modes] = [{ frames: 3, rows: 3, columns: 4, timeWeight: 2, maxModes: 14 }, 14];
  const basis = gridBasis(grid);
  const deviations = deviationsFor(basis, 1.5, 2);
  const labels = [
    { frame: 0, row: 0, column: 0, gain: 2, offset: -1.5, sign: 1 },
    { frame: 0, row: 0, column: 1, gain: 1.5, offset: -0.5, sign: 1 },
    { frame: 0, row: 2, column: 3, gain: 1, offset: 0.3, sign: -1 },
    { frame: 2, row: 1, column: 3, gain: 2, offset: 0, sign: -1 },
    { frame: 2, row: 1, column: 0, gain: 0.5, offset: 2, sign: 1 },
  ];
  const fieldOf = (g) => {
    const field = new Float32Array(36);
    basis.synthesize(g, modes, field);
    return field;
  };
  const [random, exact] = [new Random(3), []];
  while (exact.length < 6000) {
    const h = fieldOf(Float32Array.from(deviations, (own) => own * random.normal()));
    const fits = ({ frame, row, column, gain, offset, sign }) =>
      sign * (offset + gain * h[12 * frame + 4 * row + column] + random.normal()) > 0;
    if (labels.every(fits)) exact.push(h);
  }
  const sample = (seed, keep) =>
    sampleGivenFew(
      {
        signs: Int8Array.from(labels, ({ sign }) => sign),
        offsets: Float32Array.from(labels, ({ offset }) => offset),
        design: basis.valuesAt(labels),
      },
      deviations,
      { chains: 20, iterations: 1200, burnIn: 200, keep },
      new Random(seed),
    );

  it('give the exact mean, spread and soft label at every vertex', () => {
    const posterior = sample(1, 3999);
    const drawn = range(3999).map((draw) =>
      fieldOf(posterior.draws.subarray(draw * modes, (draw + 1) * modes)),
    );
    for (const vertex of range(36)) {
      const [wanted, found] = [exact, drawn].map((fields) => fields.map((field) => field[vertex]));
      expect(Math.abs(fieldOf(posterior.mean)[vertex] - mean(wanted))).toBeLessThan(0.04);
      expect(Math.abs(deviation(found) - deviation(wanted))).toBeLessThan(0.04);
      expect(Math.abs(mean(found.map(normalCdf)) - mean(wanted.map(normalCdf)))).toBeLessThan(0.015);
    }
    expect(mean(exact.map((field) => field[0]))).toBeGreaterThan(0.6);
  });

  it('give the same draws for the same seed', () => {
    expect(sample(5, 2).draws).toEqual(sample(5, 2).draws);
    expect(sample(5, 2).draws).not.toEqual(sample(6, 2).draws);
  });
});

it("the prior has a variance of 1, and Matern's correlation on a line", () => {
  const basis = gridBasis({ frames: 1, rows: 1, columns: 60, timeWeight: 1, maxModes: 60 });
  const deviations = deviationsFor(basis, 3, 3);
  const values = basis.valuesAt(range(60).map((column) => ({ frame: 0, row: 0, column, gain: 1 })));
  const covariance = (a, b) =>
    60 * mean(range(60).map((i) => deviations[i] ** 2 * values[60 * i + a] * values[60 * i + b]));
  expect(mean(range(60).map((x) => covariance(x, x)))).toBeCloseTo(1, 4);
  // A power of 3 gives a smoothness of 5/2 on a line.
  const matern = (scaled) => (1 + scaled + scaled ** 2 / 3) * Math.exp(-scaled);
  for (const lag of [3, 8, 16])
    expect(covariance(22, 22 + lag) / covariance(22, 22)).toBeCloseTo(matern(lag / 3), 1);
});

it.each([-2, 0, 0.7, 6])('a normal above %f has the mean of that tail', (bound) => {
  const random = new Random(7);
  const draws = range(20_000).map(() => random.normalAbove(bound));
  expect(Math.min(...draws)).toBeGreaterThan(bound);
  const wanted = Math.exp(-(bound ** 2) / 2) / Math.sqrt(2 * Math.PI) / normalCdf(-bound);
  expect(Math.abs(mean(draws) - wanted)).toBeLessThan(0.02);
});
