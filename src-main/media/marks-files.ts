import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { FrameMarks, Marks } from '../marks/planes';
import { InputError } from '../input-error';
import type { Clip } from './clip';
import { checkSameSize, naming } from './faults';
import { kindOf, listFolder } from './folder';
import { isImageName } from './formats';
import { readIndexedPng } from './masks/indexed-png';
import { idsOfIndexed, idsOfRaster, type Reading } from './masks/interpret';
import { Legend } from './masks/legend';
import { bareStem, FrameNames } from './masks/match-names';
import { inFrameOrder, stemOf } from './natural-order';
import { openPicture } from './stills/picture';

/** A folder whose files are named like their frames, a selection of such files, or one file. */
type Paths = string | readonly string[];

export interface MarksFiles {
  /** Strokes. */
  readonly marks?: Paths;
  /** Whole key masks. */
  readonly masks?: Paths;
  /** Where one file that is not named like a frame goes. The first frame unless given. */
  readonly frame?: number;
  readonly signal?: AbortSignal;
}

async function filesByFrame(
  clip: Clip,
  paths: readonly string[],
  fallback: number,
): Promise<Map<number, string>> {
  const names = new FrameNames(clip.stems);
  const isOmitted = (file: string): boolean =>
    [stemOf(file), bareStem(stemOf(file))].some((stem) => clip.omits?.(stem));
  if (paths.length === 1 && (await kindOf(paths[0])) === 'file') {
    const frame = names.named(stemOf(paths[0]));
    if (frame === undefined && isOmitted(paths[0])) {
      throw new InputError(`${paths[0]}: its frame is outside the range that was opened.`);
    }
    return new Map([[frame ?? fallback, paths[0]]]);
  }

  const files = inFrameOrder(
    (paths.length === 1 ? (await listFolder(paths[0])).files : paths).filter(isImageName),
  );
  const found = new Map<number, string>();
  for (const file of files.filter((candidate) => !isOmitted(candidate))) {
    const frame = names.named(stemOf(file)) ?? names.numbered(stemOf(file));
    if (frame === undefined) {
      const span = `${clip.stems[0]} to ${clip.stems.at(-1)}`;
      throw new InputError(`${file}: no frame has this name. The frames are named ${span}.`);
    }
    const twin = found.get(frame);
    if (twin) throw new InputError(`${file}: it is for the same frame as ${basename(twin)}.`);
    found.set(frame, file);
  }
  if (found.size > 0) return found;
  throw new InputError(
    `${paths[0]}: there are no images here${files.length > 0 ? ' for this range of frames' : ''}.`,
  );
}

/** The planes of one file: for `frame` or, in a stack, for each frame whose page has anything on it. */
async function* planesIn(
  clip: Clip,
  frame: number,
  { path, kind, legend }: Pick<Reading, 'path' | 'kind' | 'legend'>,
): AsyncGenerator<[number, Uint8Array]> {
  const picture = await openPicture(path);
  checkSameSize(path, picture, clip);
  const reading = { path, kind, legend, width: clip.width, lossy: picture.lossy };
  if (picture.frames === 1) {
    const indexed = await naming(path, async () => readIndexedPng(await readFile(path)));
    yield [
      frame,
      indexed ? idsOfIndexed(indexed, reading) : idsOfRaster(await picture.read(0, 'mask'), reading),
    ];
    return;
  }
  for (const [index, page] of pagesOf(clip, path, picture.frames).entries()) {
    const plane = idsOfRaster(await picture.read(page, 'mask'), reading);
    if (plane.some(Boolean)) yield [index, plane];
  }
}

/** A stack has a page for each opened frame, or for each frame of the video or stack that they are a range of. */
function pagesOf({ stems, files, omits }: Clip, path: string, pages: number): number[] {
  if (pages === stems.length) return [...stems.keys()];
  const last = Number(stems.at(-1));
  if (files.length === 1 && last < pages && (pages === last + 1 || omits?.(String(pages - 1))))
    return stems.map(Number);
  throw new InputError(`${path}: it has ${pages} pages, but the clip has ${stems.length} frames.`);
}

/** Reads strokes and key masks for a clip. Rejects with an `InputError` that names the file at fault. */
export async function readMarks(clip: Clip, { marks, masks, frame = 0, signal }: MarksFiles): Promise<Marks> {
  const found = new Map<number, FrameMarks>();
  const legend = new Legend();
  for (const [kind, paths] of [
    ['mask', masks],
    ['strokes', marks],
  ] as const) {
    if (paths === undefined) continue;
    for (const [index, path] of await filesByFrame(clip, [paths].flat(), frame)) {
      for await (const [at, plane] of planesIn(clip, index, { path, kind, legend })) {
        signal?.throwIfAborted();
        found.set(at, { ...found.get(at), [kind]: plane });
      }
    }
  }
  return new Map([...found].sort(([a], [b]) => a - b));
}
