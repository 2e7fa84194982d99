import { z } from 'zod';
import { calibrationSchema } from '../export/calibration';
import type { ExportRequest } from '../export/export-result';
import { objectOptionSchema } from '../export/object-options';
import type { Box } from '../geometry';
import { checked } from '../input-error';
import { LIMITS } from '../limits';
import type { ClipMarks } from '../marks/marks';
import type { Marks } from '../marks/planes';
import type { PlaneSelection } from '../media/clip';
import { objectIdSchema, objectSchema, rangeSchema, type FrameRange } from '../project/schemas';
import type { Progress } from '../segment/result';
import type { SegmenterOptions } from '../segment/options';
import { settingsSchema, type Settings } from '../segment/settings';

/** A folder whose files are named like their frames, a selection of such files, or one file. */
export type Paths = string | readonly string[];

/** Frames in `boxes`, `clicks` and `spans` count from 0 in the whole source; those in `marks`, in the opened range. */
export interface MarksRequest {
  /** Files of strokes, planes by frame, or objects' marks. */
  readonly marks?: Paths | Marks | ClipMarks;
  /** Files of whole masks. */
  readonly masks?: Paths;
  /** A mask says nothing about ids that it lacks. */
  readonly partialMasks?: boolean;
  readonly boxes?: readonly ({ readonly frame: number; readonly id: number } & Box)[];
  /** A pixel that is the object or, with `remove`, that is not. */
  readonly clicks?: readonly {
    readonly frame: number;
    readonly id: number;
    readonly x: number;
    readonly y: number;
    readonly remove?: boolean;
  }[];
  /** The object exists on these frames only. It may have several. */
  readonly spans?: readonly ({ readonly id: number } & FrameRange)[];
  readonly signal?: AbortSignal;
}

export interface ExportOptions extends Omit<ExportRequest, 'clip' | 'result' | 'settings' | 'formats'> {
  /** The command line's default formats unless given. */
  readonly formats?: readonly string[];
}

export interface JobProgress {
  readonly stage: 'opening' | Progress['stage'] | 'writing';
  /** From 0 to 1. Tracking and sampling share one. */
  readonly fraction: number;
}

export interface SegmentRequest extends MarksRequest, PlaneSelection, SegmenterOptions {
  /** Only these frames of the source. */
  readonly frames?: FrameRange;
  /** Over a project's own settings, or the defaults. */
  readonly settings?: Partial<Settings>;
  /** Exports the result too. A folder that would be refused is refused before the run. */
  readonly export?: ExportOptions;
  readonly onProgress?: (progress: JobProgress) => void;
}

const paths = z.union([z.string().min(1), z.array(z.string().min(1)).min(1)]);
const place = { frame: z.int().min(0), id: objectIdSchema, x: z.number(), y: z.number() };
const callback = z.custom((value) => typeof value === 'function', 'must be a function');

const marksRequestSchema = z.strictObject({
  marks: z.unknown().optional(),
  masks: paths.optional(),
  partialMasks: z.boolean().optional(),
  boxes: z.array(z.object({ ...place, width: z.number(), height: z.number() })).optional(),
  clicks: z.array(z.object({ ...place, remove: z.boolean().optional() })).optional(),
  spans: z.array(rangeSchema.and(z.object({ id: objectIdSchema }))).optional(),
  signal: z.instanceof(AbortSignal).optional(),
});

const exportOptionsSchema = z.object({
  folder: z.string(),
  formats: z.array(z.string()).optional(),
  overwrite: z.boolean().optional(),
  objects: z.array(objectSchema.partial()).optional(),
  objectOptions: z.array(objectOptionSchema).optional(),
  calibration: calibrationSchema.optional(),
  threads: z.int().min(1).max(LIMITS.threads).optional(),
});

const segmentRequestSchema = marksRequestSchema.extend({
  frames: rangeSchema.optional(),
  channel: z.string().optional(),
  position: z.string().optional(),
  axes: z.string().optional(),
  settings: settingsSchema.strict().optional(),
  export: exportOptionsSchema.optional(),
  // The segmenter checks these.
  threads: z.unknown().optional(),
  memory: z.unknown().optional(),
  onProgress: callback.optional(),
});

export const isPaths = (value: unknown): value is Paths => paths.safeParse(value).success;

export const checkMarksRequest = (given: MarksRequest): void =>
  void checked(marksRequestSchema, given, 'An option');
export const checkExportOptions = (given: ExportOptions): void =>
  void checked(exportOptionsSchema, given, 'An option');
export const checkSegmentRequest = (given: SegmentRequest): void =>
  void checked(segmentRequestSchema, given, 'An option');
