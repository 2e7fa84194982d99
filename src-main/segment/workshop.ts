import type { Footage } from './footage';
import type { Memo } from './memo';
import type { Store } from './store';
import type { Recomputables } from './tracked/recomputable';
import type { Pool } from './workers/pool';

/** What lasts from one run on a clip to the next. */
export interface Workshop {
  readonly footage: Footage;
  readonly pool: Pool;
  readonly store: Store;
  readonly memo: Memo;
  readonly states: Recomputables;
}
