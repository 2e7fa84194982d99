import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Milliseconds that work gets to stop by itself. Temporary folders go at exit either way. */
const GRACE = 5000;

export class Interrupted extends Error {
  /** As shells report a process that a signal ended. */
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super('Interrupted.');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Runs work that Ctrl-C or a scheduler can stop. It then rejects with `Interrupted`, having cleaned up. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const stop = new AbortController();
  const listener = (name: (typeof SIGNALS)[number]): void => {
    const reason = new Interrupted(name);
    stop.abort(reason);
    setTimeout(() => process.exit(reason.exitCode), GRACE).unref();
  };
  // The batch that started this process has been killed.
  const orphaned = (): void => listener('SIGHUP');
  for (const name of SIGNALS) process.on(name, listener);
  process.on('disconnect', orphaned);
  try {
    return await work(stop.signal);
  } catch (error) {
    // Ctrl-C also reaches ffmpeg, whose death is no fault of the file.
    throw stop.signal.aborted ? stop.signal.reason : error;
  } finally {
    for (const name of SIGNALS) process.off(name, listener);
    process.off('disconnect', orphaned);
  }
}
