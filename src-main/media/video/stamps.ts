import type { Shown } from './log';

/** What tells a frame from the others. A frame that was listed but not decoded has no check sum. */
export type Stamp = Pick<Shown, 'pts' | 'seconds' | 'isKey'> & Partial<Pick<Shown, 'checksum'>>;

/** A video's frames from the very first, as far as they are known. */
export class StampList {
  readonly stamps: Stamp[] = [];
  /** Whether the time stamps ascend, as seeking needs. */
  ordered = true;
  complete = false;
  private waiting: { index: number; resolve(): void }[] = [];

  add(stamp: Stamp): void {
    this.ordered &&= this.stamps.length === 0 || stamp.pts > this.stamps.at(-1)!.pts;
    this.stamps.push(stamp);
    this.wake();
  }

  end(): void {
    this.complete = true;
    this.wake();
  }

  /** Resolves when this frame is known, or is known not to come. */
  reach(index: number): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push({ index, resolve });
      this.wake();
    });
  }

  private wake(): void {
    this.waiting = this.waiting.filter(({ index, resolve }) => {
      const pending = !this.complete && index >= this.stamps.length;
      if (!pending) resolve();
      return pending;
    });
  }
}
