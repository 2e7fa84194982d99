import { SvelteMap } from 'svelte/reactivity';
import type { Calls, Connection, SessionState } from '../engine';

/** The page's one connection to the session. Nothing that uses it is shown before it is made. */
class Link {
  connection = $state.raw<Connection | null>(null);
  private readonly fields = new SvelteMap<PropertyKey, unknown>();

  /** The session's state. A reader reacts only to the fields that it reads. */
  readonly state = new Proxy({}, { get: (_, name) => this.fields.get(name) }) as SessionState;

  get session(): Calls {
    return this.connection!.session;
  }

  get isDesktop(): boolean {
    return this.connection?.host === 'electron';
  }

  update(state: SessionState): void {
    for (const [name, value] of Object.entries(state)) this.fields.set(name, value);
  }
}

export const link = new Link();
