import { checkDestination, exportResult, OutputExistsError } from '../export/export-result';
import type { Calls, ExportOutcome, SessionState } from './contract';
import { absolute } from './open-target';
import type { Workspace } from './workspace';

/** One export: waits for the result to be complete, then writes it. */
export class ExportJob {
  readonly outcome: Promise<ExportOutcome>;
  private readonly controller = new AbortController();
  /** The share that is written; null while segmenting. */
  private written: number | null = null;

  constructor(
    private readonly workspace: Workspace,
    request: Parameters<Calls['export']>[0],
    private readonly onProgress: () => void,
    private readonly onWarning: (sentence: string) => void,
  ) {
    this.outcome = this.perform(request);
  }

  get info(): SessionState['exporting'] {
    if (this.written !== null) return { stage: 'writing', fraction: this.written };
    const run = this.workspace.results.runInfo;
    return { stage: 'segmenting', fraction: run.status === 'running' ? run.fraction : 0 };
  }

  /** Resolves once what was written is gone again. */
  async cancel(): Promise<void> {
    this.controller.abort();
    this.workspace.results.cancelRun();
    await this.outcome.catch(() => {});
  }

  private async perform(request: Parameters<Calls['export']>[0]): Promise<ExportOutcome> {
    const { signal } = this.controller;
    const { clip, content, file } = this.workspace;
    const { path } = file;
    const destination = { ...request, clip, folder: absolute(request.folder), inputs: path ? [path] : [] };
    const onProgress = (fraction: number): void => {
      this.written = fraction;
      this.onProgress();
    };
    try {
      // Any question comes before the wait for a run.
      await checkDestination(destination);
      signal.throwIfAborted();
      await this.workspace.count.settled(signal);
      const result = await this.workspace.results.complete();
      if (!result) return { status: 'cancelled' };
      onProgress(0);
      const { imported, count } = this.workspace;
      await exportResult({
        ...destination,
        // Counting may have replaced it.
        clip: this.workspace.clip,
        warnings: [...count.warnings, ...(imported?.warnings ?? [])],
        idMap: imported?.idMap.length ? imported.idMap : undefined,
        result,
        objects: this.workspace.editable.objects,
        calibration: content.calibration,
        settings: content.settings,
        signal,
        onProgress,
        onWarning: this.onWarning,
      });
      return { status: 'done' };
    } catch (error) {
      if (signal.aborted) return { status: 'cancelled' };
      if (error instanceof OutputExistsError) return { status: 'exists', message: error.message };
      throw error;
    }
  }
}
