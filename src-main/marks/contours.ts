import type { Box } from '../geometry';

/** East, south, west, north. */
const STEP_X = [1, 0, -1, 0];
const STEP_Y = [0, 1, 0, -1];
/** From a corner, the pixel that lies ahead and to the right of each heading. */
const RIGHT_X = [0, -1, -1, 0];
const RIGHT_Y = [0, 0, -1, -1];

/**
 * The edges of each id's pixels, in a plane that covers `box`. Each closed loop lists its corners
 * as x, y, x, y... in the frame's coordinates, with the object on its right.
 */
export function contoursOf(ids: ArrayLike<number>, box: Box): Map<number, number[][]> {
  const { width, height } = box;
  const topIsTraced = new Uint8Array(ids.length);

  function trace(id: number, startX: number, startY: number): number[] {
    const inside = (x: number, y: number): boolean =>
      x >= 0 && y >= 0 && x < width && y < height && ids[y * width + x] === id;
    const corners: number[] = [];
    let [x, y, heading] = [startX, startY, 0];
    do {
      if (heading === 0) topIsTraced[y * width + x] = 1;
      x += STEP_X[heading];
      y += STEP_Y[heading];
      const left = (heading + 3) % 4;
      if (!inside(x + RIGHT_X[heading], y + RIGHT_Y[heading])) heading = (heading + 1) % 4;
      else if (inside(x + RIGHT_X[left], y + RIGHT_Y[left])) heading = left;
      else continue;
      corners.push(box.x + x, box.y + y);
    } while (x !== startX || y !== startY || heading !== 0);
    return corners;
  }

  const loops = new Map<number, number[][]>();
  for (let i = 0; i < ids.length; i++) {
    const id = ids[i];
    if (id === 0 || (i >= width && ids[i - width] === id) || topIsTraced[i]) continue;
    if (!loops.has(id)) loops.set(id, []);
    loops.get(id)!.push(trace(id, i % width, Math.floor(i / width)));
  }
  return loops;
}
