import { basename } from 'node:path';
import { InputError } from '../../input-error';
import type { OpenOptions } from '../clip';
import { checkSameSize, type Size } from '../faults';
import { inFrameOrder, stemOf } from '../natural-order';
import { indicesIn, type Source, type Traits } from '../source';
import { openPicture } from './picture';

/** Headers read at a time: enough to hide the latency of a network drive. */
const AT_ONCE = 16;

/** Outputs are named after frames, perhaps on a disk that ignores case. */
function checkDistinctNames(files: readonly string[]): void {
  const seen = new Map<string, string>();
  for (const file of files) {
    const key = stemOf(file).normalize().toLowerCase();
    const twin = seen.get(key);
    if (twin) {
      throw new InputError(
        `${file}: it has the same name as ${basename(twin)}. Keep one of each, or select the frames to open.`,
      );
    }
    seen.set(key, file);
  }
}

/** The size of most frames, so that the odd one is blamed even when it comes first. */
function usualSize(sizes: readonly Size[]): Size {
  const counts = new Map<string, number>();
  const keyOf = ({ width, height }: Size): string => `${width}x${height}`;
  for (const size of sizes) counts.set(keyOf(size), (counts.get(keyOf(size)) ?? 0) + 1);
  return sizes.reduce((best, size) => (counts.get(keyOf(size))! > counts.get(keyOf(best))! ? size : best));
}

async function traitsOfFrame(file: string): Promise<Traits> {
  const { width, height, colour, deep, composite, frames } = await openPicture(file);
  if (frames > 1)
    throw new InputError(`${file}: it holds ${frames} frames. Open it by itself, or move it away.`);
  return { width, height, colour, deep, composite };
}

/** Image files as frames. Every header is checked now; pixels are decoded when they are asked for. */
export async function openSequence(
  path: string,
  paths: readonly string[],
  options: OpenOptions,
): Promise<Source> {
  const ordered = inFrameOrder(paths);
  const files = indicesIn(path, ordered.length, options.range).map((index) => ordered[index]);
  checkDistinctNames(files);
  const frames: Traits[] = [];
  while (frames.length < files.length) {
    options.signal?.throwIfAborted();
    const next = files.slice(frames.length, frames.length + AT_ONCE);
    for (const outcome of await Promise.allSettled(next.map(traitsOfFrame))) {
      if (outcome.status === 'rejected') throw outcome.reason;
      frames.push(outcome.value);
    }
    options.onProgress?.(frames.length / files.length);
  }
  const { width, height } = usualSize(frames);
  frames.forEach((frame, index) => checkSameSize(files[index], frame, { width, height }));

  const stems = files.map(stemOf);
  const omitted = new Set(ordered.map(stemOf));
  for (const stem of stems) omitted.delete(stem);
  return {
    files,
    stems,
    width,
    height,
    colour: frames.some(({ colour }) => colour),
    deep: frames.some(({ deep }) => deep),
    composite: frames.every(({ composite }) => composite),
    omits: (stem) => omitted.has(stem),
    async read(index) {
      // The file may have been replaced since the clip was opened.
      const picture = await openPicture(files[index]);
      checkSameSize(files[index], picture, { width, height });
      return picture.read(0, 'frame');
    },
    close: async () => undefined,
  };
}
