import { LRUCache } from 'lru-cache';
import { gridBasis, type Grid, type GridBasis } from '../../graph/grid';
import type { GridShape } from '../../graph/grid-modes';
import type { ChainOptions } from '../../sampler/chain';
import type { SharedError } from '../../sampler/shared-error';
import type { Settings } from '../settings';

/** Everything besides the labels that a span's posterior depends on. */
export interface Model {
  readonly grid: Grid;
  readonly chain: ChainOptions;
  readonly chains: number;
  readonly seed: number;
  /** Null for the colour key, whose labels are wrong one by one. */
  readonly sharedError: SharedError | null;
}

/** What each source of labels chooses where the settings are silent. */
type Defaults = Required<Pick<Settings, 'timeWeight' | 'maxModes' | 'iterations' | 'q'>> & {
  readonly tracked?: boolean;
};

/** A tracker's shared error, with its range as a share of the window's side. Fitted on held-out clips. */
const SHARED_ERROR = { spread: 3, range: 1 };
const CHAINS = 2;
/** Draws kept from all chains together: at most so many, and at most so many numbers in all. */
const KEPT_DRAWS = 256;
const KEPT_NUMBERS = 16_000_000;

export function modelOf(shape: GridShape, settings: Settings, defaults: Defaults): Model {
  const n = shape.frames * shape.rows * shape.columns;
  const maxModes = Math.min(n, settings.maxModes ?? defaults.maxModes);
  const iterations = settings.iterations ?? defaults.iterations;
  const chains = settings.chains ?? CHAINS;
  // Successive sweeps are much alike, so every other one is enough, unless each draws a shared error afresh.
  const room = Math.min(KEPT_DRAWS, KEPT_NUMBERS / maxModes) / chains;
  const keep = Math.max(1, Math.floor(Math.min(room, iterations / (defaults.tracked ? 2 : 4))));
  const { jump, seed, q = defaults.q, gamma = 20 / n, a = 0, b = 0 } = settings;
  return {
    grid: { ...shape, timeWeight: settings.timeWeight ?? defaults.timeWeight, maxModes },
    chain: { q, gamma, a, b, jump, iterations, burnIn: iterations >> 1, keep },
    chains,
    seed,
    sharedError: defaults.tracked ? { ...SHARED_ERROR, range: SHARED_ERROR.range * shape.columns } : null,
  };
}

const bases = new LRUCache<string, GridBasis, Grid>({
  max: 6,
  memoMethod: (_name, _stale, { context }) => gridBasis(context),
});

/** The grid's basis. A clip has only a few shapes of grid, so each thread keeps the last ones. */
export const basisOf = (grid: Grid): GridBasis => bases.memo(JSON.stringify(grid), { context: grid });
