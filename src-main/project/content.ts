import type { Calibration } from '../export/calibration';
import { locatedObjects, NO_MARKS, type ClipMarks } from '../marks/marks';
import type { ObjectName } from '../media/annotations/instances';
import { DEFAULT_SETTINGS, usesColourKey, type Settings } from '../segment/settings';
import type { Check } from './checks';
import { objectSchema, type ProjectObject } from './schemas';

/** All that the user made. It is never changed in place, so the steps of a history share most of it. */
export interface Content {
  /** By ascending id. Every id in `marks` is here. */
  readonly objects: readonly ProjectObject[];
  readonly settings: Settings;
  readonly calibration: Calibration;
  readonly marks: ClipMarks;
  /** By frame, then by id. */
  readonly checks: readonly Check[];
}

/** Colours that footage seldom has come first. None is near white, which is the background's ink. */
const COLORS = ['#f04ed2', '#2fd6f5', '#ffd83d', '#7ded5c', '#ff7a45', '#9d7bff', '#2ecc9a', '#ff5c7a'];

function newObject(id: number): ProjectObject {
  return { id, name: `Object ${id}`, color: COLORS[(id - 1) % COLORS.length], hidden: false };
}

export function newContent(settings: Partial<Settings> = {}): Content {
  return {
    objects: [newObject(1)],
    settings: { ...DEFAULT_SETTINGS, ...settings },
    calibration: {},
    marks: NO_MARKS,
    checks: [],
  };
}

/** The content alone, of something that holds more. */
export function contentOf({ objects, settings, calibration, marks, checks }: Content): Content {
  return { objects, settings, calibration, marks, checks };
}

/** The objects, with a new one for each id that has none. */
export function withObjects(objects: readonly ProjectObject[], ids: Iterable<number>): ProjectObject[] {
  const known = new Set(objects.map(({ id }) => id));
  const added = [...new Set(ids)].filter((id) => !known.has(id));
  return [...objects, ...added.map(newObject)].sort((a, b) => a.id - b.id);
}

/** The very same content if these are its marks. Ids that are new become objects. */
export function withMarks(content: Content, marks: ClipMarks): Content {
  if (marks === content.marks) return content;
  const ids = marks.objects.map(({ id }) => id);
  return { ...content, marks, objects: withObjects(content.objects, ids) };
}

/** Objects that the user has not named take the names that were imported with their masks. */
export function withNames(content: Content, names: ReadonlyMap<number, ObjectName>): Content {
  const fitted = (text?: string): string | undefined =>
    text?.slice(0, objectSchema.shape.name.maxLength!) || undefined;
  const objects = content.objects.map((object) => {
    const [name, kind] = [fitted(names.get(object.id)?.name), fitted(names.get(object.id)?.class)];
    return name && object.name === newObject(object.id).name
      ? { ...object, name, ...(kind && { class: kind }) }
      : object;
  });
  return names.size > 0 ? { ...content, objects } : content;
}

/** Whether a run would have a result: from a colour key, a mark on some object, or a lock. */
export function canSegment({ settings, marks }: Content): boolean {
  const hasLocks = marks.objects.some(({ locks }) => locks.size > 0);
  return usesColourKey(settings) || hasLocks || locatedObjects(marks).length > 0;
}
