import { basisOf } from '../../graph/grid';
import { runChain, type Chain } from '../../sampler/chain';
import { Random } from '../../sampler/random';
import { countSweep, throwIfCancelled, type Control } from '../workers/control';
import type { Model } from './model';

/** One chain on a span's grid. `stream` tells it from every other chain with the same seed. */
export function sampleChain(model: Model, labels: Int8Array, stream: number[], control: Control): Chain {
  throwIfCancelled(control);
  const random = new Random(model.seed, ...stream);
  return runChain(basisOf(model.grid), labels, model.chain, random, () => countSweep(control));
}
