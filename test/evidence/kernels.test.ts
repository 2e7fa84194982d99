// Each SIMD kernel against a plain version or a known answer, on sizes that are not multiples of a vector.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { classify, samplesAt } from '../../src-main/evidence/appearance/forest';
import { geodesicDistance } from '../../src-main/evidence/image/distance';
import { blur, contrast, quantize, snapToEdges } from '../../src-main/evidence/image/filters';
import { cellsWhere } from '../../src-main/evidence/image/masks';
import { clamp } from '../../src-main/evidence/image/region';
import { resample, warp } from '../../src-main/evidence/image/resample';
import { denseFlow } from '../../src-main/evidence/motion/flow';
import { hash, noise } from '../../src-main/examples/texture';
import { filled, kernel, written } from '../../src-main/kernels/kernel';
import { normalCdf } from '../../src-main/sampler/normal';

const regionOf = (width, height) => ({ x: 0, y: 0, stepX: 1, stepY: 1, width, height });
const planeOf = ({ width, height }, value) =>
  Float32Array.from({ length: width * height }, (_, i) => value(i % width, Math.floor(i / width), i));
const reader =
  (plane, { width, height }) =>
  (x, y) =>
    plane[clamp(y, 0, height - 1) * width + clamp(x, 0, width - 1)];
const gap = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const bilinear = (at, x, y) => {
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const row = (r) => at(left, r) + (x - left) * (at(left + 1, r) - at(left, r));
  return row(top) + (y - top) * (row(top + 1) - row(top));
};

/** Checks a property on seeded random planes; `random(salt)` makes one with values from 0 to 1. */
function onPlanes(check, largest = 19) {
  const side = fc.integer({ min: 1, max: largest });
  fc.assert(
    fc.property(side, side, fc.nat(1000), (width, height, seed) => {
      const size = regionOf(width, height);
      check(size, (salt) => planeOf(size, (x, y) => hash(x + 31 * seed, y, salt)), seed);
    }),
    { seed: 1, numRuns: 30 },
  );
}

describe('filters', () => {
  it('blur is the mean over a square', () =>
    onPlanes((size, random, seed) => {
      const at = reader(random(1), size);
      const offsets = range(-(seed % 6), seed % 6);
      const plain = planeOf(
        size,
        (x, y) => sum(offsets.flatMap((v) => offsets.map((u) => at(x + u, y + v)))) / offsets.length ** 2,
      );
      expect(gap(blur(random(1), size, seed % 6), plain)).toBeLessThan(1e-5);
    }));

  it('contrast is the root of the central difference', () =>
    onPlanes((size, random) => {
      const at = reader(random(1), size);
      const inner = (place, length) => place > 0 && place < length - 1;
      const [alongX, alongY] = contrast(random(1), size);
      const root = (a, b) => Math.sqrt(Math.abs(a - b) / 2);
      expect(
        gap(
          alongX,
          planeOf(size, (x, y) => inner(x, size.width) * root(at(x + 1, y), at(x - 1, y))),
        ),
      ).toBeLessThan(1e-5);
      expect(
        gap(
          alongY,
          planeOf(size, (x, y) => inner(y, size.height) * root(at(x, y + 1), at(x, y - 1))),
        ),
      ).toBeLessThan(1e-5);
    }));

  it('quantize rounds and saturates', () => {
    expect([...quantize(Float32Array.of(-9, 0.2, 0.3, 50, 1e9), 2, 1)]).toEqual([0, 1, 2, 101, 255]);
  });

  it('warp samples bilinearly', () =>
    onPlanes((size, random) => {
      const [u, v] = [2, 3].map((salt) => random(salt).map((value) => 8 * value - 4));
      const plain = planeOf(size, (x, y, i) => bilinear(reader(random(1), size), x + u[i], y + v[i]));
      expect(gap(warp(random(1), u, v, size), plain)).toBeLessThan(1e-4);
    }));

  it.each([Uint8Array, Uint16Array, Float32Array])(
    'resample is a tent filter on each channel of a %o',
    (Type) =>
      onPlanes((size, random, seed) => {
        const channels = [1, 2, 3].map((salt) => Type.from(random(salt), (value) => 255 * value));
        const data = new Type(3 * channels[0].length).map((_, i) => channels[i % 3][Math.floor(i / 3)]);
        const target = {
          x: -1.5,
          y: (seed % 9) - 2.25,
          stepX: 0.4 + (seed % 4),
          stepY: 0.7 + (seed % 3),
          width: 7,
          height: 5,
        };
        const taps = (centre, step) =>
          range(-12, 40)
            .map((place) => [place, Math.max(1, step) - Math.abs(place + 0.5 - centre)])
            .filter(([, weight]) => weight > 0);
        resample({ ...size, channels: 3, data }, target).forEach((plane, c) => {
          const plain = planeOf(target, (x, y) => {
            const across = taps(target.x + (x + 0.5) * target.stepX, target.stepX);
            const terms = taps(target.y + (y + 0.5) * target.stepY, target.stepY).flatMap(([row, a]) =>
              across.map(([column, b]) => [a * b, reader(channels[c], size)(column, row)]),
            );
            return sum(terms.map(([weight, value]) => weight * value)) / sum(terms.map(([weight]) => weight));
          });
          expect(gap(plane, plain)).toBeLessThan(0.01);
        });
      }),
  );
});

