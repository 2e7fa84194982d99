import { existsSync } from 'node:fs';
import { describeError } from '../describe';
import type { Clip } from '../media/clip';
import { cachePathOf, readCache, writeCache, type CachedSegmentation } from '../project/cache/cache-file';
import { cacheKey } from '../project/cache/key';
import { PixelRecord } from '../project/cache/pixels';
import type { Content } from '../project/content';
import type { ProjectSource } from '../project/format';
import type { Segmentation } from '../segment/result';

/** In milliseconds: how long closing waits for the cache to be written, before it is given up. */
const CLOSING_WAIT = 15_000;

/** Reads an open project's cache, and writes it in the background. A failure costs a later run, and no more. */
export class KeptResults {
  private readonly pixels: PixelRecord;
  private restored: CachedSegmentation | null = null;
  private onDisk?: { readonly path: string; readonly key: string };
  private controller?: AbortController;
  private writing = Promise.resolve();
  private failing = false;

  constructor(
    private readonly source: ProjectSource,
    private readonly clip: Clip,
    private readonly onProblem: (message: string) => void,
  ) {
    this.pixels = new PixelRecord(clip, (frame) =>
      onProblem(
        `Frame ${clip.stems[frame]} has changed on the disk. Save, and open the project again to use the new frames.`,
      ),
    );
  }

  /** The clip, for whatever results are made from. */
  get recordedClip(): Clip {
    return this.pixels.clip;
  }

  holds(result: Segmentation | undefined): boolean {
    return result !== undefined && result === this.restored;
  }

  async read(
    project: string | null,
    content: Content,
    onDamage: () => void,
    signal: AbortSignal,
  ): Promise<Segmentation | null> {
    if (!project) return null;
    const path = cachePathOf(project);
    const key = (): string => cacheKey(this.source, this.clip, content);
    const forget = (): void => {
      if (!this.restored) return;
      void this.release();
      this.onDisk = undefined;
      onDamage();
    };
    await this.pixels.stamp;
    this.restored = await readCache(path, key, this.clip, { onDamage: forget, signal });
    this.restored?.pixels.forEach((hash, frame) => this.pixels.note(frame, hash));
    if (this.restored) this.onDisk = { path, key: key() };
    return this.restored;
  }

  /** Supersedes any write that is under way. */
  write(project: string, content: Content, result: Segmentation): void {
    this.controller?.abort();
    const { signal } = (this.controller = new AbortController());
    const path = cachePathOf(project);
    this.writing = this.writing.then(async () => {
      try {
        const key = cacheKey(this.source, this.clip, content);
        if (this.onDisk?.path === path && this.onDisk.key === key && existsSync(path)) return;
        const [pixels, stamp] = [await this.pixels.used(), await this.pixels.stamp];
        if (!pixels) return;
        // Windows does not let a file be replaced while it is open.
        if (result !== this.restored) await this.release();
        await writeCache(path, { key, pixels, stamp }, result, {
          view: content.settings,
          size: this.clip,
          signal,
        });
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
    await this.release();
  }

  private async release(): Promise<void> {
    const { restored } = this;
    this.restored = null;
    await restored?.close();
  }
}
