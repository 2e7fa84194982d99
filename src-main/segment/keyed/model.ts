import type { Grid } from '../../graph/grid';
import type { GridShape } from '../../graph/grid-modes';
import { DEFAULT_CHAINS, type ChainOptions } from '../../sampler/chain';
import type { Settings } from '../settings';

/** Everything besides the labels that a span's posterior depends on. */
export interface Model {
  readonly grid: Grid;
  readonly chain: ChainOptions;
  readonly chains: number;
  readonly seed: number;
}

/** K is this for each frame, within bounds. */
const MODES = { perFrame: 250, least: 2000, most: 10_000 };
const ITERATIONS = 500;
/** Draws kept from all chains together: at most so many, and at most so many numbers in all. */
const KEPT_DRAWS = 256;
const KEPT_NUMBERS = 16_000_000;

export function modelOf(shape: GridShape, settings: Settings): Model {
  const n = shape.frames * shape.rows * shape.columns;
  const usual = Math.min(MODES.most, Math.max(MODES.least, MODES.perFrame * shape.frames));
  const maxModes = Math.min(n, settings.maxModes ?? usual);
  const { iterations = ITERATIONS, chains = DEFAULT_CHAINS, timeWeight = 1 } = settings;
  // Successive sweeps are much alike, so every other one is enough.
  const room = Math.min(KEPT_DRAWS, KEPT_NUMBERS / maxModes) / chains;
  const keep = Math.max(1, Math.floor(Math.min(room, iterations / 4)));
  const { jump, seed, q = 2, gamma = 20 / n, a = 0, b = 0 } = settings;
  return {
    grid: { ...shape, timeWeight, maxModes },
    chain: { q, gamma, a, b, jump, iterations, burnIn: iterations >> 1, keep },
    chains,
    seed,
  };
}
