import { access, mkdir, readFile } from 'node:fs/promises';
import { dirname, parse } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../write-atomically';
import type { RecentProject } from './contract';

const MOST_RECENT = 10;

/** The list of recent projects. It is a convenience, so a failure to read or write it is passed over. */
export class RecentProjects {
  constructor(private readonly file: string) {}

  /** Without those that are out of reach just now. */
  async list(): Promise<RecentProject[]> {
    const paths = await this.read();
    const found = await Promise.allSettled(paths.map((path) => access(path)));
    return paths
      .filter((_, index) => found[index].status === 'fulfilled')
      .map((path) => ({ path, name: parse(path).name }));
  }

  async add(path: string): Promise<void> {
    await this.write([...new Set([path, ...(await this.read())])].slice(0, MOST_RECENT));
  }

  clear(): Promise<void> {
    return this.write([]);
  }

  private read(): Promise<string[]> {
    return readFile(this.file, 'utf8')
      .then((text) => z.array(z.string()).parse(JSON.parse(text)))
      .catch(() => []);
  }

  private write(paths: readonly string[]): Promise<void> {
    return mkdir(dirname(this.file), { recursive: true })
      .then(() => writeAtomically(this.file, JSON.stringify(paths, null, 2)))
      .catch(() => {});
  }
}
