import { clamp } from '../image/region';
import type { Flow } from './flow';
import { median } from './robust-fit';

/** Cells a frame: motion under this is noise. */
const SPEED_FLOOR = 0.15;
/** The log ratio of the object's speed to the background's at which the cue counts in full. */
const FULL_SEPARATION = 1.5;
const MEDIAN_SAMPLES = 500;
/** Motion relative to the object is foreign past this many cells a frame, and this multiple of its own parts'. */
const FOREIGN_SPEED = 2;
const FOREIGN_RATIO = 4;

function medianAt(plane: Float32Array, cells: Int32Array): number {
  const stride = Math.ceil(cells.length / MEDIAN_SAMPLES);
  const values: number[] = [];
  for (let i = 0; i < cells.length; i += stride) values.push(plane[cells[i]]);
  return median(values);
}

/**
 * From -1 for a cell that moves with the background to 1 for one that moves as fast as the object; 0 everywhere
 * if the object itself is still. Unlike the learnt cues it does not repeat the last mask's mistakes.
 *
 * @param motions the (u, v) planes of motion against the camera, towards each neighbouring frame.
 */
export function independence(
  motions: readonly (readonly Float32Array[])[],
  object: Int32Array,
  background: Int32Array,
): Float32Array {
  // Beside the object one of the flows is occluded and wild, so the smaller speed is the one to believe.
  const speed = new Float32Array(motions[0][0].length).fill(Infinity);
  for (const [u, v] of motions) {
    for (let i = 0; i < speed.length; i++) speed[i] = Math.min(speed[i], u[i] * u[i] + v[i] * v[i]);
  }
  const logSpeed = (square: number): number => Math.log(Math.sqrt(square) + SPEED_FLOOR);
  const still = logSpeed(medianAt(speed, background));
  const gap = Math.max(1e-3, logSpeed(medianAt(speed, object)) - still);
  const weight = background.length ? Math.min(1, gap / FULL_SEPARATION) : 0;
  const [slowest, fastest] = [still, still + gap].map((log) => (Math.exp(log) - SPEED_FLOOR) ** 2);
  for (let i = 0; i < speed.length; i++) {
    const square = speed[i];
    speed[i] =
      weight * (square <= slowest ? -1 : square >= fastest ? 1 : (2 * (logSpeed(square) - still)) / gap - 1);
  }
  return speed;
}

/**
 * Lowers `moving`, in place, towards -1 for whatever passes the object by. A post in the foreground moves against
 * the background as the object does, and would be taken for part of it.
 *
 * @param relative the flow less the object's shift.
 */
export function discountForeign(
  moving: Float32Array,
  relative: Flow,
  reliable: Uint8Array,
  object: Int32Array,
): void {
  const { u, v } = relative;
  const speed = new Float32Array(u.length);
  for (let i = 0; i < u.length; i++) speed[i] = Math.sqrt(u[i] * u[i] + v[i] * v[i]);
  const limit = Math.max(FOREIGN_SPEED, FOREIGN_RATIO * medianAt(speed, object));
  for (let i = 0; i < u.length; i++) {
    if (reliable[i] && speed[i] > limit) moving[i] -= clamp(speed[i] / limit - 1, 0, 1) * (1 + moving[i]);
  }
}
