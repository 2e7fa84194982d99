import { contoursOf, type Box, type IdPlane } from '../engine';
import type { Point, Size } from '../geometry';

/** In pixels of the frame: the dot that a click leaves. */
export const clickRadius = ({ width, height }: Size): number => Math.max(1, 0.004 * Math.max(width, height));

/** The centres of the dots in a plane of paint, each with its value. They are too small to be seen unaided. */
export function clicksIn(plane: IdPlane, box: Box, radius: number): (Point & { value: number })[] {
  return [...contoursOf(plane, box)].flatMap(([value, loops]) =>
    loops.flatMap((loop) => {
      const [low, high] = [
        [Infinity, Infinity],
        [0, 0],
      ];
      loop.forEach(
        (at, i) => ([low[i % 2], high[i % 2]] = [Math.min(low[i % 2], at), Math.max(high[i % 2], at)]),
      );
      const [x, y] = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
      // A small hole in a stroke has a loop too, but no paint at its centre.
      const isPainted = plane[Math.floor(y - box.y) * box.width + Math.floor(x - box.x)] === value;
      return isPainted && Math.max(high[0] - low[0], high[1] - low[1]) <= 2 * radius + 1
        ? [{ x, y, value }]
        : [];
    }),
  );
}