/** Each pair of 8-neighbours once, as [cell, other, dx, dy]. */
const pairsOf = ({ width, height }) =>
  range(0, width * height - 1).flatMap((i) =>
    [
      [1, 0],
      [0, 1],
      [1, 1],
      [-1, 1],
    ]
      .filter(
        ([dx, dy]) => (i % width) + dx >= 0 && (i % width) + dx < width && i + dy * width < width * height,
      )
      .map(([dx, dy]) => [i, i + dy * width + dx, dx, dy]),
  );

it('geodesic distance is the shortest path', () =>
  onPlanes((size, random, seed) => {
    const terrain = random(1).map((value) => 5 * value);
    const seeds = new Uint8Array(terrain.length);
    seeds[seed % seeds.length] = 1;
    const plain = Float32Array.from(seeds, (on) => (on ? 0 : Infinity));
    const pairs = pairsOf(size);
    for (let round = 0; round < 60; round++) {
      for (const [i, j, dx, dy] of pairs) {
        const cost = 0.5 * Math.hypot(dx, dy) + Math.abs(terrain[i] - terrain[j]);
        [plain[i], plain[j]] = [Math.min(plain[i], plain[j] + cost), Math.min(plain[j], plain[i] + cost)];
      }
    }
    expect(gap(geodesicDistance(seeds, size, [terrain], 0.5, 20), plain)).toBeLessThan(1e-3);
  }, 11));

it('snapping gives the minimum cut that trying every labelling finds', () =>
  onPlanes((size, random) => {
    const score = random(1).map((value) => 6 * value - 3);
    // On a flat picture a tie is the strength, plus 3% that no edge cuts, over its length.
    const energy = (inside) =>
      sum(
        pairsOf(size).map(([i, j, dx, dy]) => ((inside(i) !== inside(j)) * 0.4 * 1.03) / Math.hypot(dx, dy)),
      ) - sum(Array.from(score, (value, i) => value * inside(i)));
    const best = Math.min(
      ...range(0, 2 ** score.length - 1).map((bits) => energy((i) => ((bits >> i) & 1) === 1)),
    );
    const snapped = snapToEdges(
      score,
      { region: size, channels: [new Float32Array(score.length)] },
      0.4,
      2000,
    );
    expect(energy((i) => snapped[i] > 0)).toBeCloseTo(best, 2);
  }, 3));

