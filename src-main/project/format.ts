// The project file, as docs/project-file.md describes it.
import { z } from 'zod';
import { BACKGROUND } from '../marks/planes';
import { InputError } from '../input-error';
import { LIMITS } from '../limits';
import { settingsSchema } from '../segment/settings';
import { objectIdsIn } from './content';
import { describeIssue } from '../describe';
import { pixelCount, valuesOf } from './runs';
import { frameIndexSchema, objectSchema, rangeSchema } from './schemas';

export const PROJECT_EXTENSION = 'eigenmask';
const FORMAT = 'eigenmask-project';
const VERSION = 1;

const sourceSchema = z.union([
  z.object({ paths: z.array(z.string().min(1)).min(1).readonly(), range: rangeSchema.optional() }),
  z.object({ example: z.string() }),
]);
/** Where frames come from. Paths are absolute in memory, and relative to the project in its file. */
export type Source = z.infer<typeof sourceSchema>;

const side = z.int().min(1).max(LIMITS.frameSide);
const runs = z.array(z.int().min(0)).readonly().optional();
const distinct = (values: readonly number[]): boolean => new Set(values).size === values.length;

const fields = z.object({
  source: sourceSchema,
  frames: z.object({ width: side, height: side, count: z.int().min(1).max(LIMITS.frames) }),
  objects: z.array(objectSchema).readonly(),
  settings: settingsSchema,
  marks: z.array(z.object({ frame: frameIndexSchema, name: z.string(), strokes: runs, mask: runs })),
});
export type ProjectData = z.infer<typeof fields>;

function findContradiction({ frames, objects, marks }: ProjectData): string | undefined {
  const ids = objects.map(({ id }) => id);
  if (!distinct(ids)) return 'two objects have the same id';
  if (!distinct(marks.map(({ frame }) => frame))) return 'a frame is marked twice';
  for (const { frame, strokes, mask } of marks) {
    const planes = [strokes, mask].filter((plane) => plane !== undefined);
    const fits = planes.every(
      (plane) => plane.length % 2 === 0 && pixelCount(plane) === frames.width * frames.height,
    );
    const known = objectIdsIn({ strokes, mask }).every((id) => ids.includes(id));
    if (frame >= frames.count) return `frame ${frame} is marked, but there are ${frames.count} frames`;
    if (planes.length === 0 || !fits) return `the marks of frame ${frame} do not cover the frame`;
    if (!known || valuesOf(mask ?? []).has(BACKGROUND)) return `frame ${frame} marks an unknown object`;
  }
}

/** `path` is only for the error. */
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
  const { data, error } = fields.safeParse(json);
  if (error) throw damaged(describeIssue(error));
  const contradiction = findContradiction(data);
  if (contradiction) throw damaged(contradiction);
  return data;
}

/** Indented JSON with a line for each marked frame, so that version control shows which frames changed. */
export function formatProject({ marks, ...rest }: ProjectData): string {
  const head = JSON.stringify({ format: FORMAT, version: VERSION, ...rest }, null, 2).slice(0, -'\n}'.length);
  const lines = marks.map((frame) => `\n    ${JSON.stringify(frame)}`);
  return `${head},\n  "marks": [${lines.join(',')}\n  ]\n}\n`;
}
