import { createHash } from 'node:crypto';
import type { LiveSegmentation } from './live-segmentation';
import type { Observation, Observer } from './observer';
import { sampleSpan, type SpanPosterior } from './posterior/span-posterior';
import { shareOf, spansOf, type Span } from './posterior/spans';
import type { RunOptions } from './result';
import { cancel, createControl, sweepsDone } from './workers/control';
import type { Workshop } from './workshop';

const PROGRESS_INTERVAL_MS = 100;
/** The share of a run's time that gathering evidence takes, roughly, when there is any tracking. */
const TRACKING_SHARE = 0.8;

interface Job {
  readonly observer: Observer;
  readonly span: Span;
}

/** One pass from observers to a full result: span by span, starting at the frame in view. */
export class Run {
  private readonly control = createControl();
  /** By observer, in the order of their frames. */
  private readonly jobs: Map<Observer, Job[]>;
  /** The jobs not yet begun, the next one last. */
  private readonly waiting: Job[];
  private readonly totals = { frames: 0, sweeps: 0 };
  private readonly previews: Promise<unknown>[] = [];
  /** Null where there was nothing to sample. */
  private readonly finished = new Map<Job, SpanPosterior | null>();
  private observed = 0;
  private spared = 0;

  constructor(
    private readonly workshop: Workshop,
    private readonly observers: readonly Observer[],
    private readonly result: LiveSegmentation,
    private readonly mode: { readonly sampling: boolean; readonly tracking: boolean },
    private readonly options: Omit<RunOptions, 'onFrames'> & {
      readonly signal: AbortSignal;
      onFrames(frames: readonly number[]): void;
    },
  ) {
    const jobsOf = (observer: Observer): Job[] =>
      spansOf(workshop.footage.count, observer.spanFrames, observer.overlap).map((span) => ({
        observer,
        span,
      }));
    this.jobs = new Map(observers.map((observer) => [observer, jobsOf(observer)]));
    this.waiting = [...this.jobs.values()].flat().reverse();
    for (const job of this.waiting) {
      this.totals.frames += job.span.count;
      this.totals.sweeps += this.sweepsOf(job);
    }
    this.startAt(options.focus ?? 0);
  }

  /** Answers a frame next, provisionally, and goes on from there. */
  serveFirst(frame: number): void {
    this.startAt(frame);
    if (this.result.has(frame)) return;
    const previews = Promise.all(this.observers.map((observer) => this.preview(observer, frame)));
    // `complete` reports a failure.
    previews.catch(() => {});
    this.previews.push(previews);
  }

  async complete(): Promise<void> {
    const { signal, focus } = this.options;
    signal.throwIfAborted();
    signal.addEventListener('abort', () => cancel(this.control));
    const ticker = setInterval(() => this.reportProgress(), PROGRESS_INTERVAL_MS);
    try {
      if (focus !== undefined) this.serveFirst(focus);
      // One more than the threads, so that a span can be tracked while the last is sampled.
      await Promise.all(Array.from({ length: this.workshop.pool.size + 1 }, () => this.workThrough()));
      await this.awaitPreviews();
      this.result.diagnostics.sort((a, b) => a.objectId - b.objectId || a.firstFrame - b.firstFrame);
      this.reportProgress();
    } finally {
      clearInterval(ticker);
    }
  }

  private startAt(frame: number): void {
    const remoteness = ({ span }: Job): number => Math.abs(span.first + span.count / 2 - frame);
    this.waiting.sort((a, b) => remoteness(b) - remoteness(a));
  }

  private async awaitPreviews(): Promise<void> {
    while (this.previews.length > 0) {
      const [first] = this.previews;
      await first;
      if (this.previews[0] === first) void this.previews.shift();
    }
  }

  private async workThrough(): Promise<void> {
    for (;;) {
      await this.awaitPreviews();
      const job = this.waiting.pop();
      if (!job) return;
      await this.work(job);
    }
  }

  private async preview(observer: Observer, frame: number): Promise<void> {
    const observation = await observer.preview(frame);
    if (!observation) return;
    const span = await this.sample(observer, frame, [observation], () => undefined);
    if (this.result.hasAnswer(frame, observer.id)) return;
    this.result.answer(frame, observer.id, { observation, spans: span ? [{ span, share: 1 }] : [] });
    this.announce([frame]);
    if (this.result.has(frame)) await this.options.untilShown?.(frame);
  }

  private async work(job: Job): Promise<void> {
    const { observer, span } = job;
    this.options.signal.throwIfAborted();
    const frames = Array.from({ length: span.count }, (_, i) => span.first + i);
    const observations = await Promise.all(
      frames.map((frame) => observer.observe(frame).finally(() => this.observed++)),
    );
    this.spared += this.sweepsOf(job);
    const posterior = await this.sample(
      observer,
      span.first,
      observations,
      () => (this.spared -= this.sweepsOf(job)),
    );
    this.finished.set(job, posterior);
    if (posterior)
      this.result.diagnostics.push({
        objectId: observer.id,
        firstFrame: span.first,
        ...posterior.diagnostics,
      });

    const touching = this.jobs
      .get(observer)!
      .filter((other) => Math.abs(other.span.first - span.first) < observer.spanFrames);
    const answered = frames.filter((frame, i) => {
      const sources = touching
        .map((other) => ({
          other,
          share: shareOf(other.span, frame, this.workshop.footage.count, observer.overlap),
        }))
        .filter(({ share }) => share > 0);
      if (
        !sources.some(({ other }) => other === job) ||
        !sources.every(({ other }) => this.finished.has(other))
      )
        return false;
      const spans = sources.flatMap(({ other, share }) => {
        const source = this.finished.get(other);
        return source && observations[i].window ? [{ span: source, share }] : [];
      });
      this.result.answer(frame, observer.id, { observation: observations[i], spans });
      return true;
    });
    this.announce(answered);
  }

  /** The posterior for these observations; `onStart` is called unless it is known or needless. */
  private async sample(
    observer: Observer,
    first: number,
    observations: readonly Observation[],
    onStart: () => void,
  ): Promise<SpanPosterior | null> {
    if (!this.mode.sampling || observations.every(({ window }) => !window)) return null;
    const model = observer.modelFor(observations.length);
    const inputs = createHash('sha256').update(JSON.stringify(observations.map(({ key }) => key)));
    const name = ['span', observer.id, first, model, inputs.digest('base64')];
    const start = (): Promise<SpanPosterior> => {
      onStart();
      return sampleSpan(this.workshop, model, observer.id, first, observations, this.control);
    };
    // The first try may be a cancelled run's, which fails and is forgotten.
    return this.workshop.memo.get(name, start).catch(() => {
      this.options.signal.throwIfAborted();
      return this.workshop.memo.get(name, start);
    });
  }

  private announce(frames: readonly number[]): void {
    this.options.signal.throwIfAborted();
    const ready = frames.filter((frame) => this.result.has(frame));
    if (ready.length > 0) this.options.onFrames(ready);
  }

  private sweepsOf({ observer, span }: Job): number {
    const { chains, chain } = observer.modelFor(span.count);
    return chains * chain.iterations;
  }

  private reportProgress(): void {
    if (this.options.signal.aborted) return;
    const tracked = this.observed / this.totals.frames;
    const sampled = Math.min(1, (this.spared + sweepsDone(this.control)) / this.totals.sweeps);
    const share = this.mode.tracking ? TRACKING_SHARE : 0;
    this.options.onProgress?.({
      stage: tracked < 1 ? 'tracking' : 'sampling',
      fraction: share * tracked + (1 - share) * sampled,
    });
  }
}
