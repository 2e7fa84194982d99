import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import type { Clip, Frame } from '../media/clip';

/** Along each axis of a thumbnail's pixel: enough to hide aliasing, at a cost that 4K does not raise. */
const SAMPLES = 4;
const CACHE_BYTES = 32 * 2 ** 20;

/** The frame at no more than `rows` rows and at its own depth, so that brightness and contrast apply alike. */
function thumbnailOf(frame: Frame, rows: number): Frame {
  if (frame.height <= rows) return frame;
  const { channels } = frame;
  const width = Math.max(1, Math.round((frame.width * rows) / frame.height));
  const sums = new Uint32Array(width * rows * channels);
  for (let y = 0; y < rows * SAMPLES; y++) {
    const fromRow = Math.floor(((y + 0.5) * frame.height) / (rows * SAMPLES)) * frame.width;
    const toRow = Math.floor(y / SAMPLES) * width;
    for (let x = 0; x < width * SAMPLES; x++) {
      const from = (fromRow + Math.floor(((x + 0.5) * frame.width) / (width * SAMPLES))) * channels;
      const to = (toRow + Math.floor(x / SAMPLES)) * channels;
      for (let channel = 0; channel < channels; channel++) sums[to + channel] += frame.data[from + channel];
    }
  }
  const means = sums.map((sum) => Math.round(sum / SAMPLES ** 2));
  const data = frame.data instanceof Uint16Array ? new Uint16Array(means) : new Uint8Array(means);
  return { width, height: rows, channels, data };
}

/** A clip's thumbnails. They are made one at a time, so that a timeline's worth does not hold up the frame on screen. */
export class Thumbnails {
  private readonly made = new LRUCache<string, Frame>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ data }) => data.byteLength,
  });
  private readonly queue = pLimit(1);
  private closed = false;

  constructor(private readonly read: Clip['read']) {}

  async get(frame: number, rows: number): Promise<Frame> {
    const key = `${frame} ${rows}`;
    const make = async (): Promise<Frame> => {
      if (this.closed) throw new Error('The clip was closed.');
      const thumbnail = this.made.get(key) ?? thumbnailOf(await this.read(frame), rows);
      this.made.set(key, thumbnail);
      return thumbnail;
    };
    return this.made.get(key) ?? this.queue(make);
  }

  close(): void {
    this.closed = true;
  }
}
