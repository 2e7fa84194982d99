import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { JobProgress } from '../../../pipeline/request';
import { exportFlagsOf } from '../export-flags';
import { markFlagsOf, rangeText } from '../mark-flags';
import type { Message } from '../segment-command';
import type { JobSummary } from '../segment-job';
import { settingsIn, type SegmentOptions } from '../segment-options';
import { flagsOf } from '../words';

/** Runs `eigenmask segment` as a process of its own, so that not even a crash or lack of memory ends the batch. */
export async function segmentInChild(
  source: string,
  options: SegmentOptions,
  signal: AbortSignal,
  show: (step: JobProgress) => void,
): Promise<JobSummary> {
  signal.throwIfAborted();
  const { out, marks, masks, frames, channel, position, axes, threads, overwrite } = options;
  const range = frames && rangeText(frames);
  const given = {
    out,
    marks,
    masks,
    threads,
    overwrite,
    frames: range,
    ...{ channel, position, axes },
    export: options.export?.join(),
    quiet: true,
  };
  const words = [
    'segment',
    source,
    ...flagsOf({ ...settingsIn(options), ...given }),
    ...markFlagsOf(options),
    ...exportFlagsOf(options),
  ];
  const child = fork(process.argv[1], words, { stdio: ['ignore', 'ignore', 'pipe', 'ipc'] });
  let summary: JobSummary | undefined;
  let errors = '';
  child.stderr!.setEncoding('utf8').on('data', (text: string) => (errors += text));
  child.on('message', (message: Message) =>
    'step' in message ? show(message.step) : (summary = message.summary),
  );
  const stop = (): void => void child.kill('SIGTERM');
  signal.addEventListener('abort', stop);
  const [code, killer] = await once(child, 'close').finally(() => signal.removeEventListener('abort', stop));
  if (summary) return summary;
  signal.throwIfAborted();
  const cause = killer ? `was ended by ${killer}, perhaps for lack of memory` : `exited with ${code}`;
  throw new Error(/^error: (.*)/m.exec(errors)?.[1] ?? `${source}: its process ${cause}.`);
}
