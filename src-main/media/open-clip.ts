import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../input-error';
import type { Clip, OpenOptions } from './clip';
import { naming } from './faults';
import { isStray, kindOf, listFolder } from './folder';
import { formatOf, isImageName, isVideoName } from './formats';
import { measureLevels } from './levels';
import { compareNaturally } from './natural-order';
import { indicesIn, numbered, type Source } from './source';
import { openPicture } from './stills/picture';
import { openSequence } from './stills/sequence';
import { toFrame } from './to-frame';
import { openVideo } from './video/video';

async function openFile(path: string, options: OpenOptions): Promise<Source> {
  const format = await naming(path, () => formatOf(path));
  if (format === 'moving' || (format === 'other' && !isImageName(path))) return openVideo(path, options);
  const picture = await openPicture(path, options.signal);
  if (picture.partial) throw new InputError(`${path}: the stack is cut off after its first page.`);
  if (picture.frames === 1) return openSequence(path, [path], options);
  const indices = indicesIn(path, picture.frames, options.range);
  return {
    ...picture,
    ...numbered(indices, options.range),
    files: [path],
    read: (index) => picture.read(indices[index], 'frame'),
    close: async () => undefined,
  };
}

function noFrames(path: string, files: readonly string[], folders: readonly string[]): InputError {
  const example = (paths: readonly string[]): string => basename([...paths].sort(compareNaturally)[0]);
  const videos = files.filter(isVideoName);
  let hint = '';
  if (videos.length > 0) hint = ` Open one of its videos, such as ${example(videos)}.`;
  else if (folders.length > 0) hint = ` Open one of its folders, such as ${example(folders)}.`;
  else if (files.length > 0) hint = ` Files such as ${example(files)} are not read.`;
  return new InputError(
    `${path}: there are no frames (PNG, JPEG, TIFF, WebP, BMP, AVIF or GIF) here.${hint}`,
  );
}

async function openSource(path: string, selection: readonly string[], options: OpenOptions): Promise<Source> {
  if (selection.length === 1 && (await kindOf(path)) === 'file') return openFile(path, options);
  const { files, folders } =
    selection.length === 1
      ? await listFolder(path)
      : { files: selection.filter((file) => !isStray(basename(file))), folders: [] };
  const [images, videos] = [files.filter(isImageName), files.filter(isVideoName)];
  if (images.length > 1) return openSequence(path, images, options);
  // A lone picture beside a lone video is its poster.
  const only = videos.length === 1 ? videos[0] : images[0];
  if (!only) throw noFrames(path, files, folders);
  return openFile(only, options);
}

/**
 * Opens a folder of images, a selection of them, one image, a stack or a video. Whatever can be known to be
 * wrong without decoding every image is refused here, with an `InputError`.
 */
export async function openClip(input: string | readonly string[], options: OpenOptions = {}): Promise<Clip> {
  const selection = [...new Set([input].flat().map((path) => resolve(path)))];
  if (selection.length === 0) throw new InputError('No frames were chosen.');
  const path = selection.length === 1 ? selection[0] : dirname(selection[0]);
  const { first = 0, last = first } = options.range ?? {};
  if (!Number.isInteger(first) || !Number.isInteger(last) || first < 0 || last < first) {
    throw new InputError(`${path}: ${first} to ${last} is not a range of frames.`);
  }

  const source = await openSource(path, selection, options);
  try {
    const levels = source.deep ? await measureLevels(source, options.signal) : undefined;
    options.signal?.throwIfAborted();
    const { files, stems, width, height, frameRate, omits, close } = source;
    const read: Clip['read'] = async (index) => {
      if (stems[index] === undefined) throw new RangeError(`${path} has no frame ${index}.`);
      return toFrame(await source.read(index), source.colour ? 3 : 1, levels);
    };
    return { path, files, stems, width, height, frameRate, omits, read, close };
  } catch (error) {
    await source.close();
    throw error;
  }
}
