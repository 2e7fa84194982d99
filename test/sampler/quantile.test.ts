import { expect, test } from 'vitest';
import { credibleInterval, quantile } from '../../src-main/sampler/quantile';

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
