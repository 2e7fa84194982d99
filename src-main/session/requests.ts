import { z } from 'zod';
import {
  frameIndexSchema as frame,
  inkSchema,
  objectIdSchema,
  objectSchema,
  rangeSchema,
  shapeSchema,
} from '../project/schemas';
import type { Calls } from './contract';

const path = z
  .string()
  .min(1)
  .refine((text) => !text.includes('\0'), 'must not hold a null character');
const paths = z.array(path).min(1);
const none = z.tuple([]);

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
  save: none,
  saveAs: z.tuple([path, z.object({ overwrite: z.boolean() })]),
  discardRecovery: z.tuple([z.string()]),
  clearRecent: none,
  frame: z.tuple([frame]),
  thumbnail: z.tuple([frame, z.int().min(8).max(512)]),
  marks: z.tuple([frame]),
  maps: z.tuple([frame]),
  measurements: z.tuple([frame, z.int().min(0)]),
  diagnostics: none,
  paint: z.tuple([frame, shapeSchema, inkSchema]),
  clearFrame: z.tuple([frame]),
  acceptResult: z.tuple([frame]),
  importMasks: z.tuple([paths, frame]),
  addObject: none,
  updateObject: z.tuple([objectIdSchema, objectSchema.omit({ id: true }).partial()]),
  deleteObject: z.tuple([objectIdSchema]),
  // The values are checked once they are merged into the settings that they change.
  updateSettings: z.tuple([z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()]))]),
  undo: none,
  redo: none,
  setFocus: z.tuple([frame]),
  setLive: z.tuple([z.boolean()]),
  run: none,
  cancelRun: none,
  export: z.tuple([z.object({ folder: path, formats: z.array(z.string()).min(1), overwrite: z.boolean() })]),
  cancelExport: none,
  pickPaths: z.tuple([purpose]),
  listFolder: z.tuple([path.nullable(), purpose]),
} satisfies Record<keyof Calls, z.ZodType>;
