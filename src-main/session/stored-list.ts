import { mkdir, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../write-atomically';

/** A list that is remembered from one start to the next. It is a convenience, so a failure is passed over. */
export class StoredList {
  constructor(private readonly file: string) {}

  read(): Promise<string[]> {
    return readFile(this.file, 'utf8')
      .then((text) => z.array(z.string()).parse(JSON.parse(text)))
      .catch(() => []);
  }

  write(items: readonly string[]): Promise<void> {
    return mkdir(dirname(this.file), { recursive: true })
      .then(() => writeAtomically(this.file, JSON.stringify(items, null, 2)))
      .catch(() => {});
  }
}
