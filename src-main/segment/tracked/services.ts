// How a step gets its work done: by the pool, and with the features that the first track left for the return track.
import { LRUCache } from 'lru-cache';
import type { Features } from '../../evidence/features/features';
import type { CloseUp } from '../../evidence/tracking/propagate';
import type { Services } from '../../evidence/tracking/step';
import type { Resources } from '../resources';
import { sizeOf } from '../store';

/** Two stretches of the largest usual close-up. */
const FEATURE_BYTES = 64 * 2 ** 20;

/** By frame and close-up. What is not there is worked out again, with the same result. */
export const featureCache = (): LRUCache<string, Features> =>
  new LRUCache<string, Features>({ maxSize: FEATURE_BYTES, sizeCalculation: sizeOf });

export function servicesOf(
  { footage, pool, features }: Resources,
  isReturn: boolean,
  offered?: CloseUp,
): Services {
  return {
    size: footage.size,
    offered,
    frame: (index) => footage.frame(index),
    motion: (from, to) => footage.motion(from, to),
    heatOf: (...input) => pool.run('heatOf', ...input),
    async look(tracker, attempt, crops, rivals) {
      const name = JSON.stringify([attempt.frame, attempt.region, attempt.exposure]);
      const outcome = await pool.run(
        'look',
        tracker,
        attempt,
        { ...crops, features: features.get(name) },
        rivals,
      );
      if (isReturn) features.delete(name);
      else features.set(name, outcome.features);
      return outcome;
    },
  };
}
