import { InputError } from '../../input-error';
import type { JobProgress } from '../../pipeline/request';
import { startWorkers } from '../../pipeline/start-workers';
import { exportOptionsIn } from './export-flags';
import { settingsIn, type SegmentOptions } from './segment-options';

export interface JobSummary {
  readonly frames: number;
  readonly objects: number;
  /** The name of the frame to correct next. */
  readonly suggested: string | null;
  readonly converged: boolean;
  readonly warnings: readonly string[];
}

/** From files to files. */
export async function segmentJob(
  sources: readonly string[],
  options: SegmentOptions,
  signal: AbortSignal,
  onProgress: (progress: JobProgress) => void,
): Promise<JobSummary> {
  const { marks, masks, partialMasks, box: boxes, span: spans, frames, threads } = options;
  const { channel, position, axes } = options;
  const request = {
    ...{ marks, masks, partialMasks, boxes, spans, frames, threads, signal, onProgress },
    ...{ channel, position, axes },
    settings: settingsIn(options),
    export: {
      folder: options.out,
      formats: options.export,
      overwrite: options.overwrite,
      ...exportOptionsIn(options),
    },
  };
  const workers = startWorkers(sources, request);
  const [{ segment }, { OutputExistsError }] = await Promise.all([
    import('../../pipeline/segment'),
    import('../../export/export-result'),
  ]);
  const result = await segment(sources, request, workers).catch(async (error: unknown) => {
    await workers.close();
    throw error instanceof OutputExistsError
      ? new InputError(`${error.message} Add --overwrite to replace them.`)
      : error;
  });
  await result.close();
  const { clip, objectIds, suggestedFrame, diagnostics, warnings } = result;
  return {
    frames: clip.stems.length,
    objects: objectIds.length,
    suggested: suggestedFrame === null ? null : clip.stems[suggestedFrame],
    converged: diagnostics.every(({ converged }) => converged),
    warnings: warnings.map(({ message }) => message),
  };
}
