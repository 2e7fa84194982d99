import { LRUCache } from 'lru-cache';
import type { Field } from '../evidence/image/region';
import { isBlank, SAME_SHOT, type Motion } from '../evidence/motion/motion';
import type { Clip, Frame } from '../media/clip';
import type { Store, Stored } from './store';
import type { Pool } from './workers/pool';

const FRAME_BYTES = 160 * 2 ** 20;
/** Tracking needs a few frames at once, however large they are. */
const FEWEST_FRAMES = 8;
/** Pairs of frames whose flow is kept, in memory or on disk: about 600 MB. */
const KEPT_MOTIONS = 5000;
/** About 15 MB. */
const KEPT_OVERVIEWS = 256;

/** A clip's frames and the motion between them, each worked out once. */
export class Footage {
  private readonly frames: LRUCache<number, Promise<Frame>>;
  private readonly motions = new LRUCache<number, Promise<Stored<Motion>>>({ max: KEPT_MOTIONS });
  private readonly overviews = new LRUCache<number, Promise<Field>>({ max: KEPT_OVERVIEWS });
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

  /** By default the next frame first, since a video gives that one soonest. */
  neighboursOf(index: number, side = 1): number[] {
    return [index + side, index - side].filter((other) => this.has(other));
  }

  frame(index: number): Promise<Frame> {
    return cached(this.frames, index, () => this.clip.read(index));
  }

  async motion(from: number, to: number): Promise<Motion> {
    const stored = await cached(this.motions, from * this.count + to, async () => {
      const overviews = await Promise.all([this.overview(from), this.overview(to)]);
      return this.store.put(await this.pool.run('motionBetween', ...overviews));
    });
    return stored.get();
  }

  /** Whether a frame is blank, or of one shot with neither of its neighbours. */
  async isDamaged(index: number): Promise<boolean> {
    if (isBlank(await this.overview(index))) return true;
    return (await this.neighbourInShot(index)) === undefined;
  }

  async neighbourInShot(index: number, side = 1): Promise<number | undefined> {
    for (const other of this.neighboursOf(index, side))
      if ((await this.motion(index, other)).match >= SAME_SHOT) return other;
    return undefined;
  }

  private overview(index: number): Promise<Field> {
    return cached(this.overviews, index, async () => this.pool.run('overviewOf', await this.frame(index)));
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
