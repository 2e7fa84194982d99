import { LRUCache } from 'lru-cache';
import { messageOf } from '../format';

export interface FeedOptions<Value> {
  readonly fetch: (index: number) => Promise<Value>;
  /** What is held is fetched again, when next wanted, once this differs. */
  readonly versionOf?: (index: number) => unknown;
  readonly bytesOf: (value: Value) => number;
  /** In bytes. */
  readonly budget: number;
  /** How many requests may be under way at once. */
  readonly lanes: number;
  readonly onArrival: () => void;
}

export interface Entry<Value> {
  readonly version: unknown;
  readonly value?: Value;
  readonly error?: string;
}

/** However large they are, the cache holds this many values. */
const FEWEST_HELD = 4;
/** The share of the budget that wishes may claim. The rest keeps what was seen last. */
const WISHED_SHARE = 0.75;

/** A cache that fetches what is wanted most. Wishes that were overtaken are never sent, so no queue builds up. */
export class Feed<Value> {
  private readonly entries: LRUCache<number, Entry<Value>>;
  private readonly underWay = new Set<number>();
  private wishes: readonly number[] = [];
  private readonly granted = new Set<number>();
  /** In bytes: the largest value so far. */
  private largest = 1;

  constructor(private readonly options: FeedOptions<Value>) {
    const { budget, bytesOf } = options;
    this.entries = new LRUCache({
      maxSize: budget,
      sizeCalculation: ({ value }) => {
        const bytes = Math.min(
          Math.floor(budget / FEWEST_HELD),
          1 + (value === undefined ? 0 : bytesOf(value)),
        );
        this.largest = Math.max(this.largest, bytes);
        return bytes;
      },
    });
  }

  /** Replaces all earlier wishes. The first is the most urgent, and those past what fits are ignored. */
  want(indices: readonly number[]): void {
    this.wishes = indices;
    this.granted.clear();
    this.pump();
  }

  /** What is held, which may be of an earlier version. */
  peek(index: number): Entry<Value> | undefined {
    return this.entries.get(index);
  }

  isCurrent(index: number): boolean {
    const entry = this.entries.get(index);
    return entry !== undefined && entry.version === this.options.versionOf?.(index);
  }

  forget(index: number): void {
    this.entries.delete(index);
  }

  private pump(): void {
    const { budget, lanes } = this.options;
    for (const index of this.wishes.slice(0, (WISHED_SHARE * budget) / this.largest)) {
      if (this.underWay.size >= lanes) return;
      if (this.granted.has(index) || this.underWay.has(index)) continue;
      this.granted.add(index);
      if (!this.isCurrent(index)) void this.load(index);
    }
  }

  private async load(index: number): Promise<void> {
    const version = this.options.versionOf?.(index);
    this.underWay.add(index);
    try {
      this.entries.set(index, { version, value: await this.options.fetch(index) });
    } catch (error) {
      this.entries.set(index, { version, error: messageOf(error) });
    }
    this.underWay.delete(index);
    this.options.onArrival();
    this.pump();
  }
}
