import { blur } from '../image/filters';
import { clamp, type Field } from '../image/region';
import { SURE } from '../score';

/** The log of the factor by which a unit of each witness's agreement strengthens a score. */
const MOVING_SAY = 0.5;
const KEY_SAY = 0.2;
/** The log of the factor by which a score falls when the witnesses say nothing. */
const UNWITNESSED = 0.4;

/**
 * The score, with the same sign but a size that says how far to believe it. The tracker's own size does not,
 * since it learns from its own masks and grows as sure of a mistake as of anything. So the score is weighed by
 * two witnesses that do not depend on those masks: what moves against the camera, and what looks like the key.
 */
export function weighed({ region, data }: Field, moving: Float32Array, likeKey: Float32Array): Field {
  const [motion, looks] = [blur(moving, region, 3), blur(likeKey, region, 2)];
  const result = new Float32Array(data.length).fill(-SURE);
  for (let i = 0; i < data.length; i++) {
    if (data[i] <= 0.5 - SURE) continue;
    const agreement = Math.sign(data[i]) * (MOVING_SAY * motion[i] + KEY_SAY * looks[i]);
    result[i] = clamp(data[i] * Math.exp(agreement - UNWITNESSED), -SURE, SURE);
  }
  return { region, data: result };
}
