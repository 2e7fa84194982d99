import type { Point, Size } from './engine';

export type { Point, Size };

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** The whole pixels between two opposite corners: at least one. */
export function boxBetween(a: Point, b: Point): Point & Size {
  const [x, y] = [Math.round(Math.min(a.x, b.x)), Math.round(Math.min(a.y, b.y))];
  const [right, bottom] = [Math.round(Math.max(a.x, b.x)), Math.round(Math.max(a.y, b.y))];
  return { x, y, width: Math.max(1, right - x), height: Math.max(1, bottom - y) };
}

/** Where a pixel lies in a plane that covers `box`; null outside it. */
export function indexIn(box: Size & Partial<Point>, point: Point): number | null {
  const [x, y] = [Math.floor(point.x) - (box.x ?? 0), Math.floor(point.y) - (box.y ?? 0)];
  return x >= 0 && y >= 0 && x < box.width && y < box.height ? y * box.width + x : null;
}
