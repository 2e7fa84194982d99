import { LRUCache } from 'lru-cache';
import { existsSync, readFileSync, rm, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { describeError } from '../describe';
import { createScratch, removeScratch } from '../scratch';

/** A value that may have been moved to disk. It lasts as long as this handle is held. */
export interface Stored<T> {
  /** Unique within the store, so it can stand for the value in a cache key. */
  readonly id: number;
  get(): T;
}

/** Roughly the bytes that a value of plain data holds. */
export function sizeOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength + 64;
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce((sum: number, part) => sum + sizeOf(part), 32);
}

/** A value's file is gone or damaged, as when the temporary folder was cleaned. */
export class StoreLostError extends Error {}

/** Keeps results within a memory budget, by spilling the least recently used to a temporary folder. */
export class Store {
  private readonly memory: LRUCache<number, object>;
  private readonly onDisk = new Map<number, string>();
  /** What could not be spilled. It stays in memory until the folder takes it. */
  private readonly unwritten = new Map<number, object>();
  private readonly abandoned = new FinalizationRegistry<number>((id) => this.drop(id));
  private folder: string | null = null;
  private nextId = 0;
  private closed = false;
  private lost = false;

  constructor(budget: number) {
    this.memory = new LRUCache({
      maxSize: budget,
      sizeCalculation: (value) => Math.min(budget, sizeOf(value)),
      dispose: (value, id, reason) => reason === 'evict' && this.spill(id, value),
    });
  }

  /** Throws while the folder cannot be written to, so that memory stays bounded. Nothing is lost by that. */
  put<T extends object>(value: T): Stored<T> {
    for (const [id, waiting] of this.unwritten) {
      try {
        this.write(id, waiting);
      } catch (error) {
        throw new Error(`Results cannot be kept in the temporary folder: ${describeError(error)}.`, {
          cause: error,
        });
      }
    }
    const id = this.nextId++;
    this.memory.set(id, value);
    const handle = this.handleOf<T>(id);
    this.abandoned.register(handle, id);
    return handle;
  }

  /** Whether values were lost since this was last asked. If so, no handle from before can be relied on. */
  takeLoss(): boolean {
    const lost = this.forgetFolder() || this.lost;
    this.lost = false;
    return lost;
  }

  close(): void {
    this.closed = true;
    this.memory.clear();
    this.onDisk.clear();
    this.unwritten.clear();
    if (this.folder) removeScratch(this.folder);
  }

  // Apart from `put`, so that the handle's closure cannot hold on to the value.
  private handleOf<T>(id: number): Stored<T> {
    return { id, get: () => (this.memory.get(id) ?? this.unwritten.get(id) ?? this.load(id)) as T };
  }

  /** If the folder is gone, the next write makes a new one. Answers whether any values went with it. */
  private forgetFolder(): boolean {
    if (!this.folder || existsSync(this.folder)) return false;
    const held = this.onDisk.size > 0;
    this.onDisk.clear();
    this.folder = null;
    return held;
  }

  private write(id: number, value: object): void {
    if (this.forgetFolder()) this.lost = true;
    const path = join((this.folder ??= createScratch()), String(id));
    writeFileSync(path, serialize(value));
    this.onDisk.set(id, path);
    this.unwritten.delete(id);
  }

  private spill(id: number, value: object): void {
    if (this.closed || this.onDisk.has(id)) return;
    try {
      this.write(id, value);
    } catch {
      this.unwritten.set(id, value);
    }
  }

  private load(id: number): object {
    if (this.closed) throw new Error('The clip was closed.');
    let value: object;
    try {
      value = deserialize(readFileSync(this.onDisk.get(id) ?? '')) as object;
    } catch (error) {
      this.lost = true;
      throw new StoreLostError('Results were lost from the temporary folder. Run again.', { cause: error });
    }
    this.memory.set(id, value);
    return value;
  }

  private drop(id: number): void {
    const path = this.onDisk.get(id);
    for (const place of [this.memory, this.unwritten, this.onDisk]) place.delete(id);
    // A failure here has nobody to go to, and the file goes with its folder.
    if (path) rm(path, () => {});
  }
}
