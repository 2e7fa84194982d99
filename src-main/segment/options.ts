import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { checked } from '../input-error';
import { LIMITS } from '../limits';
import { Pool } from './workers/pool';

export interface SegmenterOptions {
  /** Worker threads; one for each core unless given. The result does not depend on it. */
  readonly threads?: number;
  /** Bytes of flow, scores and draws to hold in memory. The rest goes to a temporary folder. */
  readonly memory?: number;
}

const optionsSchema = z.object({
  threads: z.int().min(1).max(LIMITS.threads).default(availableParallelism()),
  memory: z
    .int()
    .min(1)
    .default(256 * 2 ** 20),
});

export const checkedOptions = (options: SegmenterOptions): Required<SegmenterOptions> =>
  checked(optionsSchema, options, 'An option');

export const poolFor = (options: SegmenterOptions): Pool => new Pool(checkedOptions(options).threads);
