import { SingleBar } from 'cli-progress';
import type { JobProgress } from '../../pipeline/request';

const TICKS = 1000;

/** Shows a bar on standard error while the work goes on, if that is a terminal and not `quiet`. */
export async function withProgressBar<T>(
  quiet: boolean | undefined,
  work: (show: (step: JobProgress) => void) => Promise<T>,
): Promise<T> {
  if (quiet) return work(() => undefined);
  const bar = new SingleBar({
    format: '{stage} {bar} {percentage}%  {duration_formatted}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 32,
    clearOnComplete: true,
    linewrap: true,
  });
  let started = false;
  try {
    return await work((step) => {
      const [ticks, payload] = [Math.floor(step.fraction * TICKS), { stage: step.stage.padEnd(8) }];
      if (!started) bar.start(TICKS, ticks, payload);
      else bar.update(ticks, payload);
      started = true;
    });
  } finally {
    bar.stop();
  }
}
