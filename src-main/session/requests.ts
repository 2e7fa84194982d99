import { z } from 'zod';
import { calibrationSchema } from '../export/calibration';
import { LEVELS } from '../marks/marks';
import { finishSchema } from '../matte/finish';
import {
  frameIndexSchema as frame,
  inkSchema,
  objectChangeSchema,
  objectIdSchema,
  rangeSchema,
  drawingSchema,
} from '../project/schemas';
import type { Calls } from './contract';

const path = z
  .string()
  .min(1)
  .refine((text) => !text.includes('\0'), 'must not hold a null character');
const paths = z.array(path).min(1);
const none = z.tuple([]);

const id = objectIdSchema;
/** A trailing argument that is left out may cross as null. */
const optional = <T>(schema: z.ZodType<T>): z.ZodType =>
  schema.nullish().transform((value) => value ?? undefined);
const frames = z
  .object({ first: frame, last: frame })
  .refine(({ first, last }) => first <= last, 'must not end before it starts');
const box = z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() });

const target = z.union([
  z.strictObject({ paths, range: rangeSchema.optional(), relink: paths.optional() }),
  z.strictObject({ example: z.string() }),
  z.strictObject({ recovery: z.string(), relink: paths.optional() }),
]);
const purpose = z.enum([
  'open-folder',
  'open-files',
  'open-project',
  'save-project',
  'masks-folder',
  'masks-files',
  'export-folder',
]);

/** The arguments of every call. Nothing reaches the session without passing these. */
export const REQUESTS = {
  state: none,
  open: z.tuple([target, z.object({ discard: z.boolean() })]),
  cancelOpen: none,
  close: z.tuple([z.object({ discard: z.boolean() })]),
  choose: z.tuple([z.enum(['channel', 'position', 'axes']), z.string().nullable()]),
  save: none,
  saveAs: z.tuple([path, z.object({ overwrite: z.boolean() })]),
  discardRecovery: z.tuple([z.string()]),
  clearRecent: none,
  frame: z.tuple([frame]),
  reducedFrame: z.tuple([frame, z.int().min(1)]),
  thumbnail: z.tuple([frame, z.int().min(8).max(512)]),
  marks: z.tuple([frame, z.object({ cropped: z.boolean() }).optional()]),
  choices: z.tuple([frame, id]),
  maps: z.tuple([frame]),
  packedMaps: z.tuple([frame]),
  sketch: z.tuple([frame]),
  cutouts: z.tuple([frame, z.enum(['soft', 'hard'])]),
  measurements: z.tuple([frame, z.int().min(0)]),
  contacts: z.tuple([frame, z.int().min(0)]),
  diagnostics: none,
  paint: z.tuple([frame, drawingSchema, inkSchema]),
  exclude: z.tuple([frame, drawingSchema, id]),
  setBox: z.tuple([frame, id, box.nullable()]),
  setLevel: z.tuple([frame, id, z.enum(LEVELS)]),
  editMask: z.tuple([
    frame,
    drawingSchema,
    id,
    z.enum(['add', 'remove']),
    optional(z.object({ held: z.boolean() })),
  ]),
  makeKey: z.tuple([frame, id]),
  clearFrame: z.tuple([frame, optional(id)]),
  acceptResult: z.tuple([frame, optional(id)]),
  importMasks: z.tuple([paths, frame, optional(z.object({ partial: z.boolean() }))]),
  setSpan: z.tuple([id, frames.nullable()]),
  setAbsent: z.tuple([id, frames, z.boolean()]),
  setLocked: z.tuple([z.array(id), frames, z.boolean()]),
  check: z.tuple([frame, z.array(z.object({ id, frames })).min(1)]),
  mergeObjects: z.tuple([id, id]),
  splitObject: z.tuple([id, frame]),
  swapObjects: z.tuple([id, id, frame]),
  setParent: z.tuple([id, id.or(z.literal(0)).nullable()]),
  setFinish: z.tuple([id.nullable(), finishSchema.nullable()]),
  setCalibration: z.tuple([calibrationSchema]),
  addObject: none,
  updateObject: z.tuple([id, objectChangeSchema]),
  deleteObject: z.tuple([id]),
  // The values are checked once they are merged into the settings that they change.
  updateSettings: z.tuple([z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]))]),
  undo: none,
  redo: none,
  setFocus: z.tuple([frame]),
  press: z.tuple([
    frame,
    z.object({ shape: drawingSchema, id, excludes: z.boolean().optional() }).nullable(),
  ]),
  setLive: z.tuple([z.boolean()]),
  run: none,
  preview: z.tuple([frame]),
  cancelRun: none,
  export: z.tuple([z.object({ folder: path, formats: z.array(z.string()).min(1), overwrite: z.boolean() })]),
  cancelExport: none,
  showExport: none,
  pickPaths: z.tuple([purpose]),
  listFolder: z.tuple([path.nullable(), purpose]),
} satisfies Record<keyof Calls, z.ZodType>;
