import type { Frame } from '../media/clip';
import { sampleColour } from './colour';
import type { Ring } from './outline';
import type { Patch } from './patch';

/** Samples on either side of the outline. */
export const SIDE = 14;
export const SAMPLES = 2 * SIDE + 1;
/** Profiles across the width of the band. */
const DENSITY = 6;

/** The picture along the normals of a ring, at evenly spaced points. */
export interface Profiles {
  readonly count: number;
  /** (profile, sample, channel), from inside the object outwards. */
  readonly colours: Float32Array;
  /** Each profile's usable samples, both ends included. It stops at the frame, and half-way to the next edge. */
  readonly first: Uint8Array;
  readonly last: Uint8Array;
}

/** The distance out from the outline at a sample's index: steps of a pixel near it, and longer ones far off. */
export function distanceAt(sample: number, band: number): number {
  const steps = sample - SIDE;
  return steps + (steps * Math.abs(steps) * (band - SIDE)) / SIDE ** 2;
}

export function sampleProfiles(frame: Frame, mask: Patch<Uint8Array>, ring: Ring, band: number): Profiles {
  const { box, data } = mask;
  const count = Math.max(4, Math.round((DENSITY * ring.count) / band));
  const colours = new Float32Array(count * SAMPLES * 3);
  const [first, last] = [new Uint8Array(count).fill(SIDE), new Uint8Array(count).fill(SIDE)];
  for (let profile = 0; profile < count; profile++) {
    const point = Math.floor((profile * ring.count) / count);
    // The frame's border is no edge of the object.
    if (ring.outside[point] < 0) continue;
    const [x, y] = [ring.points[2 * point], ring.points[2 * point + 1]];
    const [outX, outY] = [ring.normals[2 * point], ring.normals[2 * point + 1]];
    const room = (sign: number): number => {
      for (let distance = 2; distance <= band + band / 2; distance++) {
        const [column, row] = [
          Math.round(x + sign * distance * outX),
          Math.round(y + sign * distance * outY),
        ];
        if (column < 0 || row < 0 || column >= box.width || row >= box.height) return distance - 1;
        if ((data[row * box.width + column] === 0) !== sign > 0)
          return Math.max(distance / 2, distance - band / 2);
      }
      return band;
    };
    const [inward, outward] = [room(-1), room(1)];
    first[profile] = SIDE - 1;
    last[profile] = SIDE + 1;
    while (first[profile] > 0 && -distanceAt(first[profile] - 1, band) <= inward) first[profile]--;
    while (last[profile] < SAMPLES - 1 && distanceAt(last[profile] + 1, band) <= outward) last[profile]++;
    for (let sample = first[profile]; sample <= last[profile]; sample++) {
      const distance = distanceAt(sample, band);
      const at = (profile * SAMPLES + sample) * 3;
      sampleColour(frame, box.x + x + distance * outX, box.y + y + distance * outY, colours, at);
    }
  }
  return { count, colours, first, last };
}
