import type { Activity, Estimators } from './estimator';
import type { LiveSegmentation } from './live-segmentation';
import type { RunOptions } from './result';
import { sweepsDone } from './workers/control';

const PROGRESS_INTERVAL_MS = 100;
/** Frames that are asked for at a time: over two stretches, so that one track goes on while the other runs back. */
const ANSWER_LANES = 96;
const PREVIEW_LANES = 4;

type Options = Omit<RunOptions, 'onFrames' | 'signal'> & { onFrames(frames: readonly number[]): void };

/** One pass from estimators to a full result, outwards from the frame in view. */
export class Run {
  /** The frames whose answers, and whose previews, have not been asked for, the next one last. */
  private readonly waiting: Record<'answers' | 'previews', number[]>;
  /** The previews that someone is waiting to see. Nothing new is begun before they are shown. */
  private readonly urgent = new Set<Promise<void>>();
  private readonly news = new Set<number>();
  private readonly failed: Promise<never>;
  private fail!: (error: unknown) => void;
  private answered = 0;
  private sweeps = 0;

  constructor(
    private readonly estimators: Estimators,
    private readonly result: LiveSegmentation,
    private readonly activity: Activity,
    private readonly options: Options,
  ) {
    const frames = [...result.doubt.keys()].reverse();
    this.waiting = { answers: frames, previews: [...frames] };
    this.failed = new Promise((_, reject) => (this.fail = reject));
  }

  /** Answers a frame next, at first provisionally, and goes on from there. */
  serveFirst(frame: number): void {
    for (const frames of Object.values(this.waiting))
      frames.sort((a, b) => Math.abs(b - frame) - Math.abs(a - frame));
    if (this.result.has(frame)) return;
    const shown = (async () => {
      if (!(await this.preview(frame))) return;
      this.announce();
      await this.options.untilShown?.(frame);
    })().finally(() => this.urgent.delete(shown));
    this.urgent.add(shown);
    shown.then(() => this.answer(frame)).catch(this.fail);
  }

  async complete(): Promise<void> {
    const { focus } = this.options;
    this.activity.signal.throwIfAborted();
    const ticker = setInterval(() => this.reportProgress(), PROGRESS_INTERVAL_MS);
    try {
      if (focus !== undefined) {
        this.serveFirst(focus);
        this.estimators.slow
          .then(() => this.workThrough('previews', PREVIEW_LANES, (frame) => this.preview(frame)))
          .catch(this.fail);
      }
      await Promise.race([
        this.workThrough('answers', ANSWER_LANES, (frame) => this.answer(frame)),
        this.failed,
      ]);
      this.announce();
      this.result.diagnostics.push(...this.estimators.objects.flatMap((own) => own.diagnostics()));
      this.reportProgress();
    } finally {
      this.waiting.previews.length = 0;
      clearInterval(ticker);
    }
  }

  private workThrough(
    kind: keyof Run['waiting'],
    lanes: number,
    work: (frame: number) => Promise<unknown>,
  ): Promise<unknown> {
    const lane = async (): Promise<void> => {
      for (;;) {
        while (this.urgent.size > 0) await Promise.all(this.urgent);
        this.activity.signal.throwIfAborted();
        const frame = this.waiting[kind].pop();
        if (frame === undefined) return;
        await work(frame);
      }
    };
    return Promise.all(Array.from({ length: lanes }, lane));
  }

  /** Whether it gave the frame its first answer. */
  private async preview(frame: number): Promise<boolean> {
    if (this.result.has(frame)) return false;
    const answers = await Promise.all(this.estimators.objects.map((own) => own.preview(frame)));
    if (this.result.has(frame) || !answers.every((answer) => answer !== null)) return false;
    this.result.answer(frame, answers, true);
    this.announceSoon(frame);
    return true;
  }

  private async answer(frame: number): Promise<void> {
    const answers = await Promise.all(this.estimators.objects.map((own) => own.answer(frame)));
    if (this.result.isFinal(frame)) return;
    this.result.answer(frame, answers, false);
    this.answered++;
    this.announceSoon(frame);
  }

  private announceSoon(frame: number): void {
    if (this.news.add(frame).size > 1) return;
    setImmediate(() => {
      try {
        this.announce();
      } catch (error) {
        this.fail(error);
      }
    });
  }

  private announce(): void {
    const frames = [...this.news].sort((a, b) => a - b);
    this.news.clear();
    this.activity.signal.throwIfAborted();
    if (frames.length > 0) this.options.onFrames(frames);
    this.activity.signal.throwIfAborted();
  }

  private reportProgress(): void {
    if (this.activity.signal.aborted) return;
    const [before, now] = [this.sweeps, (this.sweeps = sweepsDone(this.activity.control))];
    const answered = this.answered / this.result.doubt.length;
    this.options.onProgress?.({
      stage: now > before || answered === 1 ? 'sampling' : 'tracking',
      fraction: Math.max(answered, this.estimators.progress()),
    });
  }
}
