import { expect, test } from 'vitest';
import { normalCdf, normalQuantile } from '../../src-main/sampler/normal';

// From scipy.special.ndtr.
test.each([
  [-30, 4.906713927147908e-198],
  [-8, 6.22096057427174e-16],
  [-4.1, 2.0657506912546717e-5],
  [-3.9, 4.8096344017602614e-5],
  [-1, 0.15865525393145707],
  [0.5, 0.6914624612740131],
  [5, 0.9999997133484281],
])('Phi(%d) is %d, and back', (x, p) => {
  expect(normalCdf(x) / p).toBeCloseTo(1, 9);
  expect(normalQuantile(p)).toBeCloseTo(x, 8);
});
