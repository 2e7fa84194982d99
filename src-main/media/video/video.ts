import type { OpenOptions } from '../clip';
import { indicesIn, numbered, type Source } from '../source';
import { VideoReader } from './reader';
import { scanVideo } from './scan';

export async function openVideo(path: string, options: OpenOptions): Promise<Source> {
  const video = await scanVideo(path, options);
  const { stamps, width, height, colour, deep } = video;
  const indices = indicesIn(path, stamps.length, options.range);
  const reader = new VideoReader(video, indices[0]);
  const rate = (stamps.length - 1) / (stamps.at(-1)!.seconds - stamps[0].seconds);
  return {
    ...numbered(indices, options.range),
    files: [path],
    width,
    height,
    colour,
    deep,
    frameRate: rate > 0 && Number.isFinite(rate) ? Math.round(100 * rate) / 100 : undefined,
    read: (index) => reader.read(indices[index]),
    close: () => reader.close(),
  };
}
