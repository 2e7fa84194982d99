import type { Field } from '../../evidence/image/region';
import { shapeOf, type Shape } from '../../evidence/image/shape';
import { inScratchNow } from '../../kernels/scratch-planes';
import { expectedError } from '../posterior/probits';
import type { Store, Stored } from '../store';

/** An object's mask in one frame, as a score. It is never empty. */
export interface SoftMask {
  readonly score: Stored<Field>;
  readonly shape: Shape;
  /** The IoU that its decoder expects of it. */
  readonly quality: number;
  /** The 1 - IoU that its own probabilities expect. */
  readonly error: number;
}

/** Null if the mask is empty. */
export function softMaskOf(store: Store, score: Field, quality: number): SoftMask | null {
  const { shape, error } = inScratchNow(() => ({ shape: shapeOf(score), error: expectedError(score) }));
  return shape && { score: store.put(score), shape, quality, error };
}

/** The 1 - IoU to expect of a mask: the mean of the two estimates. */
export const doubtOf = ({ quality, error }: SoftMask): number => (error + 1 - quality) / 2;

/** The doubt of a mask that is tracked as well as most are. */
export const USUAL_DOUBT = 0.1;
