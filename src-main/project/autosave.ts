import { describeError } from '../describe';

/** In milliseconds: the most work that a kill can lose, beyond the time that one write takes. */
const DELAY = 250;

/** Runs a write soon after each change, one at a time, and reports the first of a series of failures. */
export class Autosave {
  private timer?: NodeJS.Timeout;
  private writing = Promise.resolve();
  private queued = false;
  private failing = false;

  constructor(
    private readonly write: () => Promise<void>,
    private readonly report: (message: string) => void,
  ) {}

  schedule(): void {
    this.timer ??= setTimeout(() => void this.flush(), DELAY);
  }

  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (!this.queued) this.writing = this.writing.then(() => this.attempt());
    this.queued = true;
    return this.writing;
  }

  private async attempt(): Promise<void> {
    this.queued = false;
    try {
      await this.write();
      this.failing = false;
    } catch (error) {
      if (!this.failing) this.report(`Autosave failed: ${describeError(error)}. Save your work yourself.`);
      this.failing = true;
    }
  }
}
