import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  fitted,
  nextStop,
  originOf,
  panned,
  splitGrid,
  toFrame,
  zoomed,
} from '../../../src-renderer/stage/camera';

const FRAME = { width: 854, height: 480 };
const PANE = { width: 1001, height: 603 };

test('a fitted frame lies within the pane and nearly fills one side', () => {
  const side = fc.integer({ min: 20, max: 16_384 });
  fc.assert(
    fc.property(side, side, (width, height) => {
      const camera = fitted({ width, height }, PANE);
      const { x, y } = originOf(camera, PANE);
      expect(Math.min(x, y)).toBe(8);
      expect(x + width * camera.scale).toBeLessThan(PANE.width);
      expect(y + height * camera.scale).toBeLessThan(PANE.height);
    }),
    { seed: 1 },
  );
});

test('zooming in keeps the point under the pointer where it is', () => {
  const point = fc.record({ x: fc.integer({ min: 10, max: 990 }), y: fc.integer({ min: 30, max: 570 }) });
  fc.assert(
    fc.property(point, fc.double({ min: 1.2, max: 500, noNaN: true }), (pointer, scale) => {
      const before = fitted(FRAME, PANE);
      const anchor = toFrame(before, PANE, pointer);
      const after = zoomed(before, scale, anchor, FRAME, PANE);
      const moved = toFrame(after, PANE, pointer);
      expect(after.scale).toBe(Math.min(64, scale));
      expect(Math.hypot(moved.x - anchor.x, moved.y - anchor.y) * after.scale).toBeLessThan(1.5);
    }),
    { seed: 1 },
  );
});

test('the picture cannot be panned out of sight', () => {
  expect(panned(fitted(FRAME, PANE), { x: 1e6, y: -1e6 }, FRAME).centre).toEqual({ x: 0, y: 480 });
});

test('zoom steps land on round scales and stop at the ends', () => {
  expect([nextStop(1.17, 1), nextStop(1.17, -1), nextStop(2, 1), nextStop(64, 1)]).toEqual([1.5, 1, 3, 64]);
});

test('the maps are laid out as suits the shape of the frame', () => {
  expect(splitGrid({ width: 100, height: 200 }, PANE)).toEqual({ columns: 3, rows: 1 });
  expect(splitGrid({ width: 900, height: 100 }, PANE)).toEqual({ columns: 1, rows: 3 });
  expect(splitGrid(FRAME, PANE)).toEqual({ columns: 2, rows: 2 });
});
