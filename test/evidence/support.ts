// Small planes, and plain ways to read them.
import fc from 'fast-check';
import { clamp } from '../../src-main/evidence/image/region';
import { hash } from '../../src-main/examples/texture';

export const regionOf = (width, height) => ({ x: 0, y: 0, stepX: 1, stepY: 1, width, height });
export const planeOf = ({ width, height }, value) =>
  Float32Array.from({ length: width * height }, (_, i) => value(i % width, Math.floor(i / width), i));
export const reader =
  (plane, { width, height }) =>
  (x, y) =>
    plane[clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];
export const gap = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const bilinear = (at, x, y) => {
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const row = (r) => at(left, r) + (x - left) * (at(left + 1, r) - at(left, r));
  return row(top) + (y - top) * (row(top + 1) - row(top));
};

/** Checks a property on seeded random planes; `random(salt)` makes one with values from 0 to 1. */
export function onPlanes(check, largest = 19) {
  const side = fc.integer({ min: 1, max: largest });
  fc.assert(
    fc.property(side, side, fc.nat(1000), (width, height, seed) => {
      const size = regionOf(width, height);
      check(size, (salt) => planeOf(size, (x, y) => hash(x + 31 * seed, y, salt)), seed);
    }),
    { seed: 1, numRuns: 30 },
  );
}
