import type { Point } from '../geometry';

/** Answers which of some points lie within a distance of another, without looking at all. `side` is a usual distance. */
export function nearbyAmong(
  points: readonly Point[],
  side: number,
): (place: Point, reach: number) => number[] {
  const buckets = new Map<number, number[]>();
  const keyOf = (column: number, row: number): number => row * 65_536 + column;
  points.forEach(({ x, y }, index) => {
    const key = keyOf(Math.floor(x / side), Math.floor(y / side));
    if (!buckets.get(key)?.push(index)) buckets.set(key, [index]);
  });
  return ({ x, y }, reach) => {
    const found: number[] = [];
    for (let row = Math.floor((y - reach) / side); row * side <= y + reach; row++) {
      for (let column = Math.floor((x - reach) / side); column * side <= x + reach; column++) {
        for (const index of buckets.get(keyOf(column, row)) ?? [])
          if ((points[index].x - x) ** 2 + (points[index].y - y) ** 2 <= reach * reach) found.push(index);
      }
    }
    return found;
  };
}
