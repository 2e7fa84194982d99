/**
 * Keeps input in order around a call whose answer changes what later input means, as a new object's id does for the
 * next click. Input acts at once, except while such a call is under way.
 */
export class InputQueue {
  private holds = 0;
  private readonly waiting: (() => void)[] = [];

  run(action: () => void): void {
    if (this.holds > 0) this.waiting.push(action);
    else action();
  }

  /** Makes later input wait until `task` has ended, however it does. */
  async hold(task: () => Promise<void>): Promise<void> {
    this.holds++;
    try {
      await task();
    } finally {
      this.holds--;
      while (this.holds === 0 && this.waiting.length > 0) this.waiting.shift()!();
    }
  }
}
