import { randomUUID } from 'node:crypto';
import { open, readdir, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { renamePatiently } from './file-system';

const SUFFIX = /^[0-9a-f]{8}\.tmp$/;

/** Removes what earlier writes of this file left when they were killed. */
async function removeLeftovers(folder: string, prefix: string): Promise<void> {
  for (const name of await readdir(folder)) {
    if (name.startsWith(prefix) && SUFFIX.test(name.slice(prefix.length))) await rm(join(folder, name));
  }
}

/**
 * Replaces a file so that a kill, a power cut or a full disk leaves the old one or the new one, whole.
 * The write-file-atomic package will not do: it takes a short write on a full disk for success.
 */
export async function writeAtomically(
  path: string,
  content: string | AsyncIterable<Uint8Array>,
): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const old = await stat(target).catch(() => undefined);
  const prefix = `.${basename(target)}.`;
  const temporary = join(dirname(target), `${prefix}${randomUUID().slice(0, 8)}.tmp`);
  const file = await open(temporary, 'wx', old?.mode);
  try {
    try {
      await writeFile(file, content);
      // The umask narrowed the mode at creation. Some file systems have no modes to set.
      if (old) await file.chmod(old.mode).catch(() => {});
      await file.sync();
    } finally {
      await file.close();
    }
    await renamePatiently(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
  await removeLeftovers(dirname(target), prefix).catch(() => {});
}
