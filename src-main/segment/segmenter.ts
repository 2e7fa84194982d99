import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { InputError } from '../input-error';
import { marksFromPlanes } from '../marks/from-planes';
import { markedFrames, type ClipMarks } from '../marks/marks';
import type { Marks } from '../marks/planes';
import type { Clip, Frame } from '../media/clip';
import { Footage } from './footage';
import { LiveSegmentation } from './live-segmentation';
import { Memo } from './memo';
import { observersFor } from './observers';
import type { RunOptions, Segmentation } from './result';
import { Run } from './run';
import { DEFAULT_SETTINGS, type Settings } from './settings';
import { Store } from './store';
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
    given: ClipMarks | Marks,
    settings: Settings = DEFAULT_SETTINGS,
    options: RunOptions = {},
  ): Promise<Segmentation> {
    // A failure anywhere stops the rest of the run, as the caller's signal does.
    const stop = new AbortController();
    const forward = (): void => stop.abort(options.signal?.reason);
    options.signal?.throwIfAborted();
    options.signal?.addEventListener('abort', forward);
    try {
      const marks = this.checked(given);
      const observers = await observersFor(this.workshop, marks, settings, stop.signal);
      if (observers.length === 0) {
        throw new InputError(
          `${this.clip.path}: there are no marks on an object. Paint on it, give a key mask, or choose key colours.`,
        );
      }
      const ids = observers.map(({ id }) => id);
      const result = new LiveSegmentation(this.workshop, ids, markedFrames(marks), settings.evidenceOnly);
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

  private checked(given: ClipMarks | Marks): ClipMarks {
    if ('objects' in given) return given;
    const { path, width, height } = this.clip;
    for (const [frame, { strokes, mask }] of given) {
      if (
        !this.workshop.footage.has(frame) ||
        [strokes, mask].some((plane) => plane && plane.length !== width * height)
      ) {
        throw new InputError(`${path}: the marks for frame ${frame} do not fit this clip.`);
      }
    }
    return marksFromPlanes(given, this.clip);
  }
}
