import { createHash } from 'node:crypto';
import pLimit from 'p-limit';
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
  private readonly jobs: Job[];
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
    const focus = options.focus ?? 0;
    const remoteness = ({ span }: Job): number => Math.abs(span.first + span.count / 2 - focus);
    this.jobs = observers
      .flatMap((observer) =>
        spansOf(workshop.footage.count, observer.spanFrames, observer.overlap).map((span) => ({
          observer,
          span,
        })),
      )
      .sort((a, b) => remoteness(a) - remoteness(b));
  }

  async complete(): Promise<void> {
    const { signal, focus } = this.options;
    signal.throwIfAborted();
    signal.addEventListener('abort', () => cancel(this.control));
    const ticker = setInterval(() => this.reportProgress(), PROGRESS_INTERVAL_MS);
    try {
      if (focus !== undefined)
        await Promise.all(this.observers.map((observer) => this.preview(observer, focus)));
      // One more than the threads, so that a span can be tracked while the last is sampled.
      await pLimit(this.workshop.pool.size + 1).map(this.jobs, (job) => this.work(job));
      this.result.diagnostics.sort((a, b) => a.objectId - b.objectId || a.firstFrame - b.firstFrame);
      this.reportProgress();
    } finally {
      clearInterval(ticker);
    }
  }

  private async preview(observer: Observer, frame: number): Promise<void> {
    const observation = await observer.preview(frame);
    if (!observation) return;
    const span = await this.sample(observer, frame, [observation], () => undefined);
    this.result.answer(frame, observer.id, { observation, spans: span ? [{ span, share: 1 }] : [] });
    this.announce([frame]);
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
      .filter(
        (other) =>
          other.observer === observer && Math.abs(other.span.first - span.first) < observer.spanFrames,
      )
      .sort((a, b) => a.span.first - b.span.first);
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
    const total = (size: (job: Job) => number): number => this.jobs.reduce((sum, job) => sum + size(job), 0);
    const tracked = this.observed / total(({ span }) => span.count);
    const sampled = Math.min(
      1,
      (this.spared + sweepsDone(this.control)) / total((job) => this.sweepsOf(job)),
    );
    const share = this.mode.tracking ? TRACKING_SHARE : 0;
    this.options.onProgress?.({
      stage: tracked < 1 ? 'tracking' : 'sampling',
      fraction: share * tracked + (1 - share) * sampled,
    });
  }
}
