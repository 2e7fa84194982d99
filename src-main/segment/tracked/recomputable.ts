import { LRUCache } from 'lru-cache';
import { sizeOf, type Store, type Stored } from '../store';

/** A value that is dropped once it is superseded, and made again if it is wanted after that. */
export interface Recomputable<T> {
  readonly id: number;
  get(): Promise<T>;
  supersede(): void;
}

interface Held {
  readonly value: object;
  evict(): void;
}

const MEMORY_BYTES = 128 * 2 ** 20;

/** Holds tracks' states. Each is megabytes, and seldom wanted once the next exists, so only some are stored. */
export class Recomputables {
  private readonly held: LRUCache<number, Held>;
  private readonly pending = new Map<number, Promise<object>>();
  private nextId = 0;

  constructor(
    private readonly store: Store,
    bytes = MEMORY_BYTES,
  ) {
    this.held = new LRUCache({
      maxSize: bytes,
      sizeCalculation: ({ value }) => Math.min(bytes, sizeOf(value)),
      dispose: (held, _id, reason) => reason === 'evict' && held.evict(),
    });
  }

  /** A `checkpoint` is stored once made, which bounds the work of making again those that rest on it. */
  of<T extends object>(make: () => Promise<T>, checkpoint: boolean): Recomputable<T> {
    const id = this.nextId++;
    let stored: Stored<T> | undefined;
    let superseded = false;
    const remake = async (): Promise<T> => {
      const value = await make().finally(() => this.pending.delete(id));
      const keep = (): void => void (stored = this.store.put(value));
      if (checkpoint) keep();
      else this.held.set(id, { value, evict: () => superseded || keep() });
      return value;
    };
    return {
      id,
      get: async () => {
        const known = stored?.get() ?? this.held.get(id)?.value ?? this.pending.get(id);
        return (known ?? this.pending.set(id, remake()).get(id)) as T;
      },
      supersede: () => {
        superseded = true;
        this.held.delete(id);
        if (!checkpoint) stored = undefined;
      },
    };
  }
}
