import { Worker } from 'node:worker_threads';
import { cellCount, type Size } from '../../evidence/image/region';
import type { ModelName } from '../../networks/infer';
import { disableTelemetryFromMainThread } from '../../networks/telemetry';
import { createMailbox, Exchange, type Letter } from './mailbox';
import type { Tasks } from './tasks';
import workerPath from './worker.ts?modulePath';

/** A batch of tasks of one kind. */
export interface Request {
  readonly name: keyof Tasks;
  readonly inputs: Letter<unknown[][]>;
}

export type Reply = { readonly values: Letter<unknown[]> } | { readonly error: unknown };

interface PendingTask {
  readonly name: keyof Tasks;
  readonly input: unknown[];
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
  poolScores: 1,
  nextLink: 1,
  effectOf: 1,
  sampleLabels: 1,
  sampleChain: 2,
};
const IDLE_RANK = 3;

/** Tasks on close-ups of at most so many cells go to a thread together, and through the backbone as one batch. */
const BATCH = { cells: 128 * 128, tasks: 8 };
const REGIONS: { [Name in keyof Tasks]?: (...input: Parameters<Tasks[Name]>) => Size } = {
  look: (_tracker, { region }) => region,
  poolScores: ({ region }) => region,
};

function isSmall({ name, input }: PendingTask): boolean {
  const region = (REGIONS[name] as ((...input: unknown[]) => Size) | undefined)?.(...input);
  return region !== undefined && cellCount(region) <= BATCH.cells;
}

/** A single track keeps no more than these busy. */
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

interface Thread {
  readonly worker: Worker;
  readonly mailbox: SharedArrayBuffer;
  job: { readonly tasks: readonly PendingTask[]; readonly exchange: Exchange } | null;
}

/** Ending a thread inside ONNX Runtime aborts the whole process, so a task is let finish, unless it is a long chain. */
async function stop({ worker, job }: Thread): Promise<void> {
  if (job?.tasks.some(({ name }) => name !== 'sampleChain' && name !== 'sampleLabels'))
    await new Promise((ended) => worker.once('message', ended).once('exit', ended));
  await worker.terminate();
}

type Result<Name extends keyof Tasks> = Promise<Awaited<ReturnType<Tasks[Name]>>>;

/** Worker threads, which start on demand. One that dies fails its task and is replaced. */
export class Pool {
  private readonly threads = new Set<Thread>();
  private readonly waiting: PendingTask[] = [];
  private dispatching = false;
  private paused: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(readonly size: number) {}

  get workers(): Worker[] {
    return [...this.threads].map(({ worker }) => worker);
  }

  run<Name extends keyof Tasks>(name: Name, ...input: Parameters<Tasks[Name]>): Result<Name> {
    return this.enqueue(name, input, RANKS[name] ?? 0);
  }

  /** Starts workers, and has them load these models. One that fails to load is reported at its first use. */
  warmUp(models: readonly ModelName[] = ['backbone', 'encoder', 'attention', 'gram', 'tracker']): void {
    for (let turn = 0; turn < Math.min(this.size, WARM_WORKERS); turn++)
      this.run('loadModels', ...models).catch(() => {});
  }

  /** As `run`, for what nobody is waiting to see. */
  runWhenIdle<Name extends keyof Tasks>(name: Name, ...input: Parameters<Tasks[Name]>): Result<Name> {
    return this.enqueue(name, input, IDLE_RANK);
  }

  /** For at most so long, only what a person is waiting to see is begun. */
  pause(milliseconds: number): void {
    clearTimeout(this.paused);
    this.paused = setTimeout(() => this.resume(), milliseconds);
  }

  resume(): void {
    clearTimeout(this.paused);
    this.paused = undefined;
    this.dispatchSoon();
  }

  /** Fails every task that has not begun, with a `TaskDroppedError`. */
  dropWaiting(): void {
    const error = new TaskDroppedError('The run was stopped.');
    for (const job of this.waiting.splice(0)) job.reject(error);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.resume();
    for (const job of this.waiting.splice(0)) job.reject(new Error('The clip was closed.'));
    await Promise.all([...this.threads].map(stop));
  }

  private enqueue<T>(name: keyof Tasks, input: unknown[], rank: number): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new Error('The clip was closed.');
      const ahead = this.waiting.findLastIndex((other) => other.rank <= rank);
      this.waiting.splice(ahead + 1, 0, { name, input, rank, resolve, reject });
      this.dispatchSoon();
    });
  }

  /** Not at once: whoever got a result first gets to ask for its next step, or a lesser task would take the thread. */
  private dispatchSoon(): void {
    if (this.dispatching) return;
    this.dispatching = true;
    setImmediate(() => {
      this.dispatching = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    while (this.waiting.length > 0 && !(this.paused && this.waiting[0].rank > 0)) {
      const idle = [...this.threads].find(({ job }) => !job);
      const thread = idle ?? (this.threads.size < this.size ? this.spawn() : null);
      if (!thread) return;
      const { tasks, exchange } = (thread.job = {
        tasks: this.take(),
        exchange: new Exchange(thread.mailbox),
      });
      const inputs = exchange.send(tasks.map(({ input }) => input));
      thread.worker.ref();
      thread.worker.postMessage({ name: tasks[0].name, inputs } satisfies Request);
    }
  }

  /** The next task and, if it is small, one thread's share of its like. */
  private take(): PendingTask[] {
    const [next] = this.waiting;
    const like = isSmall(next)
      ? this.waiting.filter((task) => task.name === next.name && isSmall(task))
      : [next];
    const tasks = like.slice(0, Math.min(BATCH.tasks, Math.ceil(like.length / this.size)));
    for (const task of tasks) this.waiting.splice(this.waiting.indexOf(task), 1);
    return tasks;
  }

  private spawn(): Thread {
    disableTelemetryFromMainThread();
    const mailbox = createMailbox();
    const worker = new Worker(workerPath, { workerData: mailbox });
    const thread: Thread = { worker, mailbox, job: null };
    let cause = 'it was ended';
    worker.on('message', (reply: Reply) => {
      const { job } = thread;
      thread.job = null;
      worker.unref();
      if ('error' in reply) job?.tasks.forEach((task) => task.reject(reply.error));
      else job?.exchange.receive(reply.values).forEach((value, k) => job.tasks[k].resolve(value));
      this.dispatchSoon();
    });
    worker.on('error', (error: Error) => (cause = error.message));
    worker.on('exit', () => {
      const error = new Error(`A worker thread stopped (${cause}) and was restarted. Run again.`);
      thread.job?.tasks.forEach((task) => task.reject(error));
      this.threads.delete(thread);
      this.dispatchSoon();
    });
    worker.unref();
    this.threads.add(thread);
    return thread;
  }
}
