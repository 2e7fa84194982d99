import type { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';
import { followsCulture } from '../culture/lineage';
import { checked, InputError } from '../input-error';
import { checkedMarks } from '../marks/check';
import type { IdPlane } from '../marks/id-plane';
import {
  locatedObjects,
  markedFrames,
  withSpansReachingPrompts,
  type Choices,
  type ClipMarks,
} from '../marks/marks';
import type { Marks } from '../marks/planes';
import type { Clip, Frame } from '../media/clip';
import { clickChoices } from './click-choices';
import { segmentCulture } from './culture/follow-culture';
import { splitWarnings } from './culture/warnings';
import { estimatorsFor } from './estimators';
import { fallingApart } from './falling-apart';
import { LiveSegmentation } from './live-segmentation';
import { emptySegmentation, LockedSegmentation } from './locked-segmentation';
import { checkedOptions, poolFor, type SegmenterOptions } from './options';
import type { RunOptions, Segmentation } from './result';
import { Run } from './run';
import { settingsSchema, usesColourKey, type Settings } from './settings';
import { omittedObjects } from './still-there';
import { Store, StoreLostError } from './store';
import { unusedMarks } from './warnings';
import { cancel, createControl } from './workers/control';
import { despiteDrops, type Pool } from './workers/pool';
import { freshResources, type Parts, type Resources } from './resources';

/** The longest that tracking waits for a mark that was begun. */
const PAUSE_MS = 2000;

/** Segments one clip, any number of times. Each run computes only what earlier ones have not. `Ids` is the type of its masks. */
export class Segmenter<Ids extends IdPlane = Uint8Array> {
  private resources: Resources;
  /** Runs take turns, so all the work that waits for a thread belongs to one of them. */
  private readonly queue = pLimit(1);
  private underWay: Run | null = null;

  constructor(
    private readonly clip: Clip,
    options: SegmenterOptions = {},
    /** @internal Workers that were started while the clip was being opened. The segmenter closes them. */
    pool?: Pool,
    /** @internal */
    parts?: Parts,
  ) {
    if (typeof clip?.read !== 'function')
      throw new InputError('A Segmenter needs a clip, such as openClip or clipFromArrays gives.');
    const { memory } = checkedOptions(options);
    this.resources = freshResources(clip, pool ?? poolFor(options), new Store(memory), parts);
  }

  get workers(): Worker[] {
    return this.resources.pool.workers;
  }

  /** Starts loading the tracker's models, so that the first run need not wait. One that fails to load is reported by that run. */
  warmUp(): void {
    this.resources.pool.warmUp();
  }

  /** A frame of the clip, from the cache that runs use. It must not be changed. */
  frame(index: number): Promise<Frame> {
    return this.resources.footage.frame(index);
  }

  /** Planes are read at once, so they may be changed afterwards. A setting that is left out takes its default. */
  async run(
    marks: ClipMarks | Marks,
    settings: Partial<Settings> = {},
    options: RunOptions<Ids> = {},
  ): Promise<Segmentation<Ids>> {
    const input = [checkedMarks(marks, this.clip), checked(settingsSchema, settings, 'A setting')] as const;
    if (options.focus !== undefined) this.checkFocus(options.focus);
    const attempt = (): Promise<Segmentation<Ids>> =>
      this.attempt(...input, options as RunOptions) as Promise<Segmentation<Ids>>;
    return this.queue(() =>
      attempt().catch((error: unknown) => {
        if (error instanceof StoreLostError) return attempt();
        throw error;
      }),
    );
  }

  /** Moves the focus of the run under way. Without one, it starts on the motion that marks on this frame will need. */
  serveFirst(frame: number): void {
    this.checkFocus(frame);
    if (this.underWay) this.underWay.serveFirst(frame);
    else this.resources.footage.prefetch(frame, this.resources.footage.neighboursOf(frame)[0]);
  }

  /** @internal A mark is about to come: tracking waits for it a while, so that it finds the threads free. */
  expectMark(): void {
    this.resources.pool.pause(PAUSE_MS);
  }

  /** @internal Starts on the mask that a frame would get from these marks, as far as that needs no tracking. */
  anticipate(marks: ClipMarks, settings: Settings, frame: number): void {
    if (followsCulture(settings) || usesColourKey(settings)) return;
    const activity = { signal: AbortSignal.abort(), control: createControl() };
    const { objects } = estimatorsFor(this.resources, withSpansReachingPrompts(marks), settings, activity);
    // Whatever else fails here fails again in a run, which reports it.
    for (const object of objects) object.preview(frame).catch(() => {});
  }

  /** @internal What an object's only click could mean; null if it has other marks. */
  choices(marks: ClipMarks, frame: number, id: number): Promise<Choices | null> {
    return despiteDrops(() => clickChoices(this.resources, marks, frame, id));
  }

  /** Ends the workers and removes the temporary folder. The clip stays open. */
  async close(): Promise<void> {
    await this.resources.pool.close();
    this.resources.store.close();
  }

  private checkFocus(frame: number): void {
    if (this.clip.stems[frame] === undefined)
      throw new InputError(`${this.clip.path}: there is no frame ${frame} to answer first.`);
  }

  private async attempt(marks: ClipMarks, settings: Settings, options: RunOptions): Promise<Segmentation> {
    options.signal?.throwIfAborted();
    const { pool, store, parts } = this.resources;
    pool.resume();
    if (store.takeLoss()) this.resources = freshResources(this.clip, pool, store, parts);
    // A failure anywhere stops the rest of the run, as the caller's signal does.
    const stop = new AbortController();
    const forward = (): void => stop.abort(options.signal?.reason);
    options.signal?.addEventListener('abort', forward);
    stop.signal.addEventListener('abort', () => {
      pool.dropWaiting();
      pool.resume();
    });
    try {
      return await this.compute(marks, settings, { ...options, signal: stop.signal });
    } catch (error) {
      stop.abort(error);
      // The failures of the dropped tasks spread through the caches before the next run looks there.
      await new Promise(setImmediate);
      throw stop.signal.reason;
    } finally {
      this.resources.memo.age(!stop.signal.aborted);
      options.signal?.removeEventListener('abort', forward);
    }
  }

  private async compute(
    marks: ClipMarks,
    settings: Settings,
    options: RunOptions & { readonly signal: AbortSignal },
  ): Promise<Segmentation> {
    const { clip, resources } = this;
    if (followsCulture(settings) && locatedObjects(marks).length > 0)
      return segmentCulture(resources, clip, marks, settings, options);
    const { size, count } = resources.footage;
    const activity = { signal: options.signal, control: createControl() };
    options.signal.addEventListener('abort', () => cancel(activity.control));
    const estimators = estimatorsFor(resources, withSpansReachingPrompts(marks), settings, activity);
    const ids = estimators.objects.map(({ id }) => id);
    const live =
      ids.length > 0 &&
      new LiveSegmentation(resources, ids, markedFrames(marks), options.focus !== undefined);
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
    this.underWay = live ? new Run(estimators, live, activity, { ...options, onFrames }) : null;
    if (this.underWay) await this.underWay.complete().finally(() => (this.underWay = null));
    else onFrames([...clip.stems.keys()]);
    result.update(clip.stems.keys());
    const frames = { ...size, stems: clip.stems, read: (index: number) => this.frame(index) };
    const omitted = await omittedObjects(frames, marks, result, options.signal);
    const splits =
      live && !usesColourKey(settings)
        ? await fallingApart(result, { ...resources, ...settings }, options.signal)
        : [];
    result.warnings.push(...unusedMarks(marks, settings), ...omitted, ...splitWarnings(splits, clip.stems));
    if (live && !usesColourKey(settings))
      result.warnings.push(
        ...(await resources.memo.get(['runtime'], () => resources.pool.run('runtimeWarnings'))),
      );
    return result;
  }
}
