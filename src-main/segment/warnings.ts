import { locatedObjects, locates, type ClipMarks } from '../marks/marks';
import type { Warning } from './result';
import { KEYED_OBJECT, usesColourKey, type Settings } from './settings';

const listOf = (ids: readonly number[]): string => new Intl.ListFormat('en-GB').format(ids.map(String));

/** The marks that a run will make no use of. */
export function unusedMarks(marks: ClipMarks, settings: Settings): Warning[] {
  if (usesColourKey(settings)) {
    const ids = marks.objects
      .filter(({ id, prompts }) => id !== KEYED_OBJECT && [...prompts.values()].some(locates))
      .map(({ id }) => id);
    if (ids.length === 0) return [];
    const dropped = ids.length > 1 ? `objects ${listOf(ids)} are` : `object ${ids[0]} is`;
    const message = `The colour key finds object ${KEYED_OBJECT} alone, so ${dropped} not tracked. Leave the colour key out to track several objects.`;
    return [{ message, objectId: ids[0] }];
  }
  const located = locatedObjects(marks);
  const warnings = marks.objects
    .filter((object) => object.prompts.size > 0 && !located.includes(object))
    .map(({ id }): Warning => {
      const message = `The marks of object ${id} only say where it is not, so it is not tracked. Click on it, or give it a box or a mask.`;
      return { message, objectId: id };
    });
  if (located.length === 0 && marks.background.size > 0)
    warnings.push({
      message: 'Background paint alone gives nothing to look for. Click or paint on an object.',
    });
  return warnings;
}
