import type { Footage } from './footage';
import type { Memo } from './memo';
import type { Store } from './store';
import type { Recomputables } from './tracked/recomputable';
import type { Pool } from './workers/pool';

/** The parts of the method that a benchmark may switch off, to measure what each adds. */
export const ALL_PARTS = { secondTrack: true, steadying: true };

export type Parts = Readonly<typeof ALL_PARTS>;

/** What lasts from one run on a clip to the next. */
export interface Resources {
  readonly footage: Footage;
  readonly pool: Pool;
  readonly store: Store;
  readonly memo: Memo;
  readonly states: Recomputables;
  readonly parts: Parts;
}
