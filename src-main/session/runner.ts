import { setTimeout } from 'node:timers/promises';
import pLimit from 'p-limit';
import { describeError } from '../describe';
import type { ClipMarks } from '../marks/marks';
import type { Segmenter } from '../segment/segmenter';
import type { Settings } from '../segment/settings';
import type { RunInfo } from './contract';
import type { ShownResults } from './shown-results';

/** In milliseconds: what the window takes to ask for new maps, and to draw them. */
const PAUSE = { toAsk: 50, toDraw: 50 };
/** It asks for a sketch, and then for the maps. */
const REQUESTS = 2;

/** One run at a time: each supersedes the one before, which from then on changes nothing. */
export class Runner {
  info: RunInfo = { status: 'idle' };
  /** Of the last run to start. */
  isPreview = false;
  private controller?: AbortController;
  private focus = 0;
  private readonly queue = pLimit(1);

  constructor(
    private readonly segmenter: Segmenter,
    private readonly shown: ShownResults,
    /** `urgent` where the user is waiting for this very change. */
    private readonly onChange: (urgent: boolean) => void,
    private readonly onFinished: () => void,
  ) {}

  /** A preview stops once the frame in focus has an answer. */
  start(marks: ClipMarks, settings: Settings, focus: number, isPreview = false): void {
    this.stop('idle');
    this.isPreview = isPreview;
    this.focus = focus;
    const { signal } = (this.controller = new AbortController());
    this.info = { status: 'running', stage: 'tracking', fraction: 0 };
    const update = (urgent: boolean, change: () => void): void => {
      if (signal.aborted) return;
      change();
      this.onChange(urgent);
    };
    void this.queue(async () => {
      if (signal.aborted) return;
      try {
        const result = await this.segmenter.run(marks, settings, {
          signal,
          focus: this.focus,
          onProgress: (progress) => update(false, () => (this.info = { status: 'running', ...progress })),
          onFrames: (frames, partial) => {
            const inView = frames.includes(this.focus);
            update(inView, () => {
              this.shown.show(frames, partial);
              if (this.isPreview && inView) this.stop('idle');
            });
          },
          untilShown: async (frame) => {
            if (frame === this.focus && !signal.aborted) await this.untilShown(signal);
          },
        });
        update(true, () => {
          this.shown.finish(result);
          this.stop('idle');
          this.onFinished();
        });
      } catch (error) {
        update(true, () => {
          this.stop('idle');
          this.info = { status: 'failed', message: describeError(error) };
        });
      }
    });
  }

  /** Answers a frame for marks that nobody sees, unless a run is under way. It gives way to the next. */
  warmUp(marks: ClipMarks, focus: number): void {
    if (this.info.status === 'running') return;
    this.segmenter.warmUp();
    const controller = (this.controller = new AbortController());
    const options = { signal: controller.signal, focus, onFrames: () => controller.abort() };
    // Whatever fails here fails again in a real run, which reports it.
    this.queue(() => this.segmenter.run(marks, {}, options)).catch(() => {});
  }

  /** The user has gone to another frame. A preview stays with the one that was marked. */
  follow(focus: number): void {
    if (this.info.status === 'running' && (this.isPreview || focus === this.focus)) return;
    this.segmenter.serveFirst((this.focus = focus));
  }

  /** Resolves once the window has had the frame in view, and the time to draw it. */
  private async untilShown(signal: AbortSignal): Promise<void> {
    const pause = (milliseconds: number): Promise<void> =>
      setTimeout(milliseconds, undefined, { signal }).catch(() => {});
    for (let asked = 0; asked < REQUESTS; asked++) {
      await pause(PAUSE.toAsk);
      await this.shown.mapsMade();
    }
    await pause(PAUSE.toDraw);
  }

  stop(status: 'idle' | 'cancelled'): void {
    this.controller?.abort();
    this.info = { status };
  }

  /** Resolves once the runs started so far have ended, however they did. */
  settled(): Promise<void> {
    return this.queue(() => {});
  }

  async close(): Promise<void> {
    this.stop('idle');
    await this.settled();
    await this.segmenter.close();
  }
}
