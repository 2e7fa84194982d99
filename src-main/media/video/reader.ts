import { LRUCache } from 'lru-cache';
import { InputError } from '../../input-error';
import type { Raster } from '../source';
import { Cursor, frameBytesOf } from './cursor';
import { versionOf, type VideoHeader } from './probe';
import type { StampList } from './stamps';

const CACHE_BYTES = 192 * 2 ** 20;
const CACHED_FRAMES = { fewest: 12, most: 4096 };
/** Enough for tracks in both directions and the window, each at its own place. */
const MOST_CURSORS = 3;
/** Starting ffmpeg costs about as much as passing over this many frames. */
const FRAMES_A_START = 12;
/** Dropping a frame inside ffmpeg is about this much cheaper than converting and piping it. */
const DROPS_A_FRAME = 4;
const FIRST_STEP_BACK = 4;
/** After this many and no success, the file is taken for one that cannot be sought in. */
const FAILED_SEEKS = 2;

/** Any frame of a video, in bounded memory. Reading forwards costs one decode a frame; backwards, a few. */
export class VideoReader {
  private readonly cache: LRUCache<number, Raster>;
  /** Least recently used first. */
  private readonly cursors: Cursor[] = [];
  /** Where each recent run of frames began, and how long it was. A miss just before one is a walk backwards. */
  private readonly runs = new LRUCache<number, number>({ max: 4 * MOST_CURSORS });
  /** Key frames from which ffmpeg did not arrive at the right frame. */
  private readonly falseKeys = new Set<number>();
  private queue: Promise<unknown> = Promise.resolve();
  private hasSought = false;
  private closed = false;

  constructor(
    private readonly video: VideoHeader,
    private readonly list: StampList,
    private readonly first: number,
    cacheBytes = CACHE_BYTES,
  ) {
    const fitting = Math.min(CACHED_FRAMES.most, Math.floor(cacheBytes / frameBytesOf(video)));
    this.cache = new LRUCache({ max: Math.max(CACHED_FRAMES.fewest, fitting) });
  }

  /** The frame must be in the list. */
  async read(index: number): Promise<Raster> {
    const cached = this.cache.get(index);
    if (cached) return cached;
    const turn = this.queue.then(() => this.cache.get(index) ?? this.decode(index));
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.cursors.splice(0).map((cursor) => cursor.stop()), this.queue]);
    this.cache.clear();
  }

  private keyBefore(index: number): number {
    const hopeless = !this.hasSought && this.falseKeys.size >= FAILED_SEEKS;
    let key = this.list.ordered && !hopeless ? index : 0;
    while (key > 0 && (!this.list.stamps[key].isKey || this.falseKeys.has(key))) key--;
    return key;
  }

  /** Walking backwards, each run is twice as long as the last, up to what the cache can hold of it. */
  private runStart(index: number): number {
    const before = this.runs.get(index + 1) ?? this.runs.get(index + 2);
    const length = before
      ? Math.min(Math.max(FIRST_STEP_BACK, 2 * before), Math.floor(this.cache.max / 2.5))
      : 1;
    const start = Math.max(this.first, index + 1 - length);
    this.runs.set(start, length);
    return this.list.ordered ? start : 0;
  }

  private async decode(index: number): Promise<Raster> {
    const anew = this.list.ordered ? FRAMES_A_START + (index - this.keyBefore(index)) / DROPS_A_FRAME : index;
    const [near] = this.cursors
      .filter(({ position }) => position <= index && index - position <= anew)
      .sort((a, b) => b.position - a.position);
    const found = near && (await this.advance(near, index));
    if (found) return found;

    // Seeking is not exact in every container and codec: try earlier key frames, and at last the very start.
    const start = this.runStart(index);
    const nearest = this.keyBefore(start);
    const earlier = this.keyBefore(Math.max(0, nearest - FRAMES_A_START));
    const tries = [...new Set([nearest, earlier, 0])].map((key) => [start, key]);
    let failure: string | undefined;
    for (const [position, key] of start > 0 ? [...tries, [0, 0]] : tries) {
      if (this.closed) break;
      if (this.cursors.length === MOST_CURSORS) await this.cursors.shift()!.stop();
      const cursor = await Cursor.start(this.video, this.list.stamps, position, key);
      const raster = await this.advance(cursor, index);
      failure = cursor.failure;
      this.hasSought ||= raster !== null && key > 0;
      if (raster) return raster;
      this.falseKeys.add(key);
    }
    if (this.closed) throw new Error('The clip was closed.');
    const { path, version } = this.video;
    const cause =
      (await versionOf(path)) !== version
        ? 'The file has changed or gone since it was opened'
        : `ffmpeg ${failure ? `could not convert it (${failure})` : 'does not decode it the same way twice'}. Try another build of ffmpeg, or re-encode the video`;
    throw new InputError(`${path}: frame ${index} cannot be read. ${cause}.`);
  }

  /** Reads up to a frame, caching those on the way. A cursor that fails is dropped. */
  private async advance(cursor: Cursor, index: number): Promise<Raster | null> {
    const forget = (): unknown =>
      this.cursors.includes(cursor) && this.cursors.splice(this.cursors.indexOf(cursor), 1);
    forget();
    this.cursors.push(cursor);
    let raster: Raster | null = null;
    while (cursor.position <= index) {
      raster = this.closed ? null : await cursor.next();
      if (!raster) break;
      this.cache.set(cursor.position - 1, raster);
    }
    if (!raster || (this.list.complete && cursor.position === this.list.stamps.length)) {
      forget();
      await cursor.stop();
    }
    return raster;
  }
}
