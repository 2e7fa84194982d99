// Each SIMD kernel against a plain version or a known answer, on sizes that are not multiples of a vector.
import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { colourBins } from '../../src-main/evidence/appearance/colour';
import { geodesicDistance } from '../../src-main/evidence/image/distance';
import { blur, greater, mixed, multiplied, quantize, scaled } from '../../src-main/evidence/image/filters';
import { clamp } from '../../src-main/evidence/image/region';
import { resample, warp } from '../../src-main/evidence/image/resample';
import { denseFlow } from '../../src-main/evidence/motion/flow';
import { flowGap } from '../../src-main/evidence/motion/local-flow';
import { cameraFlow } from '../../src-main/evidence/motion/camera';
import { hash, noise } from '../../src-main/examples/texture';
import { filled, kernel, written } from '../../src-main/kernels/kernel';
import { floats, joined } from '../../src-main/kernels/scratch-planes';
import { withScratchPlanes } from '../../training/scratch';
import { normalCdf } from '../../src-main/sampler/normal';
import { bilinear, gap, onPlanes, planeOf, range, reader, regionOf, sum } from './support';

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

  it('quantize rounds and saturates', () => {
    expect([...quantize(Float32Array.of(-9, 0.2, 0.3, 50, 1e9), 2, 1)]).toEqual([0, 1, 2, 101, 255]);
  });

  it('warp samples bilinearly', () =>
    onPlanes((size, random) => {
      const [u, v] = [2, 3].map((salt) => random(salt).map((value) => 8 * value - 4));
      const plain = planeOf(size, (x, y, i) => bilinear(reader(random(1), size), x + u[i], y + v[i]));
      expect(gap(warp(random(1), u, v, size), plain)).toBeLessThan(1e-4);
    }));

  it('warp takes several planes along a smooth flow', () =>
    onPlanes((size, random, seed) => {
      const [u, v] = [0.3, -0.6].map((start) => planeOf(size, (x, y) => start + (seed % 3) + 0.02 * (x - y)));
      const plain = [1, 2, 3].map((salt) =>
        planeOf(size, (x, y, i) => bilinear(reader(random(salt), size), x + u[i], y + v[i])),
      );
      expect(gap(warp(joined([1, 2, 3].map(random)), u, v, size), joined(plain))).toBeLessThan(1e-4);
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
          expect(gap(resample({ ...size, channels: 1, data: channels[c] }, target)[0], plain)).toBeLessThan(
            0.01,
          );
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

it('the mean of draws, their moments and Phi match plain sums', () =>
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
    const [means, moments, single] = [new Uint16Array(63), new Float64Array(3 * count), new Uint16Array(63)];
    const shape = Float32Array.of(grid.width, grid.height, count, 9, 7, -1, 1, 0.7, 0.5);
    kernel('meanOfDraws', joined(fields), offsets, shape, 0.3, written(means), written(moments));
    const alone = new Float64Array(3 * count);
    kernel('meanOfDraws', joined(fields), offsets, shape, 0.3, 0, written(alone));
    expect(alone).toEqual(moments);
    expect(
      gap(
        means,
        offsets.map((_, i) => (65535 * sum(values.map((own) => normalCdf(own[i])))) / count),
      ),
    ).toBeLessThan(1);
    const inside = values.map((own) => [...own.keys()].filter((i) => own[i] > 0.3));
    expect([...moments]).toEqual(
      inside.flatMap((own) => [
        own.length,
        sum(own.map((i) => i % 9)),
        sum(own.map((i) => Math.floor(i / 9))),
      ]),
    );
    kernel('cdfOfSum', values[0], offsets, filled(single), 63);
    expect(
      gap(
        single,
        offsets.map((offset, i) => 65535 * normalCdf(offset + values[0][i])),
      ),
    ).toBeLessThan(1);
  }));

it('the median is the middle of the sorted values', () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 60 }), (values) => {
      expect(kernel('median', Float32Array.from(values), values.length)).toBe(
        Float32Array.from(values).sort()[values.length >> 1],
      );
    }),
    { seed: 1 },
  ));

