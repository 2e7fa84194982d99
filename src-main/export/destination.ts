// Whether an export may go where it is asked to.
import { access, constants, lstat, readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '../input-error';
import type { Clip } from '../media/clip';
import { ffmpegPath } from '../media/ffmpeg';
import { hasTurnedFiles } from './dataset';
import { type ExportFormat, formatsNamed } from './formats';
import { RUN_FILE } from './run-record';

export interface Destination {
  readonly clip: Pick<Clip, 'files'> & Partial<Pick<Clip, 'stems' | 'storedAs'>>;
  /** Names from `EXPORT_FORMATS`. */
  readonly formats: readonly string[];
  /** Made if it is not there. Whatever else it holds is left alone. */
  readonly folder: string;
  /** Whether to replace what these formats, and `run.json`, would meet in the folder. */
  readonly overwrite?: boolean;
  /** Files or folders, such as the marks, that like the frames are never replaced. */
  readonly inputs?: readonly string[];
}

/** The folder holds earlier output. Nothing was written; ask, and export again with `overwrite`. */
export class OutputExistsError extends InputError {
  override name = 'OutputExistsError';

  constructor(
    readonly folder: string,
    readonly entries: readonly string[],
  ) {
    super(`${folder} already holds ${new Intl.ListFormat('en-GB').format(entries)}.`);
  }
}

/** Annotations name upright copies of frames whose files are turned, so those are written too. */
export function needsUprightFrames({ clip, formats }: Destination): boolean {
  return (formats.includes('coco') || formats.includes('youtube-vis')) && hasTurnedFiles(clip);
}

export function formatsOf(destination: Destination): ExportFormat[] {
  return formatsNamed([...destination.formats, ...(needsUprightFrames(destination) ? ['frames'] : [])]);
}

/** What an export adds to its folder. `run.json` is last, so that it marks a finished export. */
export function entriesOf(destination: Destination): string[] {
  return [...formatsOf(destination).map(({ entry }) => entry), RUN_FILE];
}

/** Rejects as `exportResult` would at its start, so that a caller can refuse before a long run. Writes nothing. */
export async function checkDestination(destination: Destination): Promise<void> {
  const { clip, formats, folder, overwrite, inputs = [] } = destination;
  const entries = entriesOf(destination);
  // Throws if there is none.
  if (formatsNamed(formats).some((format) => 'video' in format)) ffmpegPath();
  try {
    await checkWritable(folder);
    const taken: string[] = [];
    for (const entry of entries) if (await isTaken(join(folder, entry))) taken.push(entry);
    if (taken.length === 0) return;
    await checkSpared([...clip.files, ...inputs], folder, taken);
    if (!overwrite) throw new OutputExistsError(folder, taken);
  } catch (error) {
    throw explain(error, folder);
  }
}

/** Turns a file system's error into one that names the folder and the cause in words. */
export function explain(error: unknown, folder: string): unknown {
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException | undefined)?.errno ?? 0)?.[1];
  return cause ? new InputError(`Cannot export to ${folder}: ${cause}.`, { cause: error }) : error;
}

async function checkWritable(folder: string): Promise<void> {
  if (!folder) throw new InputError('No folder was chosen to export to.');
  let path = resolve(folder);
  while (!(await orMissing(lstat(path))) && path !== dirname(path)) path = dirname(path);
  if (!(await stat(path)).isDirectory()) {
    throw new InputError(`Cannot export to ${folder}: ${path} is a file, not a folder.`);
  }
  await access(path, constants.W_OK | constants.X_OK);
}

/** An empty folder is not earlier output. */
async function isTaken(path: string): Promise<boolean> {
  const found = await orMissing(lstat(path));
  return found !== null && (!found.isDirectory() || (await readdir(path)).length > 0);
}

/** Links are followed on both sides: an input is lost whether its link or its target is replaced. */
async function checkSpared(inputs: readonly string[], folder: string, taken: string[]): Promise<void> {
  const real = async (path: string): Promise<string> => (await orMissing(realpath(path))) ?? resolve(path);
  const replaced = await Promise.all(taken.map((entry) => real(join(folder, entry))));
  const parents = new Map<string, string>();
  for (const input of inputs) {
    const parent = parents.get(dirname(input)) ?? (await real(dirname(input)));
    parents.set(dirname(input), parent);
    const places = [join(parent, basename(input)), await real(input)];
    if (places.some((place) => replaced.some((entry) => (place + sep).startsWith(entry + sep)))) {
      throw new InputError(`Exporting to ${folder} would replace the input ${input}. Choose another folder.`);
    }
  }
}

async function orMissing<T>(attempt: Promise<T>): Promise<T | null> {
  try {
    return await attempt;
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return null;
    throw error;
  }
}
