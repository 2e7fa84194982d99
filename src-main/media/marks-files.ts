import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { FrameMarks, Marks } from '../evidence/marks';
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
import { openStill } from './stills/still';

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

async function filesByFrame(clip: Clip, paths: readonly string[], fallback: number): Promise<Map<number, string>> {
  const names = new FrameNames(clip.stems);
  const isOmitted = (file: string): boolean => [stemOf(file), bareStem(stemOf(file))].some((stem) => clip.omits?.(stem));
  if (paths.length === 1 && (await kindOf(paths[0])) === 'file') {
    const frame = names.named(stemOf(paths[0]));
    if (frame === undefined && isOmitted(paths[0])) {
      throw new InputError(`${paths[0]}: its frame is outside the range that was opened.`);
    }
    return new Map([[frame ?? fallback, paths[0]]]);
  }

  const files = inFrameOrder((paths.length === 1 ? (await listFolder(paths[0])).files : paths).filter(isImageName));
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
  throw new InputError(`${paths[0]}: there are no images here${files.length > 0 ? ' for this range of frames' : ''}.`);
}

async function readPlane(clip: Clip, path: string, kind: Reading['kind'], legend: Legend): Promise<Uint8Array> {
  const still = await openStill(path);
  checkSameSize(path, still, clip);
  if (still.several) throw new InputError(`${path}: it holds several frames, where one was expected.`);
  const reading = { path, kind, width: clip.width, lossy: still.lossy, legend };
  const indexed = await naming(path, async () => readIndexedPng(await readFile(path)));
  return indexed ? idsOfIndexed(indexed, reading) : idsOfRaster(await still.read('mask'), reading);
}

/** Reads strokes and key masks for a clip. Rejects with an `InputError` that names the file at fault. */
export async function readMarks(clip: Clip, { marks, masks, frame = 0, signal }: MarksFiles): Promise<Marks> {
  const found = new Map<number, FrameMarks>();
  const legend = new Legend();
  for (const [kind, paths] of [['mask', masks], ['strokes', marks]] as const) {
    if (paths === undefined) continue;
    for (const [index, path] of await filesByFrame(clip, [paths].flat(), frame)) {
      signal?.throwIfAborted();
      found.set(index, { ...found.get(index), [kind]: await readPlane(clip, path, kind, legend) });
    }
  }
  return new Map([...found].sort(([a], [b]) => a - b));
}
