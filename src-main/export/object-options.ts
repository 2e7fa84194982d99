import { z } from 'zod';
import { InputError } from '../input-error';
import { LAST_BYTE_ID } from '../marks/id-plane';
import { finishSchema } from '../matte/finish';
import { hexOf, VOC_PALETTE } from '../palette';
import type { ExportObject } from './writer';

/** A class or steps of a finish, for the object with this id or, without one, for all. */
export const objectOptionSchema = z.strictObject({
  id: z.int().min(1).optional(),
  class: z.string().max(200).optional(),
  finish: finishSchema.strict().optional(),
});

export type ObjectOption = z.infer<typeof objectOptionSchema>;

export function checkOptionIds(ids: readonly number[], options: readonly ObjectOption[] = []): void {
  const stray = options.find(({ id }) => id !== undefined && !ids.includes(id));
  if (stray)
    throw new InputError(
      `A ${stray.finish ? 'finish' : 'class'} was given for object ${stray.id}, which has no marks.`,
    );
}

/** Options go over what `listed` says, and those for one object over those for all. */
export function describeObjects(
  ids: readonly number[],
  listed: readonly ExportObject[] = [],
  options: readonly ObjectOption[] = [],
): ExportObject[] {
  const byId = new Map(listed.map((object) => [object.id, object]));
  return ids.map((id) => {
    const own = byId.get(id);
    const layers = [
      own,
      ...options.filter((option) => option.id === undefined),
      ...options.filter((option) => option.id === id),
    ];
    const steps = layers.flatMap((layer) =>
      Object.entries(layer?.finish ?? {}).filter(([, value]) => value !== undefined),
    );
    return {
      id,
      name: own?.name ?? `Object ${id}`,
      color: own?.color ?? hexOf(VOC_PALETTE[1 + ((id - 1) % LAST_BYTE_ID)]),
      class: layers
        .map((layer) => layer?.class)
        .filter((name) => name !== undefined)
        .at(-1),
      finish: steps.length > 0 ? Object.fromEntries(steps) : undefined,
    };
  });
}
