/** What Electron's preload script gives the page, as `window.eigenmask`. Answers come as messages of the window itself. */
export interface Bridge {
  post(message: unknown): void;
  pathOf(file: File): string;
}

/** The one IPC channel, which carries the calls and events of the session's contract. */
export const CHANNEL = 'session';
