import { existsSync } from 'node:fs';
import { describeError } from '../describe';
import type { Clip } from '../media/clip';
import { cachePathOf, readCache, writeCache, type CachedSegmentation } from '../project/cache/cache-file';
import { cacheKey, identityOfFrames } from '../project/cache/key';
import type { Content } from '../project/content';
import type { ProjectSource } from '../project/format';
import type { Segmentation } from '../segment/result';

/** In milliseconds: how long closing waits for the cache to be written, before it is given up. */
const CLOSING_WAIT = 15_000;

/** Reads an open project's cache, and writes it in the background. A failure costs a later run, and no more. */
export class KeptResults {
  /** Taken when the frames are first needed for a result, so that a later change to them is not passed off as seen. */
  private identity?: Promise<string>;
  private restored: CachedSegmentation | null = null;
  private onDisk?: { readonly path: string; readonly key: string };
  private controller?: AbortController;
  private writing = Promise.resolve();
  private failing = false;

  constructor(
    private readonly source: ProjectSource,
    private readonly clip: Clip,
    private readonly onProblem: (message: string) => void,
  ) {}

  /** Call before the first run. */
  identifyFrames(): Promise<string> {
    if (!this.identity) (this.identity = identityOfFrames(this.source, this.clip)).catch(() => {});
    return this.identity;
  }

  holds(result: Segmentation | undefined): boolean {
    return result !== undefined && result === this.restored;
  }

  async read(project: string | null, content: Content, onDamage: () => void): Promise<Segmentation | null> {
    if (!project) return null;
    const path = cachePathOf(project);
    const key = async (): Promise<string> => cacheKey(await this.identifyFrames(), content);
    this.restored = await readCache(path, key, () => {
      if (!this.restored) return;
      void this.restored.close();
      [this.restored, this.onDisk] = [null, undefined];
      onDamage();
    });
    if (this.restored) this.onDisk = { path, key: await key() };
    return this.restored;
  }

  /** Supersedes any write that is under way. */
  write(project: string, content: Content, result: Segmentation): void {
    this.controller?.abort();
    const { signal } = (this.controller = new AbortController());
    const path = cachePathOf(project);
    this.writing = this.writing.then(async () => {
      try {
        const key = await cacheKey(await this.identifyFrames(), content);
        if (this.onDisk?.path === path && this.onDisk.key === key && existsSync(path)) return;
        await writeCache(path, key, result, { view: content.settings, size: this.clip, signal });
        [this.onDisk, this.failing] = [{ path, key }, false];
      } catch (error) {
        if (signal.aborted || this.failing) return;
        this.failing = true;
        this.onProblem(
          `Results could not be kept in ${path}: ${describeError(error)}. The project itself is safe.`,
        );
      }
    });
  }

  async close(): Promise<void> {
    const timer = setTimeout(() => this.controller?.abort(), CLOSING_WAIT);
    await this.writing;
    clearTimeout(timer);
    const { restored } = this;
    this.restored = null;
    await restored?.close();
  }
}
