// The folder beside a project or an autosave, with the maps of its locked results.
import { mkdir, readdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { MAPS_FILE_NAME, type MapsFile } from '../marks/maps-file';
import type { ClipMarks } from '../marks/marks';
import { fileOfLeftover, syncFolder } from '../write-atomically';

/** Half of Node's thread pool: frames are decoded there too. */
const FILES_AT_ONCE = 2;

export const MAPS_FOLDER_SUFFIX = '-locks';
export const mapsFolderOf = (project: string): string => project + MAPS_FOLDER_SUFFIX;

export function mapsFilesOf({ objects }: ClipMarks): MapsFile[] {
  const files = new Set<MapsFile>();
  for (const { locks } of objects) for (const { planes } of locks.values()) files.add(planes.file);
  return [...files];
}

const namesIn = async (folder: string): Promise<Set<string>> =>
  new Set(await readdir(folder).catch(() => []));

/** Tells each file which of these folders have it. It is read from the first that does. */
export async function findMaps(files: readonly MapsFile[], folders: readonly string[]): Promise<void> {
  for (const folder of files.length > 0 ? [...folders].reverse() : []) {
    const names = await namesIn(folder);
    for (const file of files) if (names.has(file.name)) file.foundIn(folder);
  }
}

/** Adds the files that the folder lacks, so that they outlast a power cut. It is made only if there are any. */
export async function addMaps(files: readonly MapsFile[], folder: string): Promise<void> {
  const names = files.some((file) => file.isIn(folder)) ? await namesIn(folder) : new Set();
  const lacking = files.filter((file) => !file.isLost && !(file.isIn(folder) && names.has(file.name)));
  if (lacking.length === 0) return;
  await mkdir(folder).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
  });
  const limit = pLimit(FILES_AT_ONCE);
  await limit.map(lacking, (file) => file.putIn(folder)).finally(() => limit.clearQueue());
  await syncFolder(folder);
}

/** Removes all maps but these, and the folder if that empties it. What else was put there stays. */
export async function keepOnlyMaps(files: readonly MapsFile[], folder: string): Promise<void> {
  const kept = new Set(files.map(({ name }) => name));
  for (const name of await namesIn(folder)) {
    if (MAPS_FILE_NAME.test(fileOfLeftover(name) ?? name) && !kept.has(name)) await rm(join(folder, name));
  }
  await rmdir(folder).catch(() => {});
}
