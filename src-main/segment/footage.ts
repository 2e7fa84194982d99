import { LRUCache } from 'lru-cache';
import type { Neighbour } from '../evidence/motion/local-flow';
import { reversed, type Motion } from '../evidence/motion/motion';
import { READABLE } from '../evidence/tracking/tracker';
import type { Clip, Frame } from '../media/clip';
import type { Store, Stored } from './store';
import type { Pool } from './workers/pool';

const FRAME_BYTES = 160 * 2 ** 20;
/** Tracking needs a few frames at once, however large they are. */
const FEWEST_FRAMES = 8;
/** Pairs of frames whose flow is kept, in memory or on disk: about 2 GB. */
const KEPT_MOTIONS = 5000;

/** A clip's frames and the motion between them, each worked out once. */
export class Footage {
  private readonly frames: LRUCache<number, Promise<Frame>>;
  private readonly motions = new LRUCache<number, Promise<Stored<Motion>>>({ max: KEPT_MOTIONS });
  readonly count: number;
  readonly size: { readonly width: number; readonly height: number };

  constructor(
    private readonly clip: Clip,
    private readonly pool: Pool,
    private readonly store: Store,
  ) {
    this.count = clip.stems.length;
    this.size = { width: clip.width, height: clip.height };
    const fitting = Math.floor(FRAME_BYTES / (3 * clip.width * clip.height));
    this.frames = new LRUCache({ max: Math.max(FEWEST_FRAMES, Math.min(this.count, fitting)) });
  }

  has(index: number): boolean {
    return index >= 0 && index < this.count;
  }

  frame(index: number): Promise<Frame> {
    return cached(this.frames, index, () => this.clip.read(index));
  }

  async motion(from: number, to: number): Promise<Motion> {
    const [first, second] = [Math.min(from, to), Math.max(from, to)];
    const stored = await cached(this.motions, first * this.count + second, async () => {
      const frames = await Promise.all([this.frame(first), this.frame(second)]);
      return this.store.put(await this.pool.run('motionBetween', ...frames));
    });
    return from < to ? stored.get() : reversed(stored.get());
  }

  /** Null past the clip's ends, or where the two frames are not of the same scene. */
  async neighbour(from: number, to: number): Promise<Neighbour | null> {
    if (!this.has(to)) return null;
    const [frame, motion] = await Promise.all([this.frame(to), this.motion(from, to)]);
    return motion.match < READABLE ? null : { frame, flow: motion.forward };
  }

  /** Starts on a motion that will soon be needed. A failure is met again then. */
  prefetch(from: number, to: number): void {
    if (this.has(from) && this.has(to)) this.motion(from, to).catch(() => undefined);
  }
}

function cached<T>(cache: LRUCache<number, Promise<T>>, key: number, make: () => Promise<T>): Promise<T> {
  let value = cache.get(key);
  if (!value) {
    cache.set(key, (value = make()));
    value.catch(() => cache.delete(key));
  }
  return value;
}
