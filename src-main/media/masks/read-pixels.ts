// Masks and strokes from images, stacks, arrays and matte videos.
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '../../input-error';
import { composite, interleave, layersOf } from '../channels';
import { withoutFlags } from '../choices';
import type { Clip } from '../clip';
import { checkSameSize, naming } from '../faults';
import { isVideo } from '../formats';
import type { Raster } from '../source';
import { openImageFile } from '../stills/image-file';
import { openVideo } from '../video/video';
import { readIndexedPng } from './indexed-png';
import {
  packed,
  type PackedSwatches,
  swatchesOfIndexed,
  swatchesOfRaster,
  type MarksImage,
  type Swatches,
} from './interpret';
import { openNpy } from './npy';
import { tally } from './shades';

/** An object that has this share of the border, and most of the picture, may be the ground. */
const SURROUNDING = 0.9;

export interface PixelOptions {
  readonly kind: MarksImage['kind'];
  readonly signal?: AbortSignal;
  /** The frame of a file that holds one plane. */
  frameOf(path: string): number;
  warn(text: string): void;
}

const isEmpty = ({ values, parts }: PackedSwatches): boolean =>
  [0, ...parts.keys()].every((code) => values[code] === undefined);

/** A stack has a page for each opened frame, or for each frame of the video or stack that they are a range of. */
function pagesOf({ stems, omits }: Clip, path: string, pages: number): number[] {
  if (pages === stems.length) return [...stems.keys()];
  const last = Number(stems.at(-1));
  if (
    last < pages &&
    (pages === last + 1 ||
      omits?.(String(pages - 1)) ||
      omits?.(String(pages - 1).padStart(stems[0].length, '0')))
  )
    return stems.map(Number);
  throw new InputError(`${path}: it has ${pages} pages or frames, but the clip has ${stems.length} frames.`);
}

/** Whether one value has nearly all of the border and most of the picture, and it is not the darkest. */
function isLightAround(values: ArrayLike<number>, width: number): boolean {
  const tallies = tally(values, width, 256) ?? [];
  const border = tallies.reduce((sum, { outer }) => sum + outer, 0);
  return tallies.some(({ shade }) => shade < tallies[0].shade) && tallies[0].outer >= SURROUNDING * border;
}

/** The stored values of a TIFF that shows them inverted. */
function uninverted(raster: Raster): Raster {
  let white = 0;
  for (const value of raster.data) white = Math.max(white, value);
  return { ...raster, data: raster.data.map((value) => white - value) };
}

/** A video's alpha channel is its matte, unless that is opaque everywhere. */
function matteOf(raster: Raster): Raster {
  if (raster.channels < 4) return raster;
  const layers = layersOf(raster);
  const alpha = interleave(raster, 1, [{ ...layers[3], channel: 0 }]);
  const opaque = 0.99 * (raster.data instanceof Uint8Array ? 255 : 65535);
  return alpha.data.every((value) => value >= opaque) ? interleave(raster, 3, layers.slice(0, 3)) : alpha;
}

async function readVideo(
  clip: Clip,
  path: string,
  { kind, signal, warn }: PixelOptions,
): Promise<[number, PackedSwatches][]> {
  const video = await openVideo(path, { signal }, 'mask');
  try {
    checkSameSize(path, video, clip);
    const image = { path, kind, width: clip.width, lossy: video.lossy, ofVideo: true };
    const planes: [number, PackedSwatches][] = [];
    for (const [frame, page] of pagesOf(clip, path, video.stems.length).entries()) {
      signal?.throwIfAborted();
      planes.push([frame, packed(swatchesOfRaster(matteOf(await video.read(page)), image))]);
    }
    const painted = planes.filter(([, plane]) => !isEmpty(plane));
    if (kind === 'mask' && 2 * painted.length > planes.length) return planes;
    if (kind === 'mask')
      warn(`${basename(path)}: most of its frames are empty, so only the others are key frames.`);
    return painted;
  } finally {
    await video.close();
  }
}

/** The planes of one file: for the frame of its name or, in a stack, for each frame whose page has anything on it. */
export async function readPixels(
  clip: Clip,
  path: string,
  options: PixelOptions,
): Promise<[number, PackedSwatches][]> {
  const { kind, signal, warn } = options;
  const isNpy = /\.npy$/i.test(path);
  if (!isNpy && (await isVideo(path))) return readVideo(clip, path, options);
  const file = await (isNpy ? naming(path, () => openNpy(path)) : openImageFile(path, { signal }));
  checkSameSize(path, file, clip);
  for (const clause of file.warnings ?? []) warn(withoutFlags(`${basename(path)}: ${clause}.`));
  const image = { path, kind, width: clip.width, lossy: file.lossy };
  const read = async (page: number): Promise<Swatches> => {
    const raster = await file.read(page, 'mask');
    if (file.channelNames) return swatchesOfRaster(composite(raster), image);
    const { channels, data } = raster;
    const blank = (): boolean => data.every((value) => value === data[0]);
    if (!file.whiteIsZero || channels > 1 || !(isLightAround(data, clip.width) || blank()))
      return swatchesOfRaster(raster, image);
    warn(`${basename(path)}: it shows 0 as white, and is white all round, so white is read as the ground.`);
    return swatchesOfRaster(uninverted(raster), image);
  };
  if (file.frames > 1) {
    const planes: [number, PackedSwatches][] = [];
    for (const [frame, page] of pagesOf(clip, path, file.frames).entries()) {
      signal?.throwIfAborted();
      const plane = packed(await read(page));
      if (!isEmpty(plane)) planes.push([frame, plane]);
    }
    return planes;
  }
  const frame = options.frameOf(path);
  const indexed = await naming(path, async () => readIndexedPng(await readFile(path)));
  const plane = indexed ? swatchesOfIndexed(indexed, image) : await read(0);
  if (
    kind === 'mask' &&
    plane.meaning !== 'colours' &&
    plane.values.length === 2 &&
    isLightAround(plane.codes, clip.width)
  )
    warn(
      `${basename(path)}: its object runs all round the border. If the mask is black on white, invert it.`,
    );
  return [[frame, packed(plane)]];
}
