import type { Size } from '../geometry';
import { stencilOf, type Stencil } from './stencil';

/** Takes the pixels of a row whose centres lie from `left` up to `right`. */
export type Cover = (row: number, left: number, right: number) => void;
type Point = { readonly x: number; readonly y: number };

/** The first pixel whose centre is at or past a coordinate, kept within 0..limit. */
export const firstPixel = (at: number, limit: number): number =>
  Math.min(limit, Math.max(0, Math.ceil(at - 0.5)));

export function coverPolygon(points: readonly Point[], height: number, cover: Cover): void {
  const rows = new Map<number, { x: number; turn: number }[]>();
  points.forEach((from, index) => {
    const to = points[(index + 1) % points.length];
    const end = firstPixel(Math.max(from.y, to.y), height);
    for (let row = firstPixel(Math.min(from.y, to.y), height); row < end; row++) {
      const x = from.x + ((row + 0.5 - from.y) / (to.y - from.y)) * (to.x - from.x);
      if (!rows.has(row)) rows.set(row, []);
      rows.get(row)!.push({ x, turn: Math.sign(to.y - from.y) });
    }
  });
  for (const [row, crossings] of rows) {
    let winding = 0;
    crossings
      .sort((a, b) => a.x - b.x)
      .forEach(({ x, turn }, index) => {
        if (winding !== 0) cover(row, crossings[index - 1].x, x);
        winding += turn;
      });
  }
}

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
