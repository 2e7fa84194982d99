import { z } from 'zod';

const colour = z.string().regex(/^#[0-9a-f]{6}$/i, 'must be a colour such as #0000ff');
const fraction = z.number().gt(0).lt(1);

/** Everything besides frames and marks that decides a result. A sampler setting left out is chosen per clip. */
export const settingsSchema = z.object({
  /** With both colours set, labels come from the colour key and the model is exactly the paper's. */
  keyColor: colour.optional(),
  backgroundColor: colour.optional(),
  /** How far a colour may lie from a key colour, as a share of the distance between the two keys. */
  keyTolerance: z.number().min(0).max(0.5).default(0.35),
  evidenceOnly: z.boolean().default(false),
  threshold: fraction.default(0.5),
  /** The credible level of every interval. */
  level: fraction.default(0.95),
  seed: z.int().min(0).default(1),
  jump: z.enum(['gibbs', 'walk']).default('gibbs'),
  /** w: the weight of the edges between frames. */
  timeWeight: z.number().gt(0).max(1e6).optional(),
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

export type Settings = z.infer<typeof settingsSchema>;

/** The settings that only summarise a posterior: changing them needs no new run. */
export type View = Pick<Settings, 'threshold' | 'level'>;

export const DEFAULT_SETTINGS: Settings = settingsSchema.parse({});
