// An export is written to a hidden folder inside its destination, and moved into place once it is whole.
import { createHash } from 'node:crypto';
import { lstatSync, mkdtempSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { makeFolder, renamePatientlySync } from '../file-system';
import { isRunning } from '../scratch';

/** Names the machine, since on a shared disk another machine's process ids mean nothing here. */
const PREFIX = `.eigenmask-partial-${createHash('sha256').update(hostname()).digest('hex').slice(0, 8)}-`;
const REMOVE = { recursive: true, force: true, maxRetries: 3 };

export class Staging {
  /** Where to write. */
  readonly path: string;
  private readonly folder: string;
  /** The outermost folder that had to be made. */
  private readonly made: string | undefined;

  constructor(folder: string) {
    this.folder = resolve(folder);
    this.made = makeFolder(this.folder);
    for (const name of readdirSync(this.folder)) {
      const owner = name.startsWith(PREFIX) && parseInt(name.slice(PREFIX.length));
      if (owner && !isRunning(owner)) rmSync(join(this.folder, name), REMOVE);
    }
    this.path = mkdtempSync(join(this.folder, `${PREFIX}${process.pid}-`));
    process.once('exit', this.removeNow);
  }

  /**
   * Moves the entries into the destination, all or none. The last one is the first to be taken away and the
   * last to arrive. Synchronous, so that no signal handler can end the process half-way.
   */
  commit(entries: readonly string[]): void {
    const earlier = [...entries]
      .reverse()
      .filter((entry) => lstatSync(join(this.folder, entry), { throwIfNoEntry: false }));
    const moves = [
      ...earlier.map((entry) => [join(this.folder, entry), join(this.path, `replaced-${entry}`)]),
      ...entries.map((entry) => [join(this.path, entry), join(this.folder, entry)]),
    ];
    let done = 0;
    try {
      for (; done < moves.length; done++) renamePatientlySync(moves[done][0], moves[done][1]);
    } catch (error) {
      for (const [from, to] of moves.slice(0, done).reverse()) renamePatientlySync(to, from);
      throw error;
    }
  }

  /** Removes what was not committed, what was replaced, and folders that were made for nothing. */
  async remove(): Promise<void> {
    await rm(this.path, REMOVE).catch(() => {});
    process.off('exit', this.removeNow);
    this.removeNow();
  }

  private readonly removeNow = (): void => {
    try {
      rmSync(this.path, REMOVE);
      for (let path = this.folder; this.made && path.length >= this.made.length; path = dirname(path)) {
        rmdirSync(path);
      }
    } catch {
      // The folder holds output; or a file is still open on Windows, and the next export sweeps it up.
    }
  };
}
