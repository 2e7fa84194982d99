import { basename } from 'node:path';
import { InputError } from '../../input-error';
import { interleave, layersOf, namesOfChannels } from '../channels';
import { allRemarks } from '../choices';
import type { OpenOptions } from '../clip';
import { checkSameSize } from '../faults';
import { largestGroup } from '../group-by';
import { inFrameOrder, stemOf } from '../natural-order';
import { storedAs } from '../orientation';
import { indicesIn, numbered, type FrameSource, type Raster, type Traits } from '../source';
import { intervalOf, timePointsOf, timingAt, usableTimes } from '../timing';
import { gridOf, type FileGrid } from './file-grid';
import { openImageFile, type ImageFile, type ImageOptions } from './image-file';

type Parts = FileGrid['frames'][number];
type Header = Omit<ImageFile, 'read'>;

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

async function headersOf(files: readonly string[], options: ImageOptions & OpenOptions): Promise<Header[]> {
  const headers: Header[] = [];
  while (headers.length < files.length) {
    options.signal?.throwIfAborted();
    const next = files.slice(headers.length, headers.length + AT_ONCE);
    for (const outcome of await Promise.allSettled(next.map((file) => openImageFile(file, options)))) {
      if (outcome.status === 'rejected') throw outcome.reason;
      // Its reader holds on to the whole of the file's metadata.
      headers.push({ ...outcome.value, read: undefined } as Header);
    }
    options.onProgress?.(headers.length / files.length);
  }
  return headers;
}

/** What the files have in common, as frames of these channels. The odd one is blamed even when it comes first. */
function traitsOfAll(
  files: readonly string[],
  headers: readonly Header[],
  channels: readonly string[],
): Traits {
  const [{ width, height }] = largestGroup(headers, (header) => `${header.width} ${header.height}`);
  headers.forEach((header, index) => checkSameSize(files[index], header, { width, height }));
  const colour = headers.some((header) => header.colour);
  const traits = { width, height, colour, deep: headers.some(({ deep }) => deep) };
  if (channels.length > 1)
    return { ...traits, colour: true, channelNames: namesOfChannels(channels.length, channels) };
  return {
    ...traits,
    channelNames: headers.every((header) => header.channelNames) ? headers[0].channelNames : undefined,
  };
}

/** One frame from the rasters of its files. A channel that was saved in a colour is as bright as that colour. */
function joined(traits: Traits, channels: number, parts: Parts, rasters: readonly Raster[]): Raster {
  if (channels === 1 && parts.length === 1) return rasters[0];
  if (channels === 1)
    return interleave(
      traits,
      rasters[0].channels,
      rasters.flatMap((raster) => layersOf(raster)),
    );
  const layers = rasters.flatMap((raster, i) =>
    layersOf(raster).map((layer) => ({ ...layer, channel: parts[i].channel })),
  );
  return interleave(traits, channels, layers);
}

/** Frames that run through a stack, or through one for each channel. */
function throughStacks(
  path: string,
  grid: FileGrid,
  stacks: readonly ImageFile[],
  options: OpenOptions,
): FrameSource {
  const [parts] = grid.frames;
  const files = parts.map((part) => part.path);
  stacks.forEach(({ partial, frames }, i) => {
    if (partial) throw new InputError(`${files[i]}: the stack is cut off after its first page.`);
    if (frames !== stacks[0].frames)
      throw new InputError(
        `${files[i]}: it holds ${frames} frames, but ${basename(files[0])} holds ${stacks[0].frames}.`,
      );
  });
  const traits = traitsOfAll(files, stacks, grid.channels);
  const indices = indicesIn(path, stacks[0].frames, options.range);
  return {
    ...stacks[0],
    ...traits,
    ...allRemarks(grid, stacks[0]),
    ...numbered(indices, options.range),
    ...timingAt(stacks[0], indices),
    files: stacks.flatMap((stack, i) => stack.files ?? files[i]),
    async read(index) {
      const rasters = await Promise.all(stacks.map((stack) => stack.read(indices[index], 'frame')));
      return joined(traits, grid.channels.length, parts, rasters);
    },
    close: async () => undefined,
  };
}

