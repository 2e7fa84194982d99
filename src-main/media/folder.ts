import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../input-error';
import { naming } from './faults';

/** What file managers, archivers and editors leave beside pictures. */
const STRAY = /^[.~]|^(__MACOSX|@eaDir|folder\.jpg|albumart.*\.jpg)$/i;

export const isStray = (name: string): boolean => STRAY.test(name);

/** The paths in a folder, without strays. Links count as files, so that a broken one is reported. */
export async function listFolder(folder: string): Promise<{ files: string[]; folders: string[] }> {
  const entries = await naming(folder, () => readdir(folder, { withFileTypes: true }));
  const kept = entries.filter(({ name }) => !isStray(name));
  return {
    files: kept.filter((entry) => !entry.isDirectory()).map(({ name }) => join(folder, name)),
    folders: kept.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name)),
  };
}

/** Refuses a pipe or a device, on which a read would wait for ever. */
export async function kindOf(path: string): Promise<'file' | 'folder'> {
  const status = await naming(path, () => stat(path));
  if (status.isDirectory()) return 'folder';
  if (status.isFile()) return 'file';
  throw new InputError(`${path}: it is neither a file nor a folder.`);
}
