import { distanceFrom } from '../image/distance';
import { blur } from '../image/filters';
import { above, inverted } from '../image/masks';
import { clamp, type Field } from '../image/region';
import { SURE } from '../score';

/** Cells from the outline at which a score counts in full. */
const SETTLED_DEPTH = 5;
/** The log of the factor by which a unit of each witness's agreement strengthens a score. */
const MOVING_SAY = 0.5;
const KEY_SAY = 0.2;

/**
 * The score, with the same sign but a size that says how far to believe it. The tracker's own size does not,
 * since it learns from its own masks and grows as sure of a mistake as of anything. So the score is weighed by
 * two witnesses that do not depend on those masks: what moves against the camera, and what looks like the key.
 */
export function weighed({ region, data }: Field, moving: Float32Array, likeKey: Float32Array): Field {
  const mask = above(data);
  const [outside, inside] = [distanceFrom(mask, region), distanceFrom(inverted(mask), region)];
  const [motion, looks] = [blur(moving, region, 3), blur(likeKey, region, 2)];
  const result = new Float32Array(data.length);
  for (let i = 0; i < data.length; i++) {
    const agreement = (mask[i] ? 1 : -1) * (MOVING_SAY * motion[i] + KEY_SAY * looks[i]);
    const depth = Math.min(1, (outside[i] + inside[i]) / SETTLED_DEPTH + EDGE_BELIEF);
    result[i] =
      data[i] <= -SURE + 0.5 ? -SURE : clamp(data[i] * depth * Math.exp(agreement - BELIEF_CUT), -SURE, SURE);
  }
  return { region, data: result };
}
const EDGE_BELIEF = 0.2;
const BELIEF_CUT = 0.3;
