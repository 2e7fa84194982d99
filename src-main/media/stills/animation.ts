import { readFile } from 'node:fs/promises';
import { LRUCache } from 'lru-cache';
import type { Metadata } from 'sharp';
import { frameRateOf } from '../ratio';
import type { Raster } from '../source';
import { usableTimes } from '../timing';
import { decode, traitsOf } from './decode';
import type { ImageFile } from './image-file';

/** A frame is drawn over all those before it, so frames are decoded in blocks, of which a few are kept. */
const BLOCK_BYTES = 48 * 2 ** 20;
const KEPT_BLOCKS = 3;
const GIF = { extension: 0x21, image: 0x2c, end: 0x3b };

/** Decoders show what there is of a GIF that is cut off, so its blocks are followed to the end mark. */
function checkGifIsWhole(file: Buffer): void {
  const tableBytes = (flags: number): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = 13 + tableBytes(file[10]);
  while (file[at] === GIF.extension || file[at] === GIF.image) {
    at += file[at] === GIF.extension ? 2 : 11 + tableBytes(file[at + 9]);
    while (file[at] > 0) at += file[at] + 1;
    at++;
  }
  if (file[at] !== GIF.end) throw new Error('it is cut off');
}

/** A GIF or an animated WebP. */
export async function openAnimation(path: string, header: Metadata): Promise<ImageFile> {
  if (header.format === 'gif') checkGifIsWhole(await readFile(path));
  const { width, height, pages: frames = 1, delay = [] } = header;
  const length = Math.max(1, Math.floor(BLOCK_BYTES / (4 * width * height)));
  const blocks = new LRUCache<string, Promise<Raster>>({ max: KEPT_BLOCKS });
  let milliseconds = 0;
  const starts = delay.map((each) => ((milliseconds += each) - each) / 1000);
  const varies = delay.some((each) => each !== delay[0]);
  return {
    ...traitsOf(header),
    width,
    height,
    frames,
    ...(frames > 1 && frameRateOf([1000 * frames, milliseconds])),
    ...(varies && { times: usableTimes(starts), timescale: 1000 }),
    lossy: header.format !== 'gif',
    async read(frame, use) {
      const page = frame - (frame % length);
      const key = `${use} ${page}`;
      let block = blocks.get(key);
      if (!block) {
        const options = { page, pages: Math.min(length, frames - page), autoOrient: false };
        blocks.set(key, (block = readFile(path).then((file) => decode(file, header, use, options))));
        block.catch(() => blocks.delete(key));
      }
      const { channels, data } = await block;
      const size = width * height * channels;
      return { width, height, channels, data: data.slice((frame - page) * size, (frame - page + 1) * size) };
    },
  };
}
