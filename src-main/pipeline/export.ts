import { exportResult as write } from '../export/export-result';
import { defaultFormats } from '../export/formats';
import { checked, InputError } from '../input-error';
import type { Clip } from '../media/clip';
import type { Segmentation } from '../segment/result';
import { settingsSchema, type Settings } from '../segment/settings';
import { checkExportOptions, type ExportOptions } from './request';

export interface ResultExport extends ExportOptions {
  readonly clip: Clip;
  readonly result: Segmentation;
  /** Those of the run. Masks are cut at their threshold, and `run.json` records them. */
  readonly settings?: Partial<Settings>;
}

/** Writes a finished result. If that fails or is aborted, the folder is left as it was. */
export async function exportResult(request: ResultExport): Promise<void> {
  checkExportOptions(request);
  if (typeof request.clip?.read !== 'function' || typeof request.result?.maps !== 'function')
    throw new InputError('An export needs a clip and its result.');
  const settings = checked(settingsSchema, request.settings ?? {}, 'A setting');
  const { lineage, objectIds } = request.result;
  const formats = request.formats ?? defaultFormats({ findAll: Boolean(lineage) }, objectIds.length);
  await write({ ...request, formats, settings });
}
