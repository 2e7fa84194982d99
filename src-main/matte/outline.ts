import type { Size } from '../geometry';
import type { Patch } from './patch';

/** A closed line round a piece of a mask or a hole in it, with a point for each side of a pixel that it passes. */
export interface Ring {
  readonly count: number;
  /** x and y of each point, smoothed, in pixels of the mask's box. A pixel's centre is a whole number. */
  readonly points: Float32Array;
  /** x and y of the unit vector that points out of the object. */
  readonly normals: Float32Array;
  /** The pixels on either side of each point. Outside is -1 where the box ends. */
  readonly inside: readonly number[];
  readonly outside: readonly number[];
}

/** Pixels. Between them the band is a thirtieth of the frame's shorter side. */
export const [NARROWEST_BAND, WIDEST_BAND] = [18, 72];
/** Up, right, down, left. */
const [STEP_X, STEP_Y] = [
  [0, 1, 0, -1],
  [-1, 0, 1, 0],
];
/** In points. The first takes the pixels' stairs out of the line, and the second out of its normals. */
const [POINT_RADIUS, NORMAL_RADIUS] = [3, 4];

export function traceRings({ box, data }: Patch<Uint8Array>): Ring[] {
  const { width, height } = box;
  const within = (x: number, y: number): boolean => x >= 0 && y >= 0 && x < width && y < height;
  const on = (x: number, y: number): boolean => within(x, y) && data[y * width + x] !== 0;
  const passed = new Uint8Array(data.length);
  const rings: Ring[] = [];
  for (let start = 0; start < data.length; start++) {
    // Every ring has the top side of some pixel.
    if (!data[start] || passed[start] || (start >= width && data[start - width])) continue;
    const [corners, inside, outside]: number[][] = [[], [], []];
    let [x, y, side] = [start % width, Math.floor(start / width), 0];
    do {
      const [outX, outY] = [x + STEP_X[side], y + STEP_Y[side]];
      if (side === 0) passed[y * width + x] = 1;
      corners.push((x + outX) / 2, (y + outY) / 2);
      inside.push(y * width + x);
      outside.push(within(outX, outY) ? outY * width + outX : -1);
      const ahead = (side + 1) % 4;
      if (on(outX + STEP_X[ahead], outY + STEP_Y[ahead])) {
        [x, y, side] = [outX + STEP_X[ahead], outY + STEP_Y[ahead], (side + 3) % 4];
      } else if (on(x + STEP_X[ahead], y + STEP_Y[ahead])) [x, y] = [x + STEP_X[ahead], y + STEP_Y[ahead]];
      else side = ahead;
    } while (side !== 0 || y * width + x !== start);
    rings.push({ count: inside.length, inside, outside, ...smoothLine(Float32Array.from(corners)) });
  }
  return rings;
}

function smoothLine(stairs: Float32Array): Pick<Ring, 'points' | 'normals'> {
  const count = stairs.length / 2;
  // A small ring would shrink to its centre.
  const points = meanAlong(stairs, 2, Math.min(POINT_RADIUS, count >> 3));
  const course = meanAlong(points, 2, Math.min(NORMAL_RADIUS, count >> 3));
  const normals = new Float32Array(points.length);
  for (let i = 0; i < count; i++) {
    const [before, after] = [2 * ((i + count - 1) % count), 2 * ((i + 1) % count)];
    const [alongX, alongY] = [course[after] - course[before], course[after + 1] - course[before + 1]];
    const length = Math.hypot(alongX, alongY) || 1;
    normals[2 * i] = alongY / length;
    normals[2 * i + 1] = -alongX / length;
  }
  return { points, normals };
}

/**
 * `values` has `size` numbers for each place round a ring. Adds to each place those within `radius`, with
 * weights that fall evenly from 1. No place counts twice, however short the ring.
 */
export function sumAlong(values: Float32Array, size: number, radius: number): Float32Array {
  const sums = values.slice();
  const { length } = values;
  for (let step = 1; step <= Math.min(radius, (length / size - 1) / 2); step++) {
    const [weight, shift] = [1 - step / (radius + 1), step * size];
    for (let i = 0, j = shift; i < length; i++, j++) {
      if (j === length) j = 0;
      sums[i] += weight * values[j];
      sums[j] += weight * values[i];
    }
  }
  return sums;
}

export function meanAlong(values: Float32Array, size: number, radius: number): Float32Array {
  const reach = Math.min(radius, (values.length / size - 1) >> 1);
  return sumAlong(values, size, reach).map((sum) => sum / (reach + 1));
}

/** How far from its outline, in pixels, an object's alpha is estimated. */
export function bandWidth({ width, height }: Size): number {
  return Math.round(Math.min(WIDEST_BAND, Math.max(NARROWEST_BAND, Math.min(width, height) / 30)));
}
