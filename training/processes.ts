// The child processes of a training run. None outlives it.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';

const ENVIRONMENT = {
  OPENBLAS_NUM_THREADS: '1',
  PYTHONWARNINGS: 'ignore',
  // Memory that is kept, and not mapped afresh, spares a fit its page faults.
  MALLOC_MMAP_THRESHOLD_: String(2 ** 30),
  MALLOC_TRIM_THRESHOLD_: String(2 ** 32),
};

const running = new Set<ChildProcess>();
process.on('exit', () => running.forEach((child) => child.kill()));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130));

/** `models` is the folder that the product's code loads from. */
export async function run([program, ...words]: readonly string[], models: string): Promise<void> {
  const env = { ...process.env, ...ENVIRONMENT, EIGENMASK_MODELS: models };
  const child = spawn(program, words, { env, stdio: 'inherit' });
  running.add(child);
  const [status] = await once(child, 'exit').finally(() => running.delete(child));
  if (status !== 0) throw new Error(`This stage failed: ${words.join(' ')}`);
}

/** Writes a job to a file, and runs the command on that. */
export function runJob(command: readonly string[], path: string, job: object, models: string): Promise<void> {
  writeFileSync(path, JSON.stringify(job));
  return run([...command, path], models);
}
