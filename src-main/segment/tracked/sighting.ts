import type { Field } from '../../evidence/image/region';
import { shapeOf, type Shape } from '../../evidence/image/shape';
import type { Store, Stored } from '../store';

/** An object's mask in one frame. */
export interface Sighting {
  readonly score: Stored<Field>;
  readonly shape: Shape;
  /** The IoU that it is expected to have. */
  readonly quality: number;
}

/** Null if the mask is empty. */
export function sightingOf(
  store: Store,
  score: Field,
  quality: number,
  shape = shapeOf(score),
): Sighting | null {
  return shape && { score: store.put(score), shape, quality };
}
