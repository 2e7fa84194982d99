import { expect, test } from 'vitest';
import { effectiveSampleSize, splitRhat } from '../../src-main/sampler/convergence';
import { Random } from '../../src-main/sampler/random';

function autoregressive(correlation, seed) {
  const random = new Random(seed);
  let value = 0;
  return Float64Array.from({ length: 20_000 }, () => (value = correlation * value + random.normal()));
}

test.each([0, 0.5, 0.9])('an autoregression of correlation %d is worth N (1 - r) / (1 + r) draws', (r) => {
  const chains = [1, 2, 3, 4].map((seed) => autoregressive(r, seed));
  expect(Math.abs(effectiveSampleSize(chains) / ((80_000 * (1 - r)) / (1 + r)) - 1)).toBeLessThan(0.1);
  expect(splitRhat(chains)).toBeCloseTo(1, 2);
});

test('R-hat is as worked by hand, and leaves out the middle of an odd chain', () => {
  // The halves have means 2 and 7 and variances 2 and 8: W = 5, B/n = 12.5.
  expect(splitRhat([Float64Array.of(1, 3, 100, 5, 9)])).toBeCloseTo(Math.sqrt((2.5 + 12.5) / 5), 12);
});

test('chains that settle apart, or one that drifts, are worth a handful of draws', () => {
  const apart = [autoregressive(0, 1), autoregressive(0, 2).map((value) => value + 3)];
  const drifting = [autoregressive(0, 1).map((value, i) => value + i / 2000)];
  for (const chains of [apart, drifting]) {
    expect(splitRhat(chains)).toBeGreaterThan(1.9);
    expect(effectiveSampleSize(chains.map((chain) => chain.filter((_, i) => i % 10 === 0)))).toBeLessThan(5);
  }
});

test.each([[[]], [[1]], [[1, 2, 3]], [[5, 5, 5, 5, 5, 5]]])('neither is defined for %j', (values) => {
  expect(splitRhat([Float64Array.from(values)])).toBeNaN();
  expect(effectiveSampleSize([Float64Array.from(values)])).toBeNaN();
});
