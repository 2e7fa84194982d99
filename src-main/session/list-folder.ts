import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, extname, join, sep } from 'node:path';
import { InputError } from '../input-error';
import { compareNaturally } from '../media/natural-order';
import { describeError } from '../describe';
import type { FolderListing, Purpose } from './contract';
import { CHOOSERS } from './purposes';

const isFolder = (path: string): Promise<boolean> =>
  stat(path).then(
    (found) => found.isDirectory(),
    () => false,
  );

function places(): FolderListing['places'] {
  const roots =
    process.platform === 'win32' ? [...'CDEFGHIJKLMNOPQRSTUVWXYZ'].map((drive) => `${drive}:\\`) : ['/'];
  const named = new Map([
    ...roots.filter((root) => existsSync(root)).map((root) => [root, root] as const),
    [process.cwd(), 'Working folder'],
    [homedir(), 'Home'],
  ]);
  return [...named].reverse().map(([path, name]) => ({ name, path }));
}

/** Lists a folder. For a file, or a name that is yet to be made, lists the folder that holds it. */
export async function listFolder(wanted: string, purpose: Purpose): Promise<FolderListing> {
  const path = (await isFolder(wanted)) ? wanted : dirname(wanted);
  const found = await readdir(path, { withFileTypes: true }).catch((error: unknown) => {
    throw new InputError(`Cannot list ${path}: ${describeError(error)}.`);
  });
  const entries = await Promise.all(
    found.map(async (entry) => ({
      name: entry.name,
      path: join(path, entry.name),
      isFolder: entry.isSymbolicLink() ? await isFolder(join(path, entry.name)) : entry.isDirectory(),
    })),
  );
  const suits = (name: string): boolean =>
    CHOOSERS[purpose].extensions.includes(extname(name).slice(1).toLowerCase());
  return {
    path,
    parent: dirname(path) === path ? null : dirname(path),
    separator: sep,
    entries: entries
      .filter((entry) => !entry.name.startsWith('.') && (entry.isFolder || suits(entry.name)))
      .sort((a, b) => Number(b.isFolder) - Number(a.isFolder) || compareNaturally(a.name, b.name)),
    places: places(),
  };
}
