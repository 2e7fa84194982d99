import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { JobProgress } from '../../../pipeline/request';
import { RUN_FILE } from '../../../export/run-record';
import { InputError } from '../../../input-error';
import type { SegmentOptions } from '../segment-options';
import { segmentInChild } from './child';
import { fingerprintOf } from './fingerprint';
import { expand, type BatchJob } from './jobs';
import type { LedgerEntry, Ledger } from './ledger';

export interface Batch {
  readonly options: SegmentOptions;
  readonly ledger: Ledger;
  readonly signal: AbortSignal;
}

/** Segments a clip unless its folder already answers this very request, and records how that went. */
export async function runJob(
  job: BatchJob,
  { options, ledger, signal }: Batch,
  show: (step: JobProgress) => void,
): Promise<LedgerEntry | 'skipped'> {
  const [marks, masks] = [options.marks, options.masks].map((pattern) => pattern && expand(pattern, job));
  const request = { ...options, marks, masks, out: join(options.out, job.name) };
  const earlier = await ledger.get(job.name);
  const written = existsSync(join(request.out, RUN_FILE));
  // Whatever fails, the entry goes on saying what the folder holds.
  const held = earlier?.status === 'started' ? undefined : earlier;
  const began = performance.now();
  let entry: LedgerEntry;
  try {
    const fingerprint = await fingerprintOf(job.source, request);
    if (written && held?.fingerprint === fingerprint) {
      if (held.status !== 'done') await ledger.set({ ...held, ...job, status: 'done', error: undefined });
      return 'skipped';
    }
    // An export that a stopped batch began, or whose run.json has been deleted, is the batch's own to replace.
    const overwrite =
      options.overwrite || earlier?.status === 'started' || (!written && Boolean(held?.fingerprint));
    if (written && !overwrite) {
      throw new InputError(
        `${request.out} holds a result from other frames, marks or settings. Add --overwrite to replace it.`,
      );
    }
    await ledger.set({ ...job, status: 'started' });
    const summary = await segmentInChild(job.source, { ...request, overwrite }, signal, show);
    const seconds = Math.round((performance.now() - began) / 100) / 10;
    entry = { ...job, ...summary, status: 'done', fingerprint, seconds };
  } catch (error) {
    signal.throwIfAborted();
    entry = { ...held, ...job, status: 'failed', error: (error as Error).message };
  }
  await ledger.set(entry);
  return entry;
}
