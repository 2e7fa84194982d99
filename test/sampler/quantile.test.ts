import fc from 'fast-check';
import { expect, test } from 'vitest';
import { credibleBand, credibleInterval, quantile } from '../../src-main/sampler/quantile';

// From numpy.quantile with method="median_unbiased".
test.each([
  [0.025, 1],
  [0.25, 7 / 3],
  [0.5, 8],
  [0.8, 38.4],
  [0.975, 64],
])('the %d quantile is %d', (p, value) => {
  expect(quantile([1, 2, 4, 8, 16, 32, 64], p)).toBeCloseTo(value, 10);
});

test('an interval is central, and takes draws in any order, or a single one', () => {
  expect(credibleInterval(Float32Array.of(64, 8, 1, 32, 2, 16, 4), 0.6)[1]).toBeCloseTo(38.4, 10);
  expect(credibleInterval(Float32Array.of(3), 0.95)).toEqual([3, 3]);
});

test('the band is the interval at every vertex', () => {
  const value = fc.integer({ min: -50, max: 50 });
  const table = fc.integer({ min: 1, max: 9 }).chain((vertices) =>
    fc.array(fc.array(value, { minLength: vertices, maxLength: vertices }), {
      minLength: 1,
      maxLength: 50,
      size: 'max',
    }),
  );
  fc.assert(
    fc.property(table, fc.integer({ min: 1, max: 99 }), (draws, percent) => {
      const band = credibleBand(Float32Array.from(draws.flat()), draws[0].length, percent / 100);
      draws[0].forEach((_, vertex) => {
        const ends = credibleInterval(
          Float32Array.from(draws, (draw) => draw[vertex]),
          percent / 100,
        );
        ends.forEach((end, side) => expect(band[side][vertex]).toBeCloseTo(end, 3));
      });
    }),
    { seed: 1 },
  );
});
