// The tracker's cues and summaries, which kernels make, against plain loops.
import { expect, it } from 'vitest';
import { colourHistograms, colourOdds, localColourModel } from '../../src-main/evidence/appearance/colour';
import { CUE_LIMIT, tensorsOf } from '../../src-main/evidence/features/decode';
import { DETAIL_DEPTH, EMBEDDING_DEPTH, planesOf } from '../../src-main/evidence/features/features';
import { divided, dot, sumOf } from '../../src-main/evidence/image/filters';
import { shapeOf } from '../../src-main/evidence/image/shape';
import { medianFlow } from '../../src-main/evidence/motion/shift';
import { steadiedBy } from '../../src-main/evidence/pool';
import { scoreOn } from '../../src-main/evidence/score';
import { joined } from '../../src-main/kernels/scratch-planes';
import { normalCdf } from '../../src-main/sampler/normal';
import { expectedError, probitsOf } from '../../src-main/segment/posterior/probits';
import { gap, onPlanes, planeOf, range, regionOf, sum } from './support';

const signed = (plane) => plane.map((value) => 16 * value - 8);

it('sums, quotients and steadying', () =>
  onPlanes((region, random) => {
    const [a, b] = [signed(random(1)), signed(random(2))];
    expect(sumOf(a)).toBeCloseTo(sum(a), 2);
    expect(dot(a, b)).toBeCloseTo(sum(a.map((own, i) => own * b[i])), 1);
    expect(divided(a, b)).toEqual(a.map((own, i) => own / b[i]));
    const plain = a.map((own, i) => own + (0.3 * (b[i] - own)) / (1 + ((b[i] - own) / 5) ** 4));
    expect(gap(steadiedBy({ region, data: a }, { region, data: b }).data, plain)).toBeLessThan(1e-5);
  }, 40));

it('a shape has the area, centre and bounds of the cells above a level', () =>
  onPlanes((region, random) => {
    const data = random(1);
    const cells = [...data.keys()].filter((i) => data[i] > 0.75);
    const [xs, ys] = [cells.map((i) => i % region.width), cells.map((i) => Math.floor(i / region.width))];
    if (cells.length === 0) return expect(shapeOf({ region, data }, 0.75)).toBeNull();
    expect(shapeOf({ region, data }, 0.75)).toMatchObject({
      area: cells.length,
      x: expect.closeTo(sum(xs) / cells.length + 0.5),
      y: expect.closeTo(sum(ys) / cells.length + 0.5),
      bounds: { left: Math.min(...xs), top: ys[0], right: Math.max(...xs) + 1, bottom: ys.at(-1) + 1 },
    });
  }));

it('beyond its region a score has the value given', () =>
  onPlanes((region, random, seed) => {
    const [data, target] = [random(1), { ...regionOf(11, 9), x: (seed % 31) - 13, y: (seed % 23) - 10 }];
    const plain = planeOf(target, (column, row) => {
      const [x, y] = [target.x + column, target.y + row];
      return x >= 0 && x < region.width && y >= 0 && y < region.height ? data[y * region.width + x] : 7;
    });
    expect(scoreOn({ region, data }, target, 7)).toEqual(plain);
  }));

it("a mask's expected error is its wrong probability over its union", () =>
  onPlanes((region, random) => {
    const score = { region, data: signed(random(1)) };
    const chances = [...probitsOf(score, region)].map(normalCdf);
    const wrong = sum(chances.map((p) => Math.min(p, 1 - p)));
    expect(expectedError(score)).toBeCloseTo(wrong / (sum(chances.map((p) => (p > 0.5 ? 1 : p))) + 1e-5), 2);
  }));

it('the median flow is that of the cells where the score is positive', () =>
  onPlanes((region, random) => {
    const [u, v, score] = [random(1), random(2), signed(random(3))];
    const [x, y] = [u, v].map((own) => own.filter((_, i) => score[i] > 0).sort());
    const plain = x.length ? { x: x[x.length >> 1], y: y[y.length >> 1] } : null;
    expect(medianFlow({ region, u, v }, score)).toEqual(plain);
  }));

it("a colour's odds compare its shares of the object and of the background", () =>
  onPlanes((_, random) => {
    const [bins, object, background] = [Uint16Array.from(random(1), (own) => 9 * own), random(2), random(3)];
    const shareOf = (weights, bin) => sum(weights.filter((_, i) => bins[i] === bin)) / (sum(weights) + 1e-3);
    const plain = [...bins].map(
      (bin) => Math.log((shareOf(object, bin) + 1e-4) / (shareOf(background, bin) + 1e-4)) / 3,
    );
    expect(gap(colourOdds(bins, colourHistograms(bins, object, background)), plain)).toBeLessThan(1e-4);
  }));

it('the local colour model puts the colours of the two sides near 1 and -1', () => {
  const region = regionOf(13, 5);
  const mask = planeOf(region, (x) => Number(x < 6));
  const channels = [0.8, -0.5, 0.2].map((level) => mask.map((inside) => (inside ? level : 0.1)));
  const model = localColourModel({ region, data: joined(channels) }, { region, data: mask });
  const sideAt = (i) => model[3][i] + sum(channels.map((own, c) => model[c][i] * own[i]));
  expect([sideAt(5), sideAt(6)]).toEqual([expect.closeTo(1, 0.6), expect.closeTo(-1, 0.6)]);
});

it('features reach a decoder plane after plane', () => {
  const rowsOf = (cells, depth) => planeOf(regionOf(depth, cells), (k, cell) => 100 * k + cell);
  const { detail, embedding } = planesOf({
    detail: rowsOf(16, DETAIL_DEPTH),
    embedding: rowsOf(4, EMBEDDING_DEPTH),
  });
  expect(detail).toEqual(planeOf(regionOf(16, DETAIL_DEPTH), (cell, k) => 100 * k + cell));
  expect(embedding).toEqual(planeOf(regionOf(4, EMBEDDING_DEPTH), (cell, k) => 8 * (100 * k + cell)));
});

it("a decoder's cues are limited, and many planes are filled up to a multiple of four", () => {
  const ramp = planeOf(regionOf(4, 8), (_, __, i) => i - 16);
  const { stride1, stride8 } = tensorsOf(regionOf(32, 32), [[1], [1], [1], [ramp, ...range(1, 7)]]);
  expect([stride1.dims, stride8.dims]).toEqual([
    [1, 1, 32, 32],
    [1, 12, 4, 4],
  ]);
  const plain = [...ramp, ...[...range(1, 7), 0, 0, 0].flatMap((value) => new Array(16).fill(value))];
  expect([...stride8.data]).toEqual(plain.map((value) => Math.max(-CUE_LIMIT, Math.min(CUE_LIMIT, value))));
});