it('snapping moves a boundary onto a nearby edge', () => {
  const region = regionOf(30, 21);
  const picture = { region, channels: [planeOf(region, (x) => (x < 17 ? 200 : 40))] };
  const snapped = snapToEdges(
    planeOf(region, (x) => (14.5 - x) / 4),
    picture,
    3,
    200,
  );
  expect(snapped.map(Math.sign)).toEqual(planeOf(region, (x) => (x < 17 ? 1 : -1)));
});

it('flow recovers a turn with a large shift', () => {
  const region = regionOf(123, 81);
  const moved = (x, y) => [9 + 0.03 * (y - 40), -5 - 0.03 * (x - 60)];
  const ground = (x, y) => 130 * noise(x / 4 + 20, y / 4 + 20, 1) + 120 * noise(x / 13 + 20, y / 13 + 20, 2);
  const from = planeOf(region, (x, y) => ground(x + moved(x, y)[0], y + moved(x, y)[1]));
  const { u, v } = denseFlow({ region, data: from }, { region, data: planeOf(region, ground) });
  const errors = planeOf(region, (x, y, i) =>
    Math.hypot(u[i] - moved(x, y)[0], v[i] - moved(x, y)[1]),
  ).sort();
  expect(errors[Math.floor(0.75 * errors.length)]).toBeLessThan(0.3);
});

it('the forest learns a rule that no single feature shows, and the rate of noisy labels', () => {
  const count = 6000;
  const features = [1, 2, 3].map((salt) => new Uint8Array(count).map((_, i) => 255 * hash(i, 0, salt)));
  const rule = (i) => features[0][i] > 100 !== features[1][i] > 150;
  const label = (i) => rule(i) !== hash(i, 1, 4) < 0.2;
  const samples = [0, 1].map((side) => {
    const cells = cellsWhere(count / 2, (i) => Number(label(i)) === side);
    return samplesAt(features, cells, side, cells.length);
  });
  const unseen = cellsWhere(count, (i) => i >= count / 2);
  const odds = classify(features, samples, unseen, { trees: 20, leafSize: 40 });
  expect(unseen.filter((i) => odds[i] > 0 === rule(i)).length / unseen.length).toBeGreaterThan(0.95);
  const belief = Array.from(unseen, (i) => 1 / (1 + Math.exp(rule(i) ? -odds[i] : odds[i])));
  expect(Math.abs(sum(belief) / unseen.length - 0.8)).toBeLessThan(0.06);
  expect(odds.subarray(0, count / 2).every((value) => value < -3)).toBe(true);
});

it('the mean of draws, their areas and Phi match plain sums', () =>
  onPlanes((grid, random, seed) => {
    const fields = range(0, seed % 11).map((salt) => random(salt).map((value) => 6 * value - 3));
    const count = fields.length;
    const pixels = regionOf(9, 7);
    const offsets = planeOf(pixels, (x, y) => 24 * hash(x, y, seed) - 12);
    const values = fields.map((field) =>
      planeOf(
        pixels,
        (x, y, i) => offsets[i] + bilinear(reader(field, grid), 0.7 * x - 1.15, 0.5 * y + 0.75),
      ),
    );
    const [means, areas, single] = [new Uint16Array(63), new Int32Array(count), new Uint16Array(63)];
    const shape = Float32Array.of(grid.width, grid.height, count, 9, 7, -1, 1, 0.7, 0.5);
    kernel('meanOfDraws', fields, offsets, shape, 0.3, written(means), filled(areas));
    expect(
      gap(
        means,
        offsets.map((_, i) => (65535 * sum(values.map((own) => normalCdf(own[i])))) / count),
      ),
    ).toBeLessThan(1);
    expect([...areas]).toEqual(values.map((own) => own.filter((value) => value > 0.3).length));
    kernel('cdfOfSum', values[0], offsets, filled(single), 63);
    expect(
      gap(
        single,
        offsets.map((offset, i) => 65535 * normalCdf(offset + values[0][i])),
      ),
    ).toBeLessThan(1);
  }));
