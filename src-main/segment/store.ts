import { LRUCache } from 'lru-cache';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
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

/** Keeps results within a memory budget, by spilling the least recently used to a temporary folder. */
export class Store {
  private readonly memory: LRUCache<number, object>;
  private readonly onDisk = new Set<number>();
  private readonly abandoned = new FinalizationRegistry<number>((id) => this.drop(id));
  private folder: string | null = null;
  private nextId = 0;
  private closed = false;
  private failure: Error | null = null;

  constructor(budget: number) {
    this.memory = new LRUCache({
      maxSize: budget,
      sizeCalculation: (value) => Math.min(budget, sizeOf(value)),
      dispose: (value, id, reason) => reason === 'evict' && this.spill(id, value),
    });
  }

  put<T extends object>(value: T): Stored<T> {
    const id = this.nextId++;
    this.memory.set(id, value);
    const handle = this.handleOf<T>(id);
    this.abandoned.register(handle, id);
    return handle;
  }

  close(): void {
    this.closed = true;
    this.memory.clear();
    this.onDisk.clear();
    if (this.folder) removeScratch(this.folder);
  }

  // Apart from `put`, so that the handle's closure cannot hold on to the value.
  private handleOf<T>(id: number): Stored<T> {
    return { id, get: () => (this.memory.get(id) ?? this.load(id)) as T };
  }

  private pathOf(id: number): string {
    return join((this.folder ??= createScratch()), String(id));
  }

  private spill(id: number, value: object): void {
    if (this.closed || this.onDisk.has(id)) return;
    try {
      writeFileSync(this.pathOf(id), serialize(value));
      this.onDisk.add(id);
    } catch (error) {
      this.failure = new Error(
        `Results could not be kept in the temporary folder: ${(error as Error).message}`,
      );
    }
  }

  private load(id: number): object {
    if (!this.onDisk.has(id)) throw this.failure ?? new Error('The clip was closed.');
    const value = deserialize(readFileSync(this.pathOf(id))) as object;
    this.memory.set(id, value);
    return value;
  }

  private drop(id: number): void {
    this.memory.delete(id);
    if (this.onDisk.delete(id)) rmSync(this.pathOf(id), { force: true });
  }
}