/** Frames that run across files. Every header is checked now; pixels are decoded when they are asked for. */
async function openStills(
  path: string,
  grid: FileGrid,
  options: OpenOptions & ImageOptions,
): Promise<FrameSource> {
  const indices = indicesIn(path, grid.frames.length, options.range);
  const frames = indices.map((index) => grid.frames[index]);
  const files = frames.flatMap((parts) => parts.map((part) => part.path));
  checkDistinctNames(files);
  const headers = await headersOf(files, options);
  const mixed = !options.legacy && headers.some(({ pages = 1 }) => pages === 1);
  headers.forEach(({ frames: count, pages = 1 }, i) => {
    if (count === 1 && !(mixed && pages > 1)) return;
    throw new InputError(
      `${files[i]}: it holds ${count > 1 ? count : pages} frames. Open it by itself, or move it away.`,
    );
  });
  const traits = traitsOfAll(files, headers, grid.channels);
  const byFile = new Map(headers.map((header, i) => [files[i], header]));
  const leading = frames.map(([first]) => byFile.get(first.path)!);
  const allStems = grid.frames.map(([first]) => stemOf(first.path));
  const stems = indices.map((index) => allStems[index]);
  const numbering = timePointsOf(allStems);
  const times = usableTimes(leading.map((header) => header.times?.[0]));
  const { pixelSize, colourTags, frameRate, exactFrameRate, timecode } = headers[0];
  const omitted = new Set(allStems);
  for (const stem of stems) omitted.delete(stem);
  const readPart = async (part: Parts[number]): Promise<Raster> => {
    // The file may have been replaced since the clip was opened.
    const image = await openImageFile(part.path, { ...options, signal: undefined });
    checkSameSize(part.path, image, traits);
    return image.read(0, 'frame');
  };
  return {
    ...traits,
    ...allRemarks(grid, headers[0], times ? {} : numbering),
    ...timingAt(numbering, indices),
    times,
    ...{ pixelSize, colourTags, frameRate, exactFrameRate, timecode },
    frameInterval: intervalOf({ ...headers[0], times }),
    files,
    stems,
    omits: (stem) => omitted.has(stem),
    storedAs: (index) => storedAs(traits, leading[index].orientation),
    read: async (index) =>
      joined(traits, grid.channels.length, frames[index], await Promise.all(frames[index].map(readPart))),
    close: async () => undefined,
  };
}

/** One image, a stack, an animation, or a folder's worth of images. */
export async function openSequence(
  path: string,
  paths: readonly string[],
  options: OpenOptions,
): Promise<FrameSource> {
  const ordered = inFrameOrder(paths);
  if (ordered.length === 1) {
    const image = await openImageFile(ordered[0], { ...options, wholeSet: true });
    const isStack = image.frames > 1 || !!image.partial || (image.files?.length ?? 1) > 1;
    const grid = gridOf(path, ordered, {}, isStack);
    return isStack ? throughStacks(path, grid, [image], options) : openStills(path, grid, options);
  }
  // A damaged file is reported later, and only if it is in the range.
  const first = await openImageFile(ordered[0]).catch(() => null);
  const areStacks = !options.legacy && !!first && first.frames > 1;
  const grid = gridOf(path, ordered, options, areStacks);
  const own = { ...options, position: grid.positions > 1 ? undefined : options.position };
  if (areStacks && grid.frames.length === 1) {
    const stacks = await Promise.all(grid.frames[0].map((part) => openImageFile(part.path, own)));
    return throughStacks(path, grid, stacks, own);
  }
  if (areStacks && !options.axes) {
    // A long recording is cut into several stacks, which only their metadata puts together.
    const parts = grid.frames.flat();
    const set = await openImageFile(parts[0].path, { ...own, wholeSet: true }).catch(() => null);
    const whole = { ...grid, frames: [[{ path: parts[0].path, channel: 0 }]], channels: [''] };
    // Files that are one time point each keep their names, and a fault is reported there too.
    if (set && set.frames > grid.frames.length && parts.every((part) => set.files?.includes(part.path)))
      return throughStacks(path, whole, [set], own);
  }
  return openStills(path, grid, { ...own, timeless: !options.legacy });
}