it('arithmetic on planes matches plain loops', () =>
  onPlanes((region, random) => {
    const [a, b, c, d] = [1, 2, 3, 4].map(random);
    expect(
      gap(
        mixed(a, 2, b, -3),
        a.map((own, i) => 2 * own - 3 * b[i]),
      ),
    ).toBeLessThan(1e-6);
    expect(
      gap(
        scaled(a, 4, -1, 0, 2),
        a.map((own) => clamp(4 * own - 1, 0, 2)),
      ),
    ).toBeLessThan(1e-6);
    expect(
      gap(
        multiplied(a, b, c),
        a.map((own, i) => own * b[i] + c[i]),
      ),
    ).toBeLessThan(1e-6);
    expect(greater(a, b)).toEqual(a.map((own, i) => Math.max(own, b[i])));
    const apart = a.map((own, i) => Math.sqrt(Math.hypot(own - c[i], b[i] - d[i])));
    expect(gap(flowGap({ region, u: a, v: b }, { region, u: c, v: d }), apart)).toBeLessThan(1e-5);
  }));

it('colour bins keep like colours together, unlike ones apart, and any in range', () => {
  const colours = [
    [0.2, 0.2, 0.2],
    [0.21, 0.21, 0.2],
    [0.6, 0, 0],
    [0, 0.6, 0],
    [0, 0, 0.6],
    [-50, 50, -50],
    [50, 50, 50],
  ];
  const bins = colourBins({
    data: Float32Array.from([0, 1, 2].flatMap((c) => colours.map((own) => own[c]))),
  });
  expect(bins[0]).toBe(bins[1]);
  expect(new Set(bins).size).toBe(6);
  expect(Math.max(...bins)).toBeLessThan(24 * 11 * 11);
});

it("the symmetric solver agrees with ml-matrix's", () =>
  onPlanes(({ width: size, height: sides }, _, seed) => {
    const draw = (rows, salt) =>
      Matrix.from1DArray(
        rows,
        size,
        range(1, rows * size).map((i) => hash(i, seed, salt) - 0.5),
      );
    const [root, right] = [draw(size, 1), draw(sides, 2)];
    const gram = root.transpose().mmul(root).add(Matrix.eye(size));
    const rows = Float32Array.from([...gram.to1DArray(), ...right.to1DArray()]);
    kernel('solveSymmetric', written(rows), size, sides);
    expect(
      gap(rows.subarray(size * size), solve(gram, right.transpose()).transpose().to1DArray()),
    ).toBeLessThan(1e-5);
  }));

it("the camera's flow is found past an object and outliers", () => {
  const region = regionOf(60, 40);
  const [u, v] = [planeOf(region, (x, y) => 2 + 0.05 * x - 0.02 * y), planeOf(region, (x) => -1 + 0.03 * x)];
  const object = planeOf(region, (x) => (x < 25 ? 1 : -1));
  const spoilt = (plane) => plane.map((own, i) => own + (object[i] > 0 || hash(i, 0, 0) < 0.2 ? 9 : 0));
  const found = cameraFlow({ region, u: spoilt(u), v: spoilt(v) }, object);
  expect(Math.max(gap(found.u, u), gap(found.v, v))).toBeLessThan(0.1);
});

describe('scratch planes', () => {
  const plane = planeOf(regionOf(33, 21), (x, y) => hash(x, y, 1));
  const work = (gain) => ({ planes: [blur(scaled(plane, gain), regionOf(33, 21), 2)] });

  it('give the same result, which outlasts the next task', async () => {
    const first = await withScratchPlanes(work)(2);
    await withScratchPlanes(work)(5);
    expect(first).toEqual(work(2));
  });

  it('stay whole when they run out, and beside an array too large for them', async () => {
    const result = await withScratchPlanes(() => {
      const early = scaled(plane, 2);
      const many = range(1, 40).map((k) => scaled(floats(500_000), 1, k));
      return [early, many.map((own) => own[499_999]), scaled(floats(3_000_000), 1, 7).at(-1)];
    })();
    expect(result).toEqual([scaled(plane, 2), range(1, 40), 7]);
  });
});
