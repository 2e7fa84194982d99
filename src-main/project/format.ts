// The project file, as docs/project-file.md describes it.
import { constants } from 'node:buffer';
import { z } from 'zod';
import { calibrationSchema } from '../export/calibration';
import { describeIssue } from '../describe';
import type { Size } from '../geometry';
import { InputError } from '../input-error';
import { LIMITS } from '../limits';
import type { ClipMarks, FrameSpan } from '../marks/marks';
import { settingsSchema } from '../segment/settings';
import { restoreCheck, storeCheck, storedCheckSchema } from './checks';
import type { Content } from './content';
import { objectIdSchema, objectSchema, rangeSchema } from './schemas';
import { Contradiction, namedFrameSchema, restoreMarks, storedFrameSchema, storeMarks } from './stored-marks';
import { migrateMarks, version1FrameSchema } from './version-1';

const FORMAT = 'eigenmask-project';
const VERSION = 3;
/** In characters: what is made and written at a time. Other work has its turn in between. */
const PIECE = 2 ** 16;

const sourceSchema = z.union([
  z.object({
    paths: z.array(z.string().min(1)).min(1).readonly(),
    range: rangeSchema.optional(),
    /** Which part of a source with several channels or positions, and how its axes are read. */
    channel: z.string().optional(),
    position: z.string().optional(),
    axes: z.string().optional(),
    /** Set by the migration from version 1, so that marks stay on the pictures that they were made on. */
    legacy: z.boolean().optional(),
  }),
  z.object({ example: z.string() }),
]);
/** Where frames come from. Paths are absolute in memory, and relative to the project in its file. */
export type ProjectSource = z.infer<typeof sourceSchema>;

/** A project apart from its frames. */
export interface ProjectData extends Content {
  readonly source: ProjectSource;
  readonly frames: Size & { readonly count: number };
  /** By position, the name of each frame that the marks refer to. */
  readonly frameNames: ReadonlyMap<number, string>;
  /** Where the maps of the locks were when the file was written, in case it has been renamed or copied since. */
  readonly lockFolders?: readonly string[];
}

const side = z.int().min(1).max(LIMITS.frameSide);
const common = z.object({
  source: sourceSchema,
  frames: z.object({ width: side, height: side, count: z.int().min(1).max(LIMITS.frames) }),
  objects: z.array(objectSchema).readonly(),
  settings: settingsSchema,
  calibration: calibrationSchema.default({}),
});
const version1 = common.extend({
  source: sourceSchema.transform((source): ProjectSource =>
    'paths' in source ? { ...source, legacy: true } : source,
  ),
  marks: z.array(version1FrameSchema),
});
/** Version 3 only adds to version 2, so one schema reads both. */
const version3 = common.extend({
  lockFolders: z.array(z.string().min(1)).readonly().optional(),
  /** An end that is left out is the clip's own. */
  spans: z
    .array(
      z.object({ id: objectIdSchema, first: namedFrameSchema.optional(), last: namedFrameSchema.optional() }),
    )
    .default([]),
  lineage: z
    .array(
      z.object({
        id: objectIdSchema,
        parent: objectIdSchema.or(z.literal(0)).optional(),
        pins: z.array(namedFrameSchema.extend({ x: z.number(), y: z.number() })).optional(),
      }),
    )
    .default([]),
  checks: z.array(storedCheckSchema).default([]),
  marks: z.array(storedFrameSchema),
});

const distinct = (values: readonly number[]): boolean => new Set(values).size === values.length;

