/** What Electron's preload script gives the page, as `window.eigenmask`. */
export interface Bridge {
  post(message: unknown): void;
  listen(receive: (message: unknown) => void): void;
  pathOf(file: File): string;
}

/** The one IPC channel, which carries the calls and events of the session's contract. */
export const CHANNEL = 'session';
