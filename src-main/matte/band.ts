import { nearestSeeds } from './distance';
import type { Ring } from './outline';
import type { Patch } from './patch';

/** The pixels near an outline, each placed by the outline's nearest point. */
export interface Band {
  readonly count: number;
  /** Indices into the mask, ascending. */
  readonly pixels: Int32Array;
  readonly rings: Int32Array;
  readonly points: Int32Array;
  /** In pixels, negative inside the object. */
  readonly distances: Float32Array;
}

/** Within this many pixels the distance is taken to the tangent, which is smooth between the points. */
const TANGENT_REACH = 1.5;

export function bandOf({ box, data }: Patch<Uint8Array>, outline: readonly Ring[], reach: number): Band {
  // Rings count from 1 here, so that 0 is no seed.
  const [ringAt, pointAt] = [new Int32Array(data.length), new Int32Array(data.length)];
  for (const [index, { count, inside, outside }] of outline.entries()) {
    for (let point = 0; point < count; point++) {
      if (outside[point] < 0) continue;
      ringAt[inside[point]] = ringAt[outside[point]] = index + 1;
      pointAt[inside[point]] = pointAt[outside[point]] = point;
    }
  }
  const nearest = nearestSeeds(ringAt, box);
  const [pixels, rings, points] = [0, 1, 2].map(() => new Int32Array(data.length));
  const distances = new Float32Array(data.length);
  let count = 0;
  for (let y = 0, pixel = 0; y < box.height; y++) {
    for (let x = 0; x < box.width; x++, pixel++) {
      const seed = nearest[pixel];
      if (seed < 0) continue;
      const row = Math.floor(seed / box.width);
      if ((seed - row * box.width - x) ** 2 + (row - y) ** 2 >= reach * reach) continue;
      const ring = outline[ringAt[seed] - 1];
      const point = nearestPoint(ring, pointAt[seed], x, y);
      const dx = x - ring.points[2 * point];
      const dy = y - ring.points[2 * point + 1];
      const distance = Math.sqrt(dx * dx + dy * dy);
      pixels[count] = pixel;
      rings[count] = ringAt[seed] - 1;
      points[count] = point;
      distances[count++] =
        distance < TANGENT_REACH
          ? dx * ring.normals[2 * point] + dy * ring.normals[2 * point + 1]
          : data[pixel]
            ? -distance
            : distance;
    }
  }
  return { count, pixels, rings, points, distances };
}

/** Walks along the ring from `start` while that brings it nearer. */
function nearestPoint({ count, points, outside }: Ring, start: number, x: number, y: number): number {
  let best = start;
  let least = (points[2 * best] - x) ** 2 + (points[2 * best + 1] - y) ** 2;
  for (let step = -1; step <= 1 && best === start; step += 2) {
    for (let next = (best + step + count) % count; outside[next] >= 0; next = (next + step + count) % count) {
      const squared = (points[2 * next] - x) ** 2 + (points[2 * next + 1] - y) ** 2;
      if (squared >= least) break;
      least = squared;
      best = next;
    }
  }
  return best;
}
