import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';
import { z } from 'zod';
import { checked, InputError } from '../input-error';
import { LIMITS } from '../limits';
import { checkedMarks } from '../marks/check';
import { markedFrames, withSpansReachingPrompts, type ClipMarks } from '../marks/marks';
import type { Marks } from '../marks/planes';
import type { Clip, Frame } from '../media/clip';
import { Footage } from './footage';
import { LiveSegmentation } from './live-segmentation';
import { emptySegmentation, LockedSegmentation } from './locked-segmentation';
import { Memo } from './memo';
import { observersFor } from './observers';
import type { RunOptions, Segmentation } from './result';
import { Run } from './run';
import { settingsSchema, usesColourKey, type Settings } from './settings';
import { omittedObjects } from './still-there';
import { Store, StoreLostError } from './store';
import { Recomputables } from './tracked/recomputable';
import { unusedMarks } from './warnings';
import { Pool } from './workers/pool';
import type { Workshop } from './workshop';

export interface SegmenterOptions {
  /** Worker threads; one for each core unless given. The result does not depend on it. */
  readonly threads?: number;
  /** Bytes of flow, scores and draws to hold in memory. The rest goes to a temporary folder. */
  readonly memory?: number;
}

const optionsSchema = z.object({
  threads: z.int().min(1).max(LIMITS.threads).default(availableParallelism()),
  memory: z
    .int()
    .min(1)
    .default(256 * 2 ** 20),
});

export const poolFor = (options: SegmenterOptions): Pool =>
  new Pool(checked(optionsSchema, options, 'An option').threads);

/** Segments one clip, any number of times. Each run computes only what earlier ones have not. */
export class Segmenter {
  private workshop: Workshop;
  /** Runs take turns, so all the work that waits for a thread belongs to one of them. */
  private readonly queue = pLimit(1);
  private underWay: Run | null = null;

  constructor(
    private readonly clip: Clip,
    options: SegmenterOptions = {},
    /** @internal Workers that were started while the clip was being opened. The segmenter closes them. */
    pool?: Pool,
  ) {
    if (typeof clip?.read !== 'function')
      throw new InputError('A Segmenter needs a clip, such as openClip or clipFromArrays gives.');
    const { memory } = checked(optionsSchema, options, 'An option');
    this.workshop = this.emptyWorkshop(pool ?? poolFor(options), new Store(memory));
  }

  get workers(): Worker[] {
    return this.workshop.pool.workers;
  }

  /** Starts loading the tracker's models, so that the first run need not wait. One that fails to load is reported by that run. */
  warmUp(): void {
    this.workshop.pool.warmUp();
  }

  /** A frame of the clip, from the cache that runs use. It must not be changed. */
  frame(index: number): Promise<Frame> {
    return this.workshop.footage.frame(index);
  }

  /** Planes are read at once, so they may be changed afterwards. A setting that is left out takes its default. */
  async run(
    marks: ClipMarks | Marks,
    settings: Partial<Settings> = {},
    options: RunOptions = {},
  ): Promise<Segmentation> {
    const input = [checkedMarks(marks, this.clip), checked(settingsSchema, settings, 'A setting')] as const;
    if (options.focus !== undefined) this.checkFocus(options.focus);
    return this.queue(() =>
      this.attempt(...input, options).catch((error: unknown) => {
        if (error instanceof StoreLostError) return this.attempt(...input, options);
        throw error;
      }),
    );
  }

  /** Moves the focus of the run under way. Without one, it starts on the motion that marks on this frame will need. */
  serveFirst(frame: number): void {
    this.checkFocus(frame);
    if (this.underWay) this.underWay.serveFirst(frame);
    else this.workshop.footage.prefetch(frame, this.workshop.footage.neighboursOf(frame)[0]);
  }

  /** Ends the workers and removes the temporary folder. The clip stays open. */
  async close(): Promise<void> {
    await this.workshop.pool.close();
    this.workshop.store.close();
  }

  private checkFocus(frame: number): void {
    if (this.clip.stems[frame] === undefined)
      throw new InputError(`${this.clip.path}: there is no frame ${frame} to answer first.`);
  }

  private emptyWorkshop(pool: Pool, store: Store): Workshop {
    return {
      pool,
      store,
      memo: new Memo(),
      states: new Recomputables(store),
      footage: new Footage(this.clip, pool, store),
    };
  }

  private async attempt(marks: ClipMarks, settings: Settings, options: RunOptions): Promise<Segmentation> {
    options.signal?.throwIfAborted();
    const { pool, store } = this.workshop;
    if (store.takeLoss()) this.workshop = this.emptyWorkshop(pool, store);
    // A failure anywhere stops the rest of the run, as the caller's signal does.
    const stop = new AbortController();
    const forward = (): void => stop.abort(options.signal?.reason);
    options.signal?.addEventListener('abort', forward);
    stop.signal.addEventListener('abort', () => pool.dropWaiting());
    try {
      return await this.compute(marks, settings, { ...options, signal: stop.signal });
    } catch (error) {
      stop.abort(error);
      // The failures of the dropped tasks spread through the caches before the next run looks there.
      await new Promise(setImmediate);
      throw stop.signal.reason;
    } finally {
      this.workshop.memo.age(!stop.signal.aborted);
      options.signal?.removeEventListener('abort', forward);
    }
  }

  private async compute(
    marks: ClipMarks,
    settings: Settings,
    options: RunOptions & { readonly signal: AbortSignal },
  ): Promise<Segmentation> {
    const { clip, workshop } = this;
    const { size, count } = workshop.footage;
    const observers = await observersFor(workshop, withSpansReachingPrompts(marks), settings, options.signal);
    const ids = observers.map(({ id }) => id);
    const live =
      ids.length > 0 &&
      new LiveSegmentation(
        workshop,
        ids,
        markedFrames(marks),
        settings.evidenceOnly,
        options.focus !== undefined,
      );
    const result = new LockedSegmentation(live || emptySegmentation(size, count), marks, size, settings);
    if (result.objectIds.length === 0) {
      throw new InputError(
        `${clip.path}: there are no marks on an object. Click or paint on it, give a box or a key mask, or choose key colours.`,
      );
    }
    const onFrames = (frames: readonly number[]): void => {
      result.update(frames);
      options.onFrames?.(frames, result);
    };
    const mode = { sampling: !settings.evidenceOnly, tracking: !usesColourKey(settings) };
    this.underWay = live ? new Run(workshop, observers, live, mode, { ...options, onFrames }) : null;
    if (this.underWay) await this.underWay.complete().finally(() => (this.underWay = null));
    else onFrames([...clip.stems.keys()]);
    result.update(clip.stems.keys());
    const frames = { ...size, stems: clip.stems, read: (index: number) => this.frame(index) };
    const omitted = await omittedObjects(frames, marks, result, options.signal);
    result.warnings.push(...unusedMarks(marks, settings), ...omitted);
    if (live && mode.tracking) result.warnings.push(...(await workshop.pool.run('runtimeWarnings')));
    return result;
  }
}
