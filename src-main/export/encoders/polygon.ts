import { contours } from 'd3-contour';
import type { Box } from '../../segment/result';

/** Column and row, where the first pixel spans 0..1. */
export type Vertex = readonly number[];

/** How many points of each ring are tried as the ends of a bridge. */
const BRIDGE_CANDIDATES = 128;

/**
 * One polygon that holds the centres of a mask's pixels, and no others, by the even-odd rule. Holes and
 * separate pieces are joined to it by bridges of no width. `mask` covers `box`, and is not 0 on the object.
 */
export function outline(mask: ArrayLike<number>, box: Box): Vertex[] {
  const { coordinates } = contours()
    .size([box.width, box.height])
    .smooth(false)
    .contour(mask as number[], 0.5);
  const rings = coordinates.flat().map(corners);
  if (rings.length === 0) return [];
  return rings
    .sort((a, b) => b.length - a.length)
    .reduce(bridge)
    .map(([x, y]) => [box.x + x, box.y + y]);
}

/** A closed ring without its repeated end and without the points along its straight sides. */
function corners(closed: readonly Vertex[]): Vertex[] {
  const ring = closed.slice(1);
  return ring.filter(([x, y], i) => {
    const [before, after] = [closed[i], ring[(i + 1) % ring.length]];
    return (x - before[0]) * (after[1] - y) !== (y - before[1]) * (after[0] - x);
  });
}

/** Leaves `path` near `ring`, goes once round it and comes back the same way. */
function bridge(path: Vertex[], ring: Vertex[]): Vertex[] {
  let [from, to, shortest] = [0, 0, Infinity];
  for (let i = 0; i < path.length; i += Math.ceil(path.length / BRIDGE_CANDIDATES)) {
    for (let j = 0; j < ring.length; j += Math.ceil(ring.length / BRIDGE_CANDIDATES)) {
      const distance = (path[i][0] - ring[j][0]) ** 2 + (path[i][1] - ring[j][1]) ** 2;
      if (distance < shortest) [from, to, shortest] = [i, j, distance];
    }
  }
  return path.slice(0, from + 1).concat(ring.slice(to), ring.slice(0, to + 1), path.slice(from));
}
