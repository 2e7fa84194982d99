import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { objectIdsIn, type Marks } from '../evidence/marks';
import { InputError } from '../input-error';
import type { Clip, Frame } from '../media/clip';
import { Footage } from './footage';
import { keyedObserver } from './keyed-observer';
import { LiveSegmentation } from './live-segmentation';
import { Memo } from './memo';
import type { Observer } from './observer';
import type { RunOptions, Segmentation } from './result';
import { Run } from './run';
import { DEFAULT_SETTINGS, type Settings } from './settings';
import { Store } from './store';
import { trackedObserver } from './tracked/tracked-observer';
import { Pool } from './workers/pool';
import type { Workshop } from './workshop';

export interface SegmenterOptions {
  /** Worker threads; one for each core unless given. The result does not depend on it. */
  readonly threads?: number;
  /** Bytes of flow, scores and draws to hold in memory. The rest goes to a temporary folder. */
  readonly memory?: number;
}

const DEFAULT_MEMORY = 256 * 2 ** 20;

/** Segments one clip, any number of times. Each run computes only what earlier ones have not. */
export class Segmenter {
  private readonly workshop: Workshop;

  constructor(
    private readonly clip: Clip,
    { threads = availableParallelism(), memory = DEFAULT_MEMORY }: SegmenterOptions = {},
  ) {
    const [pool, store] = [new Pool(threads), new Store(memory)];
    this.workshop = { pool, store, memo: new Memo(), footage: new Footage(clip, pool, store) };
  }

  get workers(): Worker[] {
    return this.workshop.pool.workers;
  }

  /** A frame of the clip, from the cache that runs use. It must not be changed. */
  frame(index: number): Promise<Frame> {
    return this.workshop.footage.frame(index);
  }

  async run(
    marks: Marks,
    settings: Settings = DEFAULT_SETTINGS,
    options: RunOptions = {},
  ): Promise<Segmentation> {
    // A failure anywhere stops the rest of the run, as the caller's signal does.
    const stop = new AbortController();
    const forward = (): void => stop.abort(options.signal?.reason);
    options.signal?.throwIfAborted();
    options.signal?.addEventListener('abort', forward);
    try {
      const observers = await this.observersFor(marks, settings, stop.signal);
      const ids = observers.map(({ id }) => id);
      const result = new LiveSegmentation(this.workshop, ids, [...marks.keys()], settings.evidenceOnly);
      const mode = { sampling: !settings.evidenceOnly, tracking: !settings.keyColor };
      await new Run(this.workshop, observers, result, mode, { ...options, signal: stop.signal }).complete();
      this.workshop.memo.age();
      return result;
    } catch (error) {
      stop.abort(error);
      throw stop.signal.reason;
    } finally {
      options.signal?.removeEventListener('abort', forward);
    }
  }

  /** Ends the workers and removes the temporary folder. The clip stays open. */
  async close(): Promise<void> {
    await this.workshop.pool.close();
    this.workshop.store.close();
  }

  private async observersFor(marks: Marks, settings: Settings, signal: AbortSignal): Promise<Observer[]> {
    const { path, width, height } = this.clip;
    for (const [frame, { strokes, mask }] of marks) {
      if (
        !this.workshop.footage.has(frame) ||
        [strokes, mask].some((plane) => plane && plane.length !== width * height)
      ) {
        throw new InputError(`${path}: the marks for frame ${frame} do not fit this clip.`);
      }
    }
    const { keyColor, backgroundColor, keyTolerance } = settings;
    if (keyColor || backgroundColor) {
      if (!keyColor || !backgroundColor || keyColor.toLowerCase() === backgroundColor.toLowerCase()) {
        throw new InputError(
          'The colour key needs two different colours: one for the object and one for the background.',
        );
      }
      return [keyedObserver(this.workshop, marks, { keyColor, backgroundColor, keyTolerance }, settings)];
    }
    const ids = objectIdsIn(marks);
    if (ids.length === 0) {
      throw new InputError(
        `${path}: there are no marks on an object. Paint on it, give a key mask, or choose key colours.`,
      );
    }
    return Promise.all(ids.map((id) => trackedObserver(this.workshop, marks, id, settings, signal)));
  }
}
