// Edits of the objects and the settings. Each gives new content, or the very same if it changes nothing.
import { isDeepStrictEqual } from 'node:util';
import type { Calibration } from '../export/calibration';
import { checked, InputError } from '../input-error';
import { LIMITS } from '../limits';
import { withoutObject } from '../marks/change';
import { KEYED_OBJECT, settingsSchema, usesColourKey } from '../segment/settings';
import { withObjects, type Content } from './content';
import type { ObjectChange, ProjectObject } from './schemas';

export function requireObject({ objects }: Content, id: number): ProjectObject {
  const found = objects.find((object) => object.id === id);
  if (!found) throw new InputError(`There is no object ${id}.`);
  return found;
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

export function updateObject(content: Content, id: number, change: ObjectChange): Content {
  const given = Object.entries(change).filter(([, value]) => value !== undefined);
  const merged = Object.entries({ ...requireObject(content, id), ...Object.fromEntries(given) });
  const changed = Object.fromEntries(
    merged.filter(([, value]) => value !== null && value !== ''),
  ) as ProjectObject;
  const objects = content.objects.map((object) => (object.id === id ? changed : object));
  return isDeepStrictEqual(objects, content.objects) ? content : { ...content, objects };
}

export function deleteObject(content: Content, id: number): Content {
  requireObject(content, id);
  const rest =
    id === KEYED_OBJECT ? updateSettings(content, { keyColor: null, backgroundColor: null }) : content;
  return {
    ...rest,
    marks: withoutObject(content.marks, id),
    objects: content.objects.filter((object) => object.id !== id),
  };
}

/** A null returns a setting to its default. */
export function updateSettings(content: Content, change: Readonly<Record<string, unknown>>): Content {
  const merged = Object.entries({ ...content.settings, ...change }).filter(([, value]) => value != null);
  const settings = checked(settingsSchema.strict(), Object.fromEntries(merged), 'That setting');
  if (isDeepStrictEqual(settings, content.settings)) return content;
  const keyed = settings.keyColor || usesColourKey(settings);
  return { ...content, settings, objects: withObjects(content.objects, keyed ? [KEYED_OBJECT] : []) };
}

export function setCalibration(content: Content, calibration: Calibration): Content {
  return isDeepStrictEqual(calibration, content.calibration) ? content : { ...content, calibration };
}
