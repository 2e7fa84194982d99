import { describeError } from '../describe';
import { InputError } from '../input-error';
import type { Checked, Clip } from '../media/clip';

export interface CountListener {
  /** The last frame with a mark or a lock; -1 without any. */
  lastMarked(): number;
  /** Goes on with this clip in place of the early one. */
  adopt(checked: Checked): void;
  onChange(): void;
  onProblem(message: string): void;
}

/** Follows a video that is counted and checked while it is being marked. */
export class FrameCount {
  counting = false;
  /** What the check found wrong. */
  warnings: string[] = [];
  /** An answer that would cost marks, so it waits until they are cleared; or why there is none. */
  private unsettled?: Checked | InputError;
  private stopped = false;
  private readonly done: Promise<void>;

  constructor(
    clip: Clip,
    private readonly listener: CountListener,
  ) {
    this.done = this.follow(clip);
  }

  /** Resolves once the clip has its true frames. Rejects if it cannot have them. */
  async settled(signal: AbortSignal): Promise<void> {
    await Promise.race([this.done, new Promise((resolve) => signal.addEventListener('abort', resolve))]);
    signal.throwIfAborted();
    if (this.unsettled instanceof InputError) throw this.unsettled;
    if (this.unsettled) this.take(this.unsettled);
    if (this.unsettled) throw new InputError(this.warnings.join(' '));
  }

  stop(): void {
    this.stopped = true;
  }

  private async follow(first: Clip): Promise<void> {
    for (let clip = first; clip.checked;) {
      this.counting = true;
      const checked = await clip.checked.catch((error) => new InputError(describeError(error)));
      if (this.stopped) return;
      this.counting = !(checked instanceof InputError) && !!checked.clip.checked;
      if (checked instanceof InputError) [this.unsettled, this.warnings] = [checked, [checked.message]];
      // An estimate that was passed over has changed nothing, so the next answer is news in any case.
      else this.take({ ...checked, same: checked.same && !this.unsettled });
      if (!this.counting && this.warnings.length > 0) this.listener.onProblem(this.warnings.join(' '));
      this.listener.onChange();
      if (checked instanceof InputError) return;
      clip = checked.clip;
    }
  }

  private take(checked: Checked): void {
    const [count, last] = [checked.clip.stems.length, this.listener.lastMarked()];
    const fault = checked.fault ? [checked.fault.message] : [];
    this.unsettled = last >= count ? checked : undefined;
    if (this.unsettled) {
      this.warnings = [
        ...fault,
        `Only ${count} frames can be read, but frame ${last} is marked. To export, clear the marks past them.`,
      ];
      return;
    }
    this.warnings = fault.map((message) => `${message} The clip now ends before that.`);
    this.listener.adopt(checked);
  }
}
