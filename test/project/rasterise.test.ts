import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rasterise } from '../../src-main/project/rasterise';

const size = { width: 24, height: 18 };
const options = { seed: 1, numRuns: 150 };
// Off the pixel grid, so that no centre lies exactly on an edge.
const coordinate = fc.integer({ min: -80, max: 320 }).map((tenths) => tenths / 10 + Math.PI / 1000);
const point = fc.record({ x: coordinate, y: coordinate.map((y) => y + Math.E / 1000) });

function draw(shape) {
  const plane = new Uint8Array(size.width * size.height);
  rasterise(shape, size, (start, end) => plane.fill(1, start, end));
  return plane;
}

const centreOf = (pixel) => [(pixel % size.width) + 0.5, Math.floor(pixel / size.width) + 0.5];

test('a stroke covers what a disc covers as it slides along and changes size', () => {
  const disc = fc
    .tuple(point, fc.integer({ min: 8, max: 70 }))
    .map(([at, tenths]) => ({ ...at, radius: tenths / 10 }));
  const property = fc.property(disc, disc, (from, to) => {
    const wrong = draw({ kind: 'stroke', points: [from, to] }).filter((covered, pixel) => {
      const [x, y] = centreOf(pixel);
      let gap = Infinity;
      for (let step = 0; step <= 200; step++) {
        const mix = (name) => from[name] + (step / 200) * (to[name] - from[name]);
        gap = Math.min(gap, Math.hypot(x - mix('x'), y - mix('y')) - mix('radius'));
      }
      return covered ? gap > 0.15 : gap < -1e-9;
    });
    expect(wrong).toHaveLength(0);
  });
  fc.assert(property, { ...options, numRuns: 40 });
});

test('a polygon covers the centres that it winds around', () => {
  const property = fc.property(fc.array(point, { minLength: 3, maxLength: 8 }), (points) => {
    const plane = draw({ kind: 'polygon', points });
    const expected = plane.map((_, pixel) => {
      const [x, y] = centreOf(pixel);
      const turned = points.reduce((sum, a, index) => {
        const b = points[(index + 1) % points.length];
        const [ax, ay, bx, by] = [a.x - x, a.y - y, b.x - x, b.y - y];
        return sum + Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
      }, 0);
      return Number(Math.abs(turned) > Math.PI);
    });
    expect(plane).toEqual(expected);
  });
  fc.assert(property, options);
});

test('the finest brush marks the pixel under it, even at a corner', () => {
  expect(draw({ kind: 'stroke', points: [{ x: 3, y: 2, radius: 0.01 }] })[2 * size.width + 3]).toBe(1);
});
