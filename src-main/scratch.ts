import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PREFIX = 'eigenmask-scratch-';
const folders = new Set<string>();

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export function removeScratch(folder: string): void {
  folders.delete(folder);
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // Another user's, or still open on Windows: a later start tries again.
  }
}

process.once('exit', () => folders.forEach(removeScratch));

/** A temporary folder that goes when the process ends or, if that is killed, when a later one needs one. */
export function createScratch(): string {
  for (const name of readdirSync(tmpdir())) {
    const owner = name.startsWith(PREFIX) && parseInt(name.slice(PREFIX.length));
    if (owner && !isRunning(owner)) removeScratch(join(tmpdir(), name));
  }
  const folder = mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`));
  folders.add(folder);
  return folder;
}
