import type { Point } from '../geometry';

/** Takes the pixels of a row whose centres lie from `left` up to `right`. */
export type Cover = (row: number, left: number, right: number) => void;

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
