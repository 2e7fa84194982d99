/** How many runs an entry outlives its last use, so that undo and a change of mind find it. */
const KEPT_RUNS = 6;
/** In bytes: the most that is kept of what neither the latest run nor the latest finished one used. */
const SPARE_BYTES = 64 * 2 ** 20;
/** In bytes: roughly what an entry takes beside its name and its arrays. */
const ENTRY_BYTES = 512;

interface Entry {
  readonly value: unknown;
  /** Null while the value is a pending promise. */
  bytes: number | null;
  /** The last run to use it, and the last finished run to do so, each counted among its kind. */
  run: number;
  finishedRun: number;
}

/** The bytes of the arrays in a value. It looks only so deep, as an entry may refer to a long chain of others. */
function arrayBytes(value: unknown, depth = 3): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null || depth === 0) return 0;
  return Object.values(value).reduce((sum: number, part) => sum + arrayBytes(part, depth - 1), 0);
}

/** Remembers work from run to run under a key that names everything it depends on. Failures are not kept. */
export class Memo {
  private readonly entries = new Map<string, Entry>();
  private run = 0;
  private finishedRuns = 0;

  constructor(private readonly spareBytes = SPARE_BYTES) {}

  get size(): number {
    return this.entries.size;
  }

  get<T>(key: readonly unknown[], make: () => T): T {
    const name = JSON.stringify(key);
    const entry = this.entries.get(name) ?? this.add(name, make());
    entry.run = this.run;
    return entry.value as T;
  }

  /** The value that a key has, if any. */
  peek<T>(key: readonly unknown[]): T | undefined {
    const entry = this.entries.get(JSON.stringify(key));
    if (entry) entry.run = this.run;
    return entry?.value as T | undefined;
  }

  set<T>(key: readonly unknown[], value: T): T {
    this.add(JSON.stringify(key), value);
    return value;
  }

  /**
   * Call when a run has ended, however it did. Superseded runs age each other's work, but not that of finished
   * runs, most of which they never got to.
   */
  age(finished: boolean): void {
    if (finished) this.finishedRuns++;
    const spare: [string, Entry][] = [];
    for (const [name, entry] of this.entries) {
      if (finished && entry.run === this.run) entry.finishedRun = this.finishedRuns;
      const recent = entry.run > this.run - KEPT_RUNS || entry.finishedRun > this.finishedRuns - KEPT_RUNS;
      // What a stopped run left pending is likely to fail, and the next run must not wait for it.
      if (!recent || (!finished && entry.bytes === null)) this.entries.delete(name);
      else if (entry.run < this.run && entry.finishedRun < this.finishedRuns) spare.push([name, entry]);
    }
    let room = this.spareBytes;
    for (const [name, { bytes }] of spare.sort(([, a], [, b]) => b.run - a.run))
      if ((room -= bytes ?? 0) < 0) this.entries.delete(name);
    this.run++;
  }

  private add(name: string, value: unknown): Entry {
    const entry: Entry = { value, bytes: null, run: this.run, finishedRun: -Infinity };
    const weigh = (made: unknown): void => void (entry.bytes = ENTRY_BYTES + name.length + arrayBytes(made));
    if (value instanceof Promise)
      value.then(weigh, () => this.entries.get(name) === entry && this.entries.delete(name));
    else weigh(value);
    this.entries.set(name, entry);
    return entry;
  }
}

/** What a map has under a key, made at the first asking. */
export function remembered<K, T>(known: Map<K, T>, key: K, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}
