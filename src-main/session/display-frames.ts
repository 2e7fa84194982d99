import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Clip, Frame } from '../media/clip';
import { thumbnailOf } from './thumbnail';

/** In bytes. The first holds some 200 frames of 480p, or ten of 4K. */
const FRAME_BYTES = 256 * 2 ** 20;
const THUMBNAIL_BYTES = 32 * 2 ** 20;
/** In frames: a second's playback, which evens out slow ones. It never takes more than a quarter of the cache. */
const READ_AHEAD = 30;

const sizeCalculation = ({ data }: Frame): number => data.byteLength;

/** Frames and thumbnails for the screen. */
export class DisplayFrames {
  private readonly frames = new LRUCache<number, Frame>({ maxSize: FRAME_BYTES, sizeCalculation });
  private readonly thumbnails = new LRUCache<string, Frame>({ maxSize: THUMBNAIL_BYTES, sizeCalculation });
  private readonly reading = new Map<number, Promise<Frame>>();
  /** One thumbnail at a time, so that a timeline's worth does not hold up the frame on screen. */
  private readonly thumbnailQueue = pLimit(1);
  private latest = 0;
  private closed = false;

  constructor(private readonly clip: Clip) {}

  async frame(index: number): Promise<Frame> {
    const step = index < this.latest ? -1 : 1;
    this.latest = index;
    const frame = await this.read(index);
    // An unreadable frame is reported when it is asked for.
    const reach = Math.min(READ_AHEAD, FRAME_BYTES / 4 / frame.data.byteLength);
    this.readAhead(index, step, reach).catch(() => {});
    return frame;
  }

  async thumbnail(index: number, rows: number): Promise<Frame> {
    const key = `${index} ${rows}`;
    const make = async (): Promise<Frame> => {
      if (this.closed) throw new Error('The clip was closed.');
      const thumbnail = thumbnailOf(this.frames.peek(index) ?? (await this.clip.read(index)), rows);
      this.thumbnails.set(key, thumbnail);
      return thumbnail;
    };
    return this.thumbnails.get(key) ?? this.thumbnailQueue(() => this.thumbnails.get(key) ?? make());
  }

  close(): void {
    this.closed = true;
  }

  private async read(index: number): Promise<Frame> {
    const known = this.frames.get(index) ?? this.reading.get(index);
    if (known) return known;
    const reading = this.clip.read(index).finally(() => this.reading.delete(index));
    this.reading.set(index, reading);
    const frame = await reading;
    this.frames.set(index, frame);
    return frame;
  }

  /** Two at a time: one decoder alone may be slower than playback, and more would hold up a jump elsewhere. */
  private async readAhead(from: number, step: number, reach: number): Promise<void> {
    for (let ahead = 1; ahead <= reach && this.latest === from && !this.closed; ahead += 2) {
      const pair = [ahead, ahead + 1].map((distance) => from + distance * step);
      await Promise.all(pair.filter((index) => index in this.clip.stems).map((index) => this.read(index)));
    }
  }
}
