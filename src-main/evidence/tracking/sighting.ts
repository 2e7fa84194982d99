import type { Field } from '../image/region';
import { shapeOf, type Shape } from '../image/shape';

/** The object in one frame. */
export interface Sighting {
  readonly score: Field;
  readonly shape: Shape;
}

export function sightingOf(score: Field | null): Sighting | null {
  const shape = score && shapeOf(score);
  return shape && { score, shape };
}
