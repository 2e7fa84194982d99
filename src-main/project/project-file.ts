import { readFile, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../input-error';
import type { Clip } from '../media/clip';
import type { Content } from './content';
import { describeError } from '../describe';
import { formatProject, parseProject, type ProjectData, type ProjectSource } from './format';
import { addMaps, findMaps, keepOnlyMaps, mapsFilesOf, mapsFolderOf } from './maps-folder';
import { writeAtomically } from '../write-atomically';

export function projectData(source: ProjectSource, clip: Clip, content: Content): ProjectData {
  const frames = { width: clip.width, height: clip.height, count: clip.stems.length };
  return { source, frames, ...content, frameNames: new Map(clip.stems.entries()) };
}

async function mapPaths(
  data: ProjectData,
  map: (path: string) => Promise<string> | string,
): Promise<ProjectData> {
  if (!('paths' in data.source)) return data;
  return { ...data, source: { ...data.source, paths: await Promise.all(data.source.paths.map(map)) } };
}

/** A path with the links among its folders followed, since ".." must not depend on the way in. */
async function inRealFolder(path: string): Promise<string> {
  return join(await realpath(dirname(path)).catch(() => dirname(path)), basename(path));
}

const realPlace = (path: string): Promise<string> => realpath(path).catch(() => inRealFolder(resolve(path)));

/** In milliseconds since 1970; null if there is no such file. */
export async function lastWritten(path: string | null): Promise<number | null> {
  return (path && (await stat(path).catch(() => null))?.mtimeMs) || null;
}

/** Parses the text of the file at `path`, and looks for the maps of its locks. */
export async function projectIn(text: string, path: string): Promise<ProjectData> {
  const [data, place] = [parseProject(text, path), await realPlace(path)];
  const absolute = (given: string): string => resolve(dirname(place), given);
  const lockFolders = [mapsFolderOf(place), ...(data.lockFolders ?? []).map(absolute)];
  await findMaps(mapsFilesOf(data.marks), [...new Set(lockFolders)]);
  return mapPaths(data, absolute);
}

export async function readProject(path: string): Promise<ProjectData> {
  const text = await readFile(path, 'utf8').catch((error: unknown) => {
    throw new InputError(`Cannot read ${path}: ${describeError(error)}.`);
  });
  return projectIn(text, path);
}

/** Maps are only ever added, and before the file that names them, so the old project is whole until the new one is. */
export async function writeProject(path: string, data: ProjectData): Promise<void> {
  const place = await realPlace(path);
  const [files, folder] = [mapsFilesOf(data.marks), mapsFolderOf(place)];
  const portable = await mapPaths(
    { ...data, lockFolders: files.length > 0 ? [basename(folder)] : undefined },
    async (source) => relative(dirname(place), await inRealFolder(source)).replaceAll(sep, '/') || '.',
  );
  try {
    await addMaps(files, folder);
    await writeAtomically(path, formatProject(portable));
  } catch (error) {
    throw new InputError(`Cannot save ${path}: ${describeError(error)}. What was saved before is unchanged.`);
  }
}

/** The folder with the maps of a project's locks. */
export const lockFolderOf = async (path: string): Promise<string> => mapsFolderOf(await realPlace(path));

/** Removes the maps that the project, saved with this content, does not use. */
export async function tidyProject(path: string, { marks }: Content): Promise<void> {
  await keepOnlyMaps(mapsFilesOf(marks), await lockFolderOf(path));
}
