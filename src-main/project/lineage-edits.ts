// Edits of a culture. A found object is no part of the content until an edit changes it: each edit is made on content
// that has them all, pinned to where they were found, and those that it leaves alone are then taken out again.
import type { Lineage, Track } from '../culture/lineage';
import { InputError } from '../input-error';
import { withBackground, withObjectMarks, withoutObject, withoutPaint } from '../marks/change';
import { framesOf, locates, marksOfObject, type ObjectMarks, type Pin, type Prompt } from '../marks/marks';
import { union, type Stencil } from '../marks/stencil';
import { withMarks, withObjects, type Content } from './content';
import { deleteObject, requireObject } from './edits';
import { requireUnlocked, split, type ShownTracks } from './track-edits';

/** One for each frame that shows the track. */
function pinsAlong({ first, last, path }: Track): Pin[] {
  return framesOf({ first, last })
    .map((frame, i) => ({ frame, x: Math.round(path[2 * i]), y: Math.round(path[2 * i + 1]) }))
    .filter(({ x }) => !Number.isNaN(x));
}

export function withFound(content: Content, { tracks }: Lineage): Content {
  const objects = new Map(content.marks.objects.map((object) => [object.id, object]));
  for (const track of tracks) {
    const object = marksOfObject(content.marks, track.id);
    if (object.pins || [...object.prompts.values()].some(locates)) continue;
    const pins = pinsAlong(track);
    objects.set(track.id, { ...object, pins: [pins[pins.length >> 1]] });
  }
  const marks = { ...content.marks, objects: [...objects.values()].sort((a, b) => a.id - b.id) };
  return { ...content, marks, objects: withObjects(content.objects, objects.keys()) };
}

/** `edited` was made of `full`, which is `content` with its found objects. */
export function withoutUntouched(content: Content, full: Content, edited: Content): Content {
  if (edited === full) return content;
  const [had, offered] = [new Set(content.objects), new Set(full.objects)];
  const [hadMarks, offeredMarks] = [new Set(content.marks.objects), new Set(full.marks.objects)];
  const touched = new Set([
    ...edited.checks.map(({ id }) => id),
    ...edited.objects.filter((object) => !offered.has(object)).map(({ id }) => id),
    ...edited.marks.objects
      .filter((object) => !offeredMarks.has(object))
      .flatMap(({ id, parent }) => [id, parent]),
  ]);
  const objects = edited.marks.objects.flatMap((object) => {
    if (touched.has(object.id) || hadMarks.has(object)) return object;
    const before = marksOfObject(content.marks, object.id);
    return hadMarks.has(before) ? before : [];
  });
  const isSame =
    edited.marks.background === content.marks.background &&
    objects.length === hadMarks.size &&
    objects.every((object) => hadMarks.has(object));
  return {
    ...edited,
    objects: edited.objects.filter((object) => touched.has(object.id) || had.has(object)),
    marks: isSame ? content.marks : { ...edited.marks, objects },
  };
}

const amended = (content: Content, id: number, change: Partial<ObjectMarks>): Content =>
  withMarks(content, withObjectMarks(content.marks, { ...marksOfObject(content.marks, id), ...change }));

/** Those that were said to descend from one object descend from another, or from whom the linker says. */
function reparented(content: Content, from: number, to?: number): Content {
  const children = content.marks.objects.filter(({ parent }) => parent === from);
  return children.reduce(
    (next, { id }) => amended(next, id, { parent: id === to ? undefined : to }),
    content,
  );
}

function trackIn(content: Content, { tracks }: Lineage, id: number): Track {
  const { name } = requireObject(content, id);
  const track = tracks.find((own) => own.id === id);
  if (!track) throw new InputError(`${name} has no track yet. Let a run finish first.`);
  return track;
}

