import type { Point, Size } from '../geometry';
import { coverPolygon, firstPixel } from './polygon';
import { stencilOf, type Stencil } from './stencil';

/** The pixels of a frame whose centres lie in a polygon. */
export function polygonStencil(points: readonly Point[], frame: Size): Stencil {
  const extent = (axis: keyof Point, limit: number): number[] => {
    const pixels = points.map((point) => firstPixel(point[axis], limit));
    const first = pixels.reduce((a, b) => Math.min(a, b), limit);
    return [first, pixels.reduce((a, b) => Math.max(a, b), first) - first];
  };
  const [[x, width], [y, height]] = [extent('x', frame.width), extent('y', frame.height)];
  const plane = new Uint8Array(width * height);
  coverPolygon(points, frame.height, (row, left, right) => {
    const start = (row - y) * width;
    plane.fill(1, start + firstPixel(left - x, width), start + firstPixel(right - x, width));
  });
  return stencilOf(plane, { x, y, width, height });
}
