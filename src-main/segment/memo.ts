/** How many runs an entry outlives its last use, so that undo and a change of mind find it. */
const KEPT_RUNS = 6;

/** Remembers work from run to run under a key that names everything it depends on. Failures are not kept. */
export class Memo {
  private readonly entries = new Map<string, { value: unknown; run: number }>();
  private run = 0;

  get<T>(key: readonly unknown[], make: () => T): T {
    const name = JSON.stringify(key);
    let entry = this.entries.get(name);
    if (!entry) {
      const value = make();
      this.entries.set(name, (entry = { value, run: this.run }));
      if (value instanceof Promise) value.catch(() => this.entries.delete(name));
    }
    entry.run = this.run;
    return entry.value as T;
  }

  /** Call when a run has finished: forgets what recent runs have not used. */
  age(): void {
    for (const [name, entry] of this.entries)
      if (entry.run <= this.run - KEPT_RUNS) this.entries.delete(name);
    this.run++;
  }
}

const identities = new WeakMap<object, number>();
let nextIdentity = 1;

/** A number that stands for an unchanging object in a key; 0 for none. */
export function identityOf(value: object | null | undefined): number {
  if (!value) return 0;
  if (!identities.has(value)) identities.set(value, nextIdentity++);
  return identities.get(value) as number;
}
