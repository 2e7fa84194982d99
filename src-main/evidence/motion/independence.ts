import { clamp } from '../image/region';
import { quantile } from '../../sampler/quantile';

/** Cells a frame: motion under this is noise. */
const SPEED_FLOOR = 0.15;
/** The log ratio of the object's speed to the background's at which the cue counts in full. */
const FULL_SEPARATION = 1.5;
/** Where between the background's speed (0) and the object's (1), on a log scale, the cue changes sign. */
const DIVIDE = 0.5;
const MOST_MOVING = 0;
const MOVING_QUANTILE = 0.5;
const USE_MIN = 1;

const medianAt = (plane: Float32Array, cells: Int32Array, share: number): number => {
  const stride = Math.ceil(cells.length / 500);
  const values: number[] = [];
  for (let i = 0; i < cells.length; i += stride) values.push(plane[cells[i]]);
  return values.length ? quantile(Float32Array.from(values).sort(), share) : 0;
};

/**
 * From -1 for a cell that moves with the background to a little above 0 for one that moves on its own; 0
 * everywhere if the object itself is still. Unlike the learnt cues it does not repeat the last mask's mistakes,
 * which is how a leak into the background gets undone.
 *
 * @param motions the (u, v) planes of motion against the camera, towards each neighbouring frame.
 */
export function independence(
  motions: readonly (readonly Float32Array[])[],
  object: Int32Array,
  background: Int32Array,
): Float32Array {
  // Beside the object one of the flows is occluded and wild, so the smaller speed is the one to believe.
  const speed = new Float32Array(motions[0][0].length).fill(USE_MIN ? Infinity : 0);
  for (const [u, v] of motions) {
    for (let i = 0; i < speed.length; i++) speed[i] = USE_MIN ? Math.min(speed[i], u[i] * u[i] + v[i] * v[i]) : speed[i] + (u[i] * u[i] + v[i] * v[i]) / motions.length;
  }
  for (let i = 0; i < speed.length; i++) speed[i] = Math.log(Math.sqrt(speed[i]) + SPEED_FLOOR);
  const [still, moving] = [medianAt(speed, background, 0.5), medianAt(speed, object, MOVING_QUANTILE)];
  const gap = Math.max(1e-3, moving - still);
  const weight = background.length ? Math.min(1, gap / FULL_SEPARATION) : 0;
  for (let i = 0; i < speed.length; i++) {
    speed[i] = weight * clamp((speed[i] - still) / (DIVIDE * gap) - 1, -1, MOST_MOVING);
  }
  return speed;
}
