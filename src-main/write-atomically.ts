import { randomUUID } from 'node:crypto';
import { open, readdir, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { renamePatiently } from './file-system';

type Contents = string | Uint8Array | Iterable<string> | AsyncIterable<Uint8Array>;

/** If this name is what a killed write left, the name of the file that was being written. */
export const fileOfLeftover = (name: string): string | undefined =>
  /^\.(.+)\.[0-9a-f]{8}\.tmp$/s.exec(name)?.[1];

/** Makes a folder's new entries outlast a power cut. Windows cannot flush a folder, and some file systems will not. */
export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => null);
  await handle?.sync().catch(() => {});
  await handle?.close();
}

/**
 * Replaces a file so that a kill, a power cut or a full disk leaves the old one or the new one, whole.
 * The write-file-atomic package will not do: it takes a short write on a full disk for success.
 */
export async function replaceFile(path: string, contents: Contents): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  const temporary = join(dirname(path), `.${basename(path)}.${randomUUID().slice(0, 8)}.tmp`);
  const file = await open(temporary, 'wx', old?.mode);
  try {
    try {
      await writeFile(file, contents);
      // The umask narrowed the mode at creation. Some file systems have no modes to set.
      if (old) await file.chmod(old.mode).catch(() => {});
      await file.sync();
    } finally {
      await file.close();
    }
    await renamePatiently(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Likewise, through a symbolic link, and removing what earlier writes of this file left when they were killed. */
export async function writeAtomically(path: string, contents: Contents): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const folder = dirname(target);
  await replaceFile(target, contents);
  await syncFolder(folder);
  for (const name of await readdir(folder).catch(() => [])) {
    if (fileOfLeftover(name) === basename(target)) await rm(join(folder, name)).catch(() => {});
  }
}
