import { createHash, webcrypto } from 'node:crypto';
import { link, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFile } from '../write-atomically';

export const MAPS_FILE_NAME = /^[0-9a-f]{24}$/;

const nameFrom = (sha256: Buffer): string => sha256.toString('hex', 0, 12);

/**
 * The packed maps of the objects that were locked together on a frame. They are far too large to hold for a whole
 * clip, so they leave memory once they are on a disk. The file is named by its content and never changes: only where
 * it lies does, which is why that is private, and no part of what makes two locks equal.
 */
export class MapsFile {
  #unwritten?: Uint8Array;
  /** Where it should be, the latest first. */
  #folders: readonly string[] = [];
  #reading?: Promise<Uint8Array | null>;

  /** Lost, until it is found in a folder. */
  constructor(readonly name: string) {}

  static of(bytes: Uint8Array): MapsFile {
    const file = new MapsFile(nameFrom(createHash('sha256').update(bytes).digest()));
    file.#unwritten = bytes;
    return file;
  }

  /** As far as is known without reading it. */
  get isLost(): boolean {
    return !this.#unwritten && this.#folders.length === 0;
  }

  isIn(folder: string): boolean {
    return this.#folders.includes(folder);
  }

  foundIn(folder: string): void {
    this.#folders = [folder, ...this.#folders.filter((other) => other !== folder)];
    this.#unwritten = undefined;
  }

  /** Null if every copy is gone or damaged. A frame's objects ask at once, and share one reading. */
  async read(): Promise<Uint8Array | null> {
    return this.#unwritten ?? (this.#reading ??= this.#readCopy().finally(() => (this.#reading = undefined)));
  }

  /** Puts it in a folder, unless it is lost. On the same disk that is a hard link, which takes neither room nor time. */
  async putIn(folder: string): Promise<void> {
    const path = join(folder, this.name);
    const [from] = this.#folders;
    const isLinked =
      from &&
      (await link(join(from, this.name), path).then(
        () => true,
        () => false,
      ));
    if (!isLinked) {
      const bytes = await this.read();
      if (!bytes) return;
      await replaceFile(path, bytes);
    }
    this.foundIn(folder);
  }

  async #readCopy(): Promise<Uint8Array | null> {
    for (const folder of this.#folders) {
      const bytes = await readFile(join(folder, this.name)).catch((error: NodeJS.ErrnoException) => {
        // Any other fault may pass, and is no reason to give the maps up.
        if (error.code !== 'ENOENT') throw error;
      });
      const hash = bytes && Buffer.from(await webcrypto.subtle.digest('SHA-256', bytes));
      if (hash && nameFrom(hash) === this.name) return bytes;
      this.#folders = this.#folders.filter((other) => other !== folder);
    }
    return null;
  }
}
