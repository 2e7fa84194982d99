import { Worker } from 'node:worker_threads';
import type { Tasks } from './tasks';
import workerPath from './worker.ts?modulePath';

export interface Request {
  readonly name: keyof Tasks;
  readonly input: unknown[];
}

export type Reply = { readonly value: unknown } | { readonly error: unknown };

interface PendingTask extends Request {
  readonly rank: number;
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/**
 * Waiting tasks go in this order: what a person is waiting to see, then tracking, which is sequential and so
 * sets the pace, then what can fill any idle core.
 */
const RANKS: Partial<Record<keyof Tasks, number>> = {
  look: 1,
  heatOf: 1,
  startTracker: 1,
  blend: 1,
  sampleChain: 2,
  measureFrame: 3,
};

/** Started at once, so that the first stroke does not wait for them. */
const WARM_WORKERS = 2;

/** A task was taken from the queue before it began. */
export class TaskDroppedError extends Error {}

/** For work that is no part of a run, and so is still wanted when a run's tasks are dropped around it. */
export async function despiteDrops<T>(work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof TaskDroppedError)) throw error;
    }
  }
}

/** Worker threads, the rest of which start on demand. One that dies fails its task and is replaced. */
export class Pool {
  private readonly jobs = new Map<Worker, PendingTask | null>();
  private readonly waiting: PendingTask[] = [];
  private closed = false;

  constructor(readonly size: number) {
    while (this.jobs.size < Math.min(size, WARM_WORKERS)) this.spawn();
  }

  get workers(): Worker[] {
    return [...this.jobs.keys()];
  }

  run<Name extends keyof Tasks>(
    name: Name,
    ...input: Parameters<Tasks[Name]>
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new Error('The clip was closed.');
      const job = { name, input, rank: RANKS[name] ?? 0, resolve, reject };
      const behind = this.waiting.findIndex((other) => other.rank > job.rank);
      this.waiting.splice(behind < 0 ? this.waiting.length : behind, 0, job);
      this.dispatch();
    });
  }

  /** Fails every task that has not begun, with a `TaskDroppedError`. */
  dropWaiting(): void {
    const error = new TaskDroppedError('The run was stopped.');
    for (const job of this.waiting.splice(0)) job.reject(error);
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const job of this.waiting.splice(0)) job.reject(new Error('The clip was closed.'));
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const idle = this.workers.find((worker) => !this.jobs.get(worker));
      const worker = idle ?? (this.jobs.size < this.size ? this.spawn() : null);
      if (!worker) return;
      const [job] = this.waiting.splice(0, 1);
      this.jobs.set(worker, job);
      worker.ref();
      worker.postMessage({ name: job.name, input: job.input } satisfies Request);
    }
  }

  private spawn(): Worker {
    const worker = new Worker(workerPath);
    let cause = 'it was ended';
    worker.on('message', (reply: Reply) => {
      const job = this.jobs.get(worker);
      this.jobs.set(worker, null);
      worker.unref();
      if ('error' in reply) job?.reject(reply.error);
      else job?.resolve(reply.value);
      this.dispatch();
    });
    worker.on('error', (error: Error) => (cause = error.message));
    worker.on('exit', () => {
      this.jobs
        .get(worker)
        ?.reject(new Error(`A worker thread stopped (${cause}) and was restarted. Run again.`));
      this.jobs.delete(worker);
      this.dispatch();
    });
    worker.unref();
    this.jobs.set(worker, null);
    return worker;
  }
}
