import { readFile } from 'node:fs/promises';
import { InputError } from '../../input-error';
import type { Remarks } from '../choices';
import type { Metadata } from '../clip';
import { hdrSpaceOf, hdrTagsIn } from '../colour/tags';
import { checkSize, naming } from '../faults';
import { openFilmFrame } from '../film/film';
import { kindOf } from '../folder';
import { formatOf, readHead, type Format } from '../formats';
import type { Raster, Traits } from '../source';
import type { LayoutOptions } from '../tiff/layout';
import { openTiff } from '../tiff/tiff';
import { openAnimation } from './animation';
import { openBmp } from './bmp';
import { decode, headerOf, traitsOf, type Use } from './decode';

/** An image file whose header has been read: one frame, a stack or an animation. It holds nothing open. */
export interface ImageFile extends Traits, Metadata, Remarks {
  readonly frames: number;
  /** Of a TIFF, in which several may make one frame. */
  readonly pages?: number;
  /** Of a TIFF: every file that its planes are read from. */
  readonly files?: readonly string[];
  /** EXIF's. */
  readonly orientation?: number;
  /** A TIFF that shows its largest value as black, and does not say whether that is the object or the ground. */
  readonly whiteIsZero?: boolean;
  /** It has one page of a stack that it describes: usual in a folder split from a stack, and damage elsewhere. */
  readonly partial?: boolean;
  /** Whether compression may have changed its values. */
  readonly lossy: boolean;
  read(frame: number, use: Use): Promise<Raster>;
}

export interface ImageOptions extends LayoutOptions {
  readonly legacy?: boolean;
  /** Also read the other files in which an OME-TIFF goes on. */
  readonly wholeSet?: boolean;
  readonly signal?: AbortSignal;
}

async function openAs(format: Format, path: string, options: ImageOptions): Promise<ImageFile> {
  if (format === 'other') throw new InputError(`${path}: the file is damaged, or is not an image.`);
  if (format === 'moving') throw new InputError(`${path}: it is an animation, where a still was expected.`);
  if (format === 'tiff') return openTiff(path, options);
  if (format === 'bmp') return openBmp(path);
  if (format === 'dpx' || format === 'exr') return openFilmFrame(path, format);
  const head = await readHead(path);
  // sharp's WebAssembly build reads a buffer six times as fast as a file. A header too long for the buffer fails.
  const header = await (format === 'jpeg' || format === 'png'
    ? headerOf(head).catch(() => headerOf(path))
    : headerOf(path));
  if (format === 'gif' || (format === 'webp' && (header.pages ?? 1) > 1)) return openAnimation(path, header);
  const colourTags = format === 'png' || format === 'avif' ? hdrTagsIn(head) : undefined;
  return {
    ...traitsOf(header),
    ...(colourTags && { colourTags, deep: true }),
    frames: 1,
    orientation: header.orientation,
    lossy: format !== 'png',
    async read(_, use) {
      const raster = await decode(await readFile(path), header, use);
      return colourTags && use === 'frame' ? { ...raster, colourSpace: hdrSpaceOf(colourTags) } : raster;
    },
  };
}

/** Refuses a picture past the limits before any of its pixels are read. */
export async function openImageFile(path: string, options: ImageOptions = {}): Promise<ImageFile> {
  await kindOf(path);
  const picture = await naming(path, async () => openAs(await formatOf(path), path, options), options.signal);
  checkSize(path, picture);
  return { ...picture, read: (frame, use) => naming(path, () => picture.read(frame, use)) };
}
