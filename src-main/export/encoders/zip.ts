import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import type { WriterSetup } from '../writer';

/** Entries are small or compressed already, and a fixed date makes the same result the same file. */
const ENTRY = { compress: false, mtime: new Date(2000, 0, 1), forceDosTimestamp: true };

export interface Zip {
  /** Rejects once writing has failed. */
  add(name: string, bytes: Buffer): Promise<void>;
  end(): Promise<void>;
}

export function openZip({ path, defer }: Pick<WriterSetup, 'path' | 'defer'>): Zip {
  const zip = new ZipFile();
  const stop = new AbortController();
  const written = pipeline(zip.outputStream, createWriteStream(path), { signal: stop.signal });
  let failed = false;
  const ended = written.catch(() => void (failed = true));
  defer(() => (stop.abort(), ended));
  return {
    async add(name, bytes) {
      if (failed) await written;
      zip.addBuffer(bytes, name, ENTRY);
    },
    end() {
      zip.end();
      return written;
    },
  };
}
