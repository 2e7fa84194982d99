import { expect, test } from 'vitest';
import { normalCdf } from '../../src-main/sampler/normal';
import { Random } from '../../src-main/sampler/random';
import { integrate, kolmogorov, meanOf } from './statistics';

const COUNT = 50_001;
const CRITICAL = 1.95;
const many = (draw) => Array.from({ length: COUNT }, draw);

function latents(mean, sign, random = new Random(1), count = COUNT) {
  const field = new Float32Array(count).fill(mean);
  random.truncatedNormals(field, new Int8Array(count).fill(sign));
  return field;
}

test('gives one stream for one seed, and others for others', () => {
  const seeds = [[0], [1], [2 ** 32], [1, 0], [0, 1], [1, 1]];
  const starts = () => seeds.map((seed) => String(latents(0, 0, new Random(...seed), 5)));
  expect(starts()).toEqual(starts());
  expect(new Set(starts()).size).toBe(seeds.length);
});

test('draws uniforms and normals', () => {
  const random = new Random(2);
  expect(
    kolmogorov(
      many(() => random.uniform()),
      (x) => x,
    ),
  ).toBeLessThan(CRITICAL);
  expect(
    kolmogorov(
      many(() => random.normal()),
      normalCdf,
    ),
  ).toBeLessThan(CRITICAL);
});

test.each([0.5, 1, 2.5, 3000])('draws from the gamma distribution of shape %d', (shape) => {
  const random = new Random(3);
  // The logarithm's density has no pole. It is taken about its mode.
  const spread = 1 / Math.sqrt(shape);
  const cdf = integrate((y) => Math.exp(shape * (1 + y - Math.exp(y))), -25 * spread, 8 * spread);
  expect(
    kolmogorov(
      many(() => Math.log(random.gamma(shape) / shape)),
      cdf,
    ),
  ).toBeLessThan(CRITICAL);
});

test.each([6, 1.5, 0, -0.3, -0.5, -0.6, -3, -8, -40, -1e4])(
  'draws latents of the right sign and distribution when the mean is %d towards the label',
  (mean) => {
    const high = mean < -1 ? 20 / -mean : mean + 8;
    const cdf = integrate((z) => Math.exp(z * mean - (z * z) / 2), 0, high);
    for (const sign of [1, -1]) {
      const draws = latents(sign * mean, sign, new Random(5, sign)).map((z) => sign * z);
      expect(draws.every((z) => z >= 0)).toBe(true);
      expect(kolmogorov(draws, cdf)).toBeLessThan(CRITICAL);
    }
  },
);

test('gives unobserved latents normal tails, past the base of the ziggurat too', () => {
  const draws = latents(0, 0, new Random(4), 8_000_000);
  const far = draws.filter((z) => Math.abs(z) > 2);
  for (const bound of [2, 3, 3.5, 4, 4.5]) {
    const expected = draws.length * normalCdf(-bound);
    for (const sign of [1, -1]) {
      expect(Math.abs(far.filter((z) => sign * z > bound).length - expected)).toBeLessThan(
        4 * Math.sqrt(expected),
      );
    }
  }
  expect(kolmogorov(draws.subarray(0, 500_000), normalCdf)).toBeLessThan(CRITICAL);
});

test('draws each vertex from its own mean and label, independently of its neighbours', () => {
  const signs = Int8Array.from({ length: COUNT }, (_, i) => (i % 3) - 1);
  const field = Float32Array.from(signs, (sign) => (sign ? 0 : 5));
  new Random(6).truncatedNormals(field, signs);
  const halfNormalMean = Math.sqrt(2 / Math.PI);
  const noise = field.map((z, i) => z - (signs[i] * halfNormalMean || 5));
  for (const lag of [1, 2, 3, 4, 1024]) {
    expect(Math.abs(meanOf(noise.subarray(lag).map((z, i) => z * noise[i])))).toBeLessThan(0.01);
  }
});

test.each([NaN, Infinity, -Infinity])('returns when a mean is %d', (mean) => {
  expect(latents(mean, 1, new Random(1), 9).some((z) => z < 0)).toBe(false);
});
