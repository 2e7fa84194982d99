import { basename, dirname, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../input-error';
import { composite, withChannel } from './channels';
import { allRemarks, choosePosition } from './choices';
import type { Clip, OpenOptions } from './clip';
import { toSrgb } from './colour/to-srgb';
import { isStray, kindOf, listFolder } from './folder';
import { isVideo, isVideoName } from './formats';
import { measureLevels, type Levels } from './levels';
import { compareNaturally } from './natural-order';
import type { FrameSource, Raster } from './source';
import { imagesAmong, passedOver, withoutMasks } from './stills/beside';
import { openSequence } from './stills/sequence';
import { timingWarnings } from './timing';
import { toFrame } from './to-frame';
import { inWords, unreadPictureNamed } from './unread';
import { openVideo } from './video/video';

async function openFile(path: string, options: OpenOptions): Promise<FrameSource> {
  return (await isVideo(path)) ? openVideo(path, options) : openSequence(path, [path], options);
}

function noFrames(path: string, files: readonly string[], folders: readonly string[]): InputError {
  const example = (paths: readonly string[]): string => basename([...paths].sort(compareNaturally)[0]);
  const videos = files.filter(isVideoName);
  let hint = '';
  const unread = files.find(unreadPictureNamed);
  if (videos.length > 0) hint = ` Open one of its videos, such as ${example(videos)}.`;
  else if (unread) hint = ` ${basename(unread)} is ${inWords(unreadPictureNamed(unread)!)}.`;
  else if (folders.length > 0) hint = ` Open one of its folders, such as ${example(folders)}.`;
  else if (files.length > 0) hint = ` Files such as ${example(files)} are not read.`;
  return new InputError(
    `${path}: there are no frames (PNG, JPEG, TIFF, WebP, BMP, AVIF, GIF, DPX or OpenEXR) here.${hint}`,
  );
}

async function openSource(
  path: string,
  selection: readonly string[],
  options: OpenOptions,
): Promise<FrameSource> {
  if (selection.length === 1 && (await kindOf(path)) === 'file') return openFile(path, options);
  const { files, folders } =
    selection.length === 1
      ? await listFolder(path)
      : { files: selection.filter((file) => !isStray(basename(file))), folders: [] };
  const byName = !options.legacy && options.axes?.toUpperCase() !== 'T';
  const videos = files.filter(isVideoName);
  const pictures = imagesAmong(files);
  const { frames: images, warnings } = withoutMasks(pictures, options.exclude ?? [], byName);
  // A lone picture beside a lone video is its poster.
  const only = videos.length === 1 ? videos[0] : images[0];
  if (!only) throw noFrames(path, files, folders);
  const source = await (images.length > 1 ? openSequence(path, images, options) : openFile(only, options));
  return { ...source, ...allRemarks({ warnings: [...warnings, ...passedOver(files, pictures)] }, source) };
}

const whiteOf = ({ data }: Raster): number =>
  data instanceof Uint8Array ? 255 : data instanceof Uint16Array ? 65535 : 1;

/** Until a video is counted, only its first frame can be looked at without a wait. It may be a fade from black. */
function earlyLevels(source: FrameSource, signal?: AbortSignal): Promise<Levels[]> {
  return measureLevels({ ...source, stems: source.stems.slice(0, source.colour ? 0 : 1) }, signal);
}

async function clipOf(
  path: string,
  whole: FrameSource,
  options: OpenOptions,
): Promise<{ clip: Clip; levels?: Levels[] }> {
  const { channel, position, range, signal } = options;
  // A position that is asked of a source without any is refused.
  if (!whole.choices?.some(({ name }) => name === 'position')) choosePosition(path, ['position 0'], position);
  const source = withChannel(path, whole, channel);
  const { stems, channelNames, colour, deep, warnings = [], ...described } = source;
  // If opening fails, nobody is left to hear how the check ends.
  whole.checked?.catch(() => undefined);
  const levels = deep ? await (whole.checked ? earlyLevels : measureLevels)(source, signal) : undefined;
  signal?.throwIfAborted();
  const checked = whole.checked?.then(async ({ source: counted, same, fault }) => {
    const final = await clipOf(path, counted, { channel, range });
    return { clip: final.clip, same: same && isDeepStrictEqual(final.levels, levels), fault };
  });
  checked?.catch(() => undefined);
  const read = async (index: number): Promise<Raster> => {
    if (stems[index] === undefined) throw new RangeError(`${path} has no frame ${index}.`);
    return source.read(index);
  };
  const clip: Clip = {
    ...described,
    ...{ path, stems, checked, firstFrame: range?.first },
    warnings: [...warnings, ...timingWarnings(source, stems)].map(
      (clause) => `${basename(path)}: ${clause}.`,
    ),
    read: async (index) => toFrame(composite(await toSrgb(await read(index))), colour ? 3 : 1, levels),
    async readSamples(index) {
      const raster = await read(index);
      return { ...raster, white: whiteOf(raster), channelNames };
    },
  };
  return { clip, levels };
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
    return (await clipOf(path, source, options)).clip;
  } catch (error) {
    await source.close();
    throw error;
  }
}