/** Deletes an object. With its mask on some frame, that becomes background, which teaches the finder and drops the track. */
export function removeFound(content: Content, id: number, seen?: { frame: number; mask: Stencil }): Content {
  const rest = reparented(deleteObject(content, id), id);
  if (!seen) return rest;
  const { frame, mask } = seen;
  const marks = withoutPaint(rest.marks, frame, mask);
  return withMarks(rest, withBackground(marks, frame, union(marks.background.get(frame), mask)));
}

/** As `split`. The new half is no example for the finder, and takes over the daughters. */
export async function splitFound(
  content: Content,
  id: number,
  added: number,
  frame: number,
  tracks: ShownTracks,
): Promise<Content> {
  const { pins = [] } = marksOfObject(content.marks, id);
  const next = reparented(await split(content, id, added, frame, tracks), id, added);
  const { pins: had, parent } = marksOfObject(content.marks, id);
  const before = amended(next, id, {
    ...(had && { pins: pins.filter((pin) => pin.frame < frame) }),
    ...(parent !== undefined && { parent }),
  });
  return amended(before, added, { pins: pins.filter((pin) => pin.frame >= frame) });
}

/** After a swap from a frame on, each object has the other's pins from there. */
export function withPinsSwapped(content: Content, ids: readonly [number, number], frame: number): Content {
  const pins = ids.map((id) => marksOfObject(content.marks, id).pins);
  return ids.reduce((next, id, i) => {
    const [own = [], theirs = []] = [pins[i], pins[1 - i]];
    const swapped = [
      ...own.filter((pin) => pin.frame < frame),
      ...theirs.filter((pin) => pin.frame >= frame),
    ];
    return pins[i] || swapped.length > 0 ? amended(next, id, { pins: swapped }) : next;
  }, content);
}

/** `id` takes over every cell of `other`. On a frame that has both, they become one. */
export function mergeFound(content: Content, lineage: Lineage, id: number, other: number): Content {
  if (id === other) throw new InputError('Choose two different objects.');
  const [track, theirTrack] = [id, other].map((one) => trackIn(content, lineage, one));
  const [own, theirs] = [id, other].map((one) => requireUnlocked(content, one, theirTrack));
  const prompts = new Map(own.prompts);
  for (const [frame, prompt] of [...theirs.prompts].filter(([, one]) => locates(one))) {
    const { mask, paint } = prompts.get(frame) ?? {};
    const both: Prompt = {
      ...prompt,
      ...(mask?.area && { mask: union(mask, prompt.mask) }),
      ...(paint && { paint: union(paint, prompt.paint) }),
    };
    prompts.set(frame, both);
  }
  const shared = pinsAlong(track).filter(
    ({ frame }) => frame >= theirTrack.first - 1 && frame <= theirTrack.last + 1,
  );
  const pins = [...(own.pins ?? []), ...shared, ...pinsAlong(theirTrack)];
  const { parent } = theirTrack.first < track.first ? theirs : own;
  const rest = {
    ...content,
    objects: content.objects.filter((object) => object.id !== other),
    marks: withoutObject(content.marks, other),
  };
  return reparented(amended(rest, id, { prompts, pins, span: undefined, parent }), other, id);
}

/**
 * Says who an object's mother is: 0 for nobody, or null for whom the linker takes. A mother who lives on has missed
 * her division, so from there her track becomes the other daughter, `added`.
 */
export async function setParent(
  content: Content,
  lineage: Lineage,
  { id, parent, added }: { id: number; parent: number | null; added: number },
  tracks: ShownTracks,
): Promise<Content> {
  const { first } = trackIn(content, lineage, id);
  const next = amended(content, id, { parent: parent ?? undefined });
  if (!parent) return next;
  const mother = trackIn(content, lineage, parent);
  const names = [parent, id].map((one) => requireObject(content, one).name);
  if (mother.first >= first)
    throw new InputError(`${names[0]} does not start before ${names[1]}, so it cannot be its parent.`);
  if (mother.last < first) return next;
  const divided = await splitFound(content, parent, added, first, tracks);
  return amended(amended(divided, added, { parent }), id, { parent });
}
