import { z } from 'zod';

/** What a user may set of the sampler, on a clip or on any graph. One that is left out is chosen per problem. */
export const samplerSettingsSchema = z.object({
  /** The credible level of every interval. */
  level: z.number().gt(0).lt(1).default(0.95),
  seed: z.int().min(0).default(1),
  jump: z.enum(['gibbs', 'walk']).default('gibbs'),
  /** A chain's sweeps, burn-in included. */
  iterations: z.int().min(2).max(10_000_000).optional(),
  chains: z.int().min(1).max(64).optional(),
  /** K: the cap on the truncation level k. */
  maxModes: z.int().min(1).optional(),
  q: z.number().min(0).max(8).optional(),
  gamma: z.number().min(0).optional(),
  a: z.number().min(0).optional(),
  b: z.number().min(0).optional(),
});
