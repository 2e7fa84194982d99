// Workers take as long to start as the rest of the engine takes to load, so this imports little, and can go first.
import { followsCulture } from '../culture/lineage';
import { isProjectPath } from '../project/extension';
import { poolFor } from '../segment/options';
import type { Pool } from '../segment/workers/pool';
import type { SegmentRequest } from './request';

/** A job's workers, which begin to load what it is sure to need. `paths` are those of its source. */
export function startWorkers(paths: readonly string[], { threads, settings = {} }: SegmentRequest): Pool {
  const pool = poolFor({ threads });
  // A project may have its result already, and neither the colour key nor a culture needs the tracker.
  if (!paths.some(isProjectPath) && !settings.keyColor && !settings.backgroundColor)
    pool.warmUp(followsCulture(settings) ? [] : undefined);
  return pool;
}