function dataOf(file: z.infer<typeof version1> | z.infer<typeof version3>): ProjectData {
  const {
    spans: storedSpans,
    checks: storedChecks,
    lineage,
    ...plain
  } = { spans: [], checks: [], lineage: [], ...file };
  const { frames, objects } = file;
  const ids = objects.map(({ id }) => id);
  const known = new Set(ids);
  const ends = storedSpans.flatMap(({ first, last }) => [first ?? [], last ?? []].flat());
  const frameNames = new Map(
    [...ends, ...storedChecks, ...lineage.flatMap(({ pins = [] }) => pins), ...file.marks].map(
      ({ frame, name }) => [frame, name],
    ),
  );
  if (!distinct(ids)) throw new Contradiction('two objects have the same id');
  if (!distinct(file.marks.map(({ frame }) => frame))) throw new Contradiction('a frame is marked twice');
  for (const frame of frameNames.keys()) {
    if (frame >= frames.count)
      throw new Contradiction(`frame ${frame} is marked, but there are ${frames.count} frames`);
  }

  let marks: ClipMarks;
  if ('spans' in file) {
    const spans = new Map<number, FrameSpan>();
    for (const { id, first, last } of file.spans) {
      const span = { first: first?.frame ?? 0, last: last?.frame ?? frames.count - 1 };
      if (span.first > span.last || spans.has(id) || !known.has(id))
        throw new Contradiction(`the span of object ${id} is not valid`);
      spans.set(id, span);
    }
    const stranger = lineage.find(({ id }) => !known.has(id));
    if (stranger) throw new Contradiction(`the lineage has an unknown object, ${stranger.id}`);
    const descents = lineage.map(({ pins, ...rest }) => ({
      ...rest,
      ...(pins && { pins: pins.map(({ frame, x, y }) => ({ frame, x, y })) }),
    }));
    marks = restoreMarks(
      file.marks,
      [...[...spans].map(([id, span]) => ({ id, span })), ...descents],
      frames,
    );
  } else marks = migrateMarks(file.marks, frames, ids);
  for (const { id, prompts, locks } of marks.objects.filter((object) => !known.has(object.id))) {
    const [frame] = [...[...prompts].filter(([, { omitted }]) => !omitted), ...prompts, ...locks][0];
    throw new Contradiction(`frame ${frame} marks an unknown object, ${id}`);
  }
  const checks = storedChecks.filter(({ id }) => known.has(id)).map((check) => restoreCheck(check, frames));
  return { ...plain, marks, checks, frameNames };
}

/** Reads any version up to the present one. `path` is only for the error. */
export function parseProject(text: string, path: string): ProjectData {
  const damaged = (cause: string): InputError => new InputError(`${path} is damaged: ${cause}.`);
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw damaged(text.trim() ? 'it is cut short or is not JSON' : 'it is empty');
  }
  const { data: header } = z.object({ format: z.literal(FORMAT), version: z.int().min(1) }).safeParse(json);
  if (!header) throw new InputError(`${path} is not an Eigenmask project.`);
  if (header.version > VERSION) {
    throw new InputError(
      `${path} was saved by a newer Eigenmask, in format ${header.version}; this one reads up to ` +
        `format ${VERSION}. Update Eigenmask to open it.`,
    );
  }
  const { data, error } = (header.version === 1 ? version1 : version3).safeParse(json);
  if (error) throw damaged(describeIssue(error));
  try {
    return dataOf(data);
  } catch (thrown) {
    throw thrown instanceof Contradiction ? damaged(thrown.message) : thrown;
  }
}

/** In pieces: indented JSON with a line for each marked frame, so that version control shows which frames changed. */
export function* formatProject(
  { marks, frameNames, ...rest }: ProjectData,
  extra: object = {},
): Generator<string> {
  const nameOf = (frame: number): string => frameNames.get(frame)!;
  const end = (frame: number, usual: number): object | undefined =>
    frame === usual ? undefined : { frame, name: nameOf(frame) };
  const spans = marks.objects.flatMap(({ id, span }) =>
    span ? { id, first: end(span.first, 0), last: end(span.last, rest.frames.count - 1) } : [],
  );
  const checks = rest.checks.map((check) => storeCheck(check, nameOf(check.frame)));
  const lineage = marks.objects.flatMap(({ id, parent, pins }) =>
    pins || parent !== undefined
      ? { id, parent, pins: pins?.map((pin) => ({ ...pin, name: nameOf(pin.frame) })) }
      : [],
  );
  const head = JSON.stringify(
    {
      format: FORMAT,
      version: VERSION,
      ...rest,
      ...extra,
      spans,
      checks,
      ...(lineage.length > 0 && { lineage }),
    },
    null,
    2,
  );
  let [piece, separator, length] = [`${head.slice(0, -'\n}'.length)},\n  "marks": [`, '', 0];
  for (const frame of storeMarks(marks, nameOf)) {
    piece += `${separator}\n    ${JSON.stringify(frame)}`;
    separator = ',';
    if (piece.length < PIECE) continue;
    length += piece.length;
    if (length > constants.MAX_STRING_LENGTH - 2 * PIECE)
      throw new Error('its masks take more than the 512 MB that can be opened again');
    yield piece;
    piece = '';
  }
  yield `${piece}\n  ]\n}\n`;
}
