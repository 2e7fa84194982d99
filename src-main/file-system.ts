// File operations that Windows needs help with.
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';

/** In milliseconds: the pauses between tries, while a virus scanner or an indexer holds a new file open. */
const PAUSES = [10, 20, 50, 100, 200, 400, 800, 1600];

const isLock = (error: unknown): boolean =>
  process.platform === 'win32' &&
  ['EPERM', 'EACCES', 'EBUSY'].includes((error as NodeJS.ErrnoException).code ?? '');

export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of PAUSES) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!isLock(error)) throw error;
      await setTimeout(pause);
    }
  }
  return rename(from, to);
}

export function renamePatientlySync(from: string, to: string): void {
  for (const pause of PAUSES) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (!isLock(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  renameSync(from, to);
}

/** Answers with the outermost folder that had to be made. Windows refuses to make a drive's root, though it is there. */
export function makeFolder(path: string): string | undefined {
  return existsSync(path) ? undefined : mkdirSync(path, { recursive: true });
}
