import type { Features } from '../evidence/features/features';
import type { Clip } from '../media/clip';
import { Footage } from './footage';
import { Memo } from './memo';
import type { Store } from './store';
import { Recomputables } from './tracked/recomputable';
import { featureCache } from './tracked/services';
import type { Pool } from './workers/pool';

/** The parts of the method that a benchmark may switch off, to measure what each adds. */
export const ALL_PARTS = { secondTrack: true, steadying: true };

export type Parts = Readonly<typeof ALL_PARTS>;

/** Not the cache's own type, which the library's declarations would then depend on. */
interface FeatureCache {
  get(name: string): Features | undefined;
  set(name: string, features: Features): unknown;
  delete(name: string): unknown;
}

/** What lasts from one run on a clip to the next. */
export interface Resources {
  readonly footage: Footage;
  readonly pool: Pool;
  readonly store: Store;
  readonly memo: Memo;
  readonly states: Recomputables;
  readonly features: FeatureCache;
  readonly parts: Parts;
}

export const freshResources = (
  clip: Clip,
  pool: Pool,
  store: Store,
  parts: Parts = ALL_PARTS,
): Resources => ({
  pool,
  store,
  parts,
  memo: new Memo(),
  states: new Recomputables(store),
  features: featureCache(),
  footage: new Footage(clip, pool, store),
});
