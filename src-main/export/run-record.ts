import { version } from '../../package.json';
import type { Clip } from '../media/clip';
import type { MappedId } from '../media/masks/numbering';
import type { Segmentation, SpanDiagnostics } from '../segment/result';
import type { Settings } from '../segment/settings';
import type { Calibration } from './calibration';
import type { ExportObject } from './writer';

export const RUN_FILE = 'run.json';

/** The content of `run.json`. It has no date, so the same run gives the same file. */
export interface RunRecord {
  /** Of Eigenmask. */
  readonly version: string;
  readonly source: string;
  readonly width: number;
  readonly height: number;
  readonly frameRate: number | null;
  /** The stems, in order. Every frame index in this file counts along them, from 0. */
  readonly frames: readonly string[];
  readonly objects: readonly ExportObject[];
  readonly formats: readonly string[];
  /** What the measurements' physical units rest on. */
  readonly calibration: Calibration;
  readonly warnings: readonly string[];
  /** Which label of the masks given became which object, where they differ. */
  readonly idMap?: readonly MappedId[];
  readonly seed: number;
  readonly settings: Settings;
  readonly doubt: readonly (number | null)[];
  readonly suggestedFrame: number | null;
  /** Null if the sampler did not run. */
  readonly converged: boolean | null;
  readonly diagnostics: readonly SpanDiagnostics[];
}

export function recordOf(
  clip: Clip,
  { doubt, suggestedFrame, diagnostics }: Segmentation,
  {
    settings,
    ...given
  }: Pick<RunRecord, 'objects' | 'formats' | 'calibration' | 'warnings' | 'idMap' | 'settings'>,
): RunRecord {
  return {
    version,
    source: clip.path,
    width: clip.width,
    height: clip.height,
    frameRate: clip.frameRate ?? null,
    frames: clip.stems,
    ...given,
    seed: settings.seed,
    settings,
    doubt,
    suggestedFrame,
    converged: diagnostics.length > 0 ? diagnostics.every((span) => span.converged) : null,
    // Spans finish in an order that depends on the threads.
    diagnostics: [...diagnostics].sort((a, b) => a.objectId - b.objectId || a.firstFrame - b.firstFrame),
  };
}

/** Indented, but with each list of numbers on one line. */
export function textOf(record: RunRecord): string {
  const lists = /\[\n[-+\d.e,\snul]+\]/g;
  return `${JSON.stringify(record, null, 2).replace(lists, (list) => list.replace(/\s/g, ''))}\n`;
}
