import { isDeepStrictEqual } from 'node:util';
import type { Events } from './contract';

/** In milliseconds: progress is told no more often than this. */
const INTERVAL = 80;

export type Listener<State> = Pick<Events, 'problem'> & { changed(change: Partial<State>): void };

/** Tells listeners which fields of a state have changed. */
export class Publisher<State extends object> {
  private readonly listeners = new Set<Listener<State>>();
  private told: Partial<State> = {};
  private timer?: NodeJS.Timeout;

  constructor(private readonly read: () => State) {}

  /** Answers with the way to stop listening. */
  listen(listener: Listener<State>): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  now(): State {
    clearTimeout(this.timer);
    this.timer = undefined;
    const state = this.read();
    const changed = Object.entries(state).filter(
      ([name, value]) => !isDeepStrictEqual(value, this.told[name as keyof State]),
    );
    this.told = state;
    if (changed.length > 0) {
      for (const listener of this.listeners) listener.changed(Object.fromEntries(changed) as Partial<State>);
    }
    return state;
  }

  soon(): void {
    this.timer ??= setTimeout(() => this.now(), INTERVAL).unref();
  }

  problem(message: string): void {
    for (const listener of this.listeners) listener.problem(message);
  }
}
