import { access } from 'node:fs/promises';
import { parse } from 'node:path';
import type { RecentProject } from './contract';
import { StoredList } from './stored-list';

const MOST_RECENT = 10;

export class RecentProjects extends StoredList {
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
}
