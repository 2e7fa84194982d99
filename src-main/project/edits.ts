// Each edit gives new content, or the very same content if it changes nothing.
import { isDeepStrictEqual } from 'node:util';
import type { Size } from '../geometry';
import { BACKGROUND, UNMARKED } from '../marks/planes';
import { InputError } from '../input-error';
import { LIMITS } from '../limits';
import { settingsSchema } from '../segment/settings';
import { KEYED_OBJECT, objectIdsIn, withObjects, type Content, type PackedMarks } from './content';
import { describeIssue } from '../describe';
import { rasterise } from './rasterise';
import { packRuns, unpackRuns, valuesOf, type Runs } from './runs';
import type { Ink, ProjectObject, Shape } from './schemas';

function withMarks(content: Content, changes: Iterable<readonly [number, PackedMarks]>): Content {
  const marks = new Map(content.marks);
  let changed = false;
  for (const [frame, { strokes, mask }] of changes) {
    const painted = strokes && [...valuesOf(strokes)].some((value) => value !== UNMARKED);
    // A mask of background alone stays: it says that the objects are absent.
    const next = { ...(painted && { strokes }), ...(mask && { mask }) };
    if (isDeepStrictEqual(next, marks.get(frame) ?? {})) continue;
    changed = true;
    if (painted || mask) marks.set(frame, next);
    else marks.delete(frame);
  }
  return changed ? { ...content, marks } : content;
}

function requireObject({ objects }: Content, id: number): void {
  if (!objects.some((object) => object.id === id)) throw new InputError(`There is no object ${id}.`);
}

export function paint(content: Content, size: Size, frame: number, shape: Shape, ink: Ink): Content {
  const fill = (layer: keyof PackedMarks, value: number): Content => {
    const marks = content.marks.get(frame);
    const plane = unpackRuns(marks?.[layer] ?? [UNMARKED, size.width * size.height]);
    rasterise(shape, size, (start, end) => plane.fill(value, start, end));
    return withMarks(content, [[frame, { ...marks, [layer]: packRuns(plane) }]]);
  };
  if (ink === 'background') return fill('strokes', BACKGROUND);
  if (ink === 'erase') {
    const erased = fill('strokes', UNMARKED);
    return erased === content && content.marks.get(frame)?.mask ? fill('mask', 0) : erased;
  }
  requireObject(content, ink);
  return fill('strokes', ink);
}

export function clearFrame(content: Content, frame: number): Content {
  return withMarks(content, [[frame, {}]]);
}

/** Replaces all the marks of these frames by key masks, and adds the objects that are new. */
export function setMasks(content: Content, masks: ReadonlyMap<number, Uint8Array>): Content {
  const changes = [...masks].map(([frame, mask]) => [frame, { mask: packRuns(mask) }] as const);
  const next = withMarks(content, changes);
  const ids = changes.flatMap(([, marks]) => objectIdsIn(marks));
  return next === content ? content : { ...next, objects: withObjects(content.objects, ids) };
}

export function freeObjectId({ objects }: Content): number {
  const gap = objects.findIndex(({ id }, index) => id !== index + 1);
  const id = (gap < 0 ? objects.length : gap) + 1;
  if (id > LIMITS.objects) throw new InputError(`A project holds at most ${LIMITS.objects} objects.`);
  return id;
}

export function addObject(content: Content, id: number): Content {
  return { ...content, objects: withObjects(content.objects, [id]) };
}

export function updateObject(
  content: Content,
  id: number,
  change: Partial<Omit<ProjectObject, 'id'>>,
): Content {
  requireObject(content, id);
  const objects = content.objects.map((object) => (object.id === id ? { ...object, ...change } : object));
  return isDeepStrictEqual(objects, content.objects) ? content : { ...content, objects };
}

export function deleteObject(content: Content, id: number): Content {
  requireObject(content, id);
  const without = (runs?: Runs): Runs | undefined =>
    runs && valuesOf(runs).has(id)
      ? packRuns(unpackRuns(runs).map((value) => (value === id ? 0 : value)))
      : runs;
  const changes = [...content.marks]
    .filter(([, marks]) => objectIdsIn(marks).includes(id))
    .map(([frame, marks]) => {
      const mask = without(marks.mask);
      // An emptied mask would claim that the other objects are absent, which nobody said.
      const kept = objectIdsIn({ mask }).length > 0 || mask === marks.mask;
      return [frame, { strokes: without(marks.strokes), mask: kept ? mask : undefined }] as const;
    });
  const rest =
    id === KEYED_OBJECT ? updateSettings(content, { keyColor: null, backgroundColor: null }) : content;
  return { ...withMarks(rest, changes), objects: content.objects.filter((object) => object.id !== id) };
}

/** A null returns a setting to its default. */
export function updateSettings(content: Content, change: Readonly<Record<string, unknown>>): Content {
  const merged = Object.entries({ ...content.settings, ...change }).filter(([, value]) => value != null);
  const { data: settings, error } = settingsSchema.strict().safeParse(Object.fromEntries(merged));
  if (error) throw new InputError(`That setting is not valid (${describeIssue(error)}).`);
  if (isDeepStrictEqual(settings, content.settings)) return content;
  return {
    ...content,
    settings,
    objects: withObjects(content.objects, settings.keyColor ? [KEYED_OBJECT] : []),
  };
}
