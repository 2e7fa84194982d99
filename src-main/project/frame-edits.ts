// Edits of one frame's marks. Each gives new content, or the very same if it changes nothing.
import type { Box, Size } from '../geometry';
import { InputError } from '../input-error';
import { anchorsOf, isMadeByHand } from '../marks/anchors';
import { amendPrompt, amendPrompts, withBackground, withoutPaint, withPrompts } from '../marks/change';
import {
  inSpan,
  marksOfObject,
  type ClipMarks,
  type Level,
  type ObjectMarks,
  type Prompt,
} from '../marks/marks';
import {
  contains,
  intersection,
  intersects,
  middlePixel,
  stencilOf,
  subtract,
  union,
  type Stencil,
} from '../marks/stencil';
import { usesColourKey } from '../segment/settings';
import { withMarks, type Content } from './content';
import { requireObject } from './edits';
import { rasterise } from './rasterise';
import type { Drawing } from './schemas';

/** By id, the mask that the user sees of each object that has a result on a frame. */
export type ShownMasks = ReadonlyMap<number, Stencil>;

export function stencilOfDrawing(shape: Drawing, size: Size): Stencil {
  const spans: [number, number][] = [];
  let [top, bottom] = [size.height, 0];
  rasterise(shape, size, (start, end) => {
    spans.push([start, end]);
    const row = Math.floor(start / size.width);
    [top, bottom] = [Math.min(top, row), Math.max(bottom, row + 1)];
  });
  const rows = { x: 0, y: top, width: size.width, height: Math.max(0, bottom - top) };
  const plane = new Uint8Array(rows.width * rows.height);
  for (const [start, end] of spans) plane.fill(1, start - top * size.width, end - top * size.width);
  return stencilOf(plane, rows);
}

const isOpen = (object: ObjectMarks, frame: number): boolean =>
  inSpan(object, frame) && !object.locks.has(frame);

function lockedError(content: Content, id: number): InputError {
  return new InputError(
    `${requireObject(content, id).name} is locked on this frame. Unlock it to change it.`,
  );
}

/** Throws where a mark for the object could have no effect. */
function requireOpen(content: Content, id: number, frame: number): void {
  const { name } = requireObject(content, id);
  const object = marksOfObject(content.marks, id);
  if (object.locks.has(frame)) throw lockedError(content, id);
  if (!inSpan(object, frame)) {
    const [side, end] = frame < object.span!.first ? ['starts after', 'start'] : ['ends before', 'end'];
    throw new InputError(`${name} ${side} this frame. Move its ${end} to mark it here.`);
  }
}

const nextTurn = ({ prompts }: ObjectMarks): number =>
  1 + Math.max(0, ...[...prompts.values()].flatMap(({ order = [] }) => order.map(({ turn }) => turn)));

/** An object's gestures on a frame, with one more that changes these pixels and replaces any among them. */
function orderWith(object: ObjectMarks, frame: number, changed: Stencil): Prompt['order'] {
  const earlier = object.prompts.get(frame)?.order?.filter((pixel) => !contains(changed, pixel)) ?? [];
  return [...earlier, { ...middlePixel(changed), turn: nextTurn(object) }];
}

export function paint(content: Content, frame: number, pixels: Stencil, ink: number | 'background'): Content {
  const { marks } = content;
  if (ink === 'background') {
    const added = subtract(pixels, marks.background.get(frame));
    const next = withBackground(
      amendPrompts(withoutPaint(marks, frame, added), frame, (own) => ({
        added: subtract(own.added, pixels),
      })),
      frame,
      union(marks.background.get(frame), added),
    );
    return withMarks(content, next);
  }
  requireOpen(content, ink, frame);
  const added = subtract(pixels, marksOfObject(marks, ink).prompts.get(frame)?.paint);
  if (added.area === 0) return content;
  const next = amendPrompt(
    withoutPaint(marks, frame, added),
    ink,
    frame,
    ({ paint, exclude, mask, removed }) => ({
      paint: union(paint, added),
      removed: subtract(removed, added),
      exclude: subtract(exclude, added),
      order: orderWith(marksOfObject(marks, ink), frame, added),
      // Painting an object takes back that it is absent.
      mask: mask?.area ? mask : undefined,
    }),
  );
  return withMarks(content, next);
}

function excluded(marks: ClipMarks, frame: number, pixels: Stencil, id: number): ClipMarks {
  const object = marksOfObject(marks, id);
  const added = subtract(pixels, object.prompts.get(frame)?.exclude);
  if (added.area === 0) return marks;
  return amendPrompt(marks, id, frame, ({ paint, exclude, added: held }) => ({
    added: subtract(held, pixels),
    paint: subtract(paint, pixels),
    exclude: union(exclude, pixels),
    order: orderWith(object, frame, added),
  }));
}

export function exclude(content: Content, frame: number, pixels: Stencil, id: number): Content {
  requireOpen(content, id, frame);
  return withMarks(content, excluded(content.marks, frame, pixels, id));
}

/** The box must lie in the frame. It starts the object afresh there, so any key mask or level goes. */
export function setBox(content: Content, frame: number, id: number, box: Box | null): Content {
  if (box) requireOpen(content, id, frame);
  const { marks } = content;
  const object = marksOfObject(marks, id);
  // A box needs no first key, so that one would otherwise become a mere correction.
  const first = anchorsOf(object, marks.background).flatMap((at): [number, Prompt][] => {
    const prompt = object.prompts.get(at);
    return box && at !== frame && prompt?.order && !prompt.box ? [[at, { ...prompt, role: 'key' }]] : [];
  });
  const change = box ? { box, mask: undefined, level: undefined, role: undefined } : { box: undefined };
  return withMarks(
    content,
    amendPrompt(withPrompts(marks, id, first), id, frame, () => change),
  );
}

export function setLevel(content: Content, frame: number, id: number, level: Level): Content {
  requireOpen(content, id, frame);
  if (!marksOfObject(content.marks, id).prompts.get(frame)?.paint)
    throw new InputError(`${requireObject(content, id).name} has no click on this frame.`);
  const change = { level: level === 'object' ? undefined : level };
  return withMarks(
    content,
    amendPrompt(content.marks, id, frame, () => change),
  );
}

/** Removes strokes or, where it meets none, pixels of key masks. */
export function eraseMarks(content: Content, frame: number, pixels: Stencil): Content {
  const { marks } = content;
  const unpainted = amendPrompts(
    withoutPaint(marks, frame, pixels),
    frame,
    ({ exclude, added, removed }) => ({
      exclude: subtract(exclude, pixels),
      added: subtract(added, pixels),
      removed: subtract(removed, pixels),
    }),
  );
  if (unpainted !== marks) return withMarks(content, unpainted);
  const cut = amendPrompts(marks, frame, ({ mask }, object) =>
    mask && isOpen(object, frame) ? { mask: subtract(mask, pixels) } : {},
  );
  return withMarks(content, cut);
}

/** Says of the pixels that are in a computed mask that they are not its object. */
export function eraseResult(content: Content, frame: number, pixels: Stencil, shown: ShownMasks): Content {
  const touched = [...shown].filter(([, mask]) => intersects(mask, pixels));
  const open = touched.filter(([id]) => isOpen(marksOfObject(content.marks, id), frame));
  if (touched.length > 0 && open.length === 0) throw lockedError(content, touched[0][0]);
  const next = open.reduce(
    (marks, [id, mask]) => excluded(marks, frame, intersection(mask, pixels), id),
    content.marks,
  );
  return withMarks(content, next);
}

/**
 * Gives each object that is open on the frame its mask in place of all its marks there, and nothing contradicts it.
 * What was a key stays one.
 */
export function withKeyMasks(
  marks: ClipMarks,
  frame: number,
  masks: ShownMasks,
  role?: Prompt['role'],
): ClipMarks {
  return [...masks].reduce((next, [id, mask]) => {
    if (!isOpen(marksOfObject(next, id), frame)) return next;
    const cleared = amendPrompts(withoutPaint(next, frame, mask), frame, (other) => ({
      mask: other.mask && subtract(other.mask, mask),
      added: subtract(other.added, mask),
    }));
    // A mask keeps the turn of the marks that it replaces, so the engine settles the frames in the same order.
    const object = marksOfObject(next, id);
    const turn = Math.min(
      nextTurn(object),
      ...(object.prompts.get(frame)?.order ?? []).map((gesture) => gesture.turn),
    );
    const old = marksOfObject(marks, id).prompts.get(frame) ?? {};
    if (mask.area === 0 || (old.mask?.area && !isMadeByHand(old)))
      return withPrompts(cleared, id, [[frame, { mask }]]);
    const kept = old.box || old.role === 'key' ? 'key' : role === 'label' && old.mask?.area ? old.role : role;
    return withPrompts(cleared, id, [[frame, { mask, order: [{ ...middlePixel(mask), turn }], role: kept }]]);
  }, marks);
}

/** Changes exactly these pixels of the shown masks. An object that loses some keeps the rest, as its whole mask. */
export function editMask(
  content: Content,
  frame: number,
  pixels: Stencil,
  id: number,
  change: 'add' | 'remove',
  shown: ShownMasks,
  isHeld = false,
): Content {
  requireOpen(content, id, frame);
  if (usesColourKey(content.settings)) {
    throw new InputError(
      'With the colour key, marks are labels like any other, so a mask cannot be edited pixel by pixel.',
    );
  }
  const own = shown.get(id);
  const free = content.marks.objects.reduce(
    (rest, { locks }) => subtract(rest, locks.get(frame)?.mask),
    pixels,
  );
  const mask = change === 'add' ? union(own, free) : subtract(own, pixels);
  if (mask.area === (own?.area ?? 0)) return content;
  const masks = new Map([[id, mask]]);
  for (const [other, theirs] of change === 'add' ? shown : [])
    if (other !== id && intersects(theirs, free)) masks.set(other, subtract(theirs, free));
  if (!isHeld) return withMarks(content, withKeyMasks(content.marks, frame, masks, 'label'));
  if (!own)
    throw new InputError(
      `${requireObject(content, id).name} has no mask yet to edit on this frame alone. Mark it first.`,
    );
  return withMarks(content, withHeldEdits(content.marks, frame, masks, shown));
}

/** Keeps only the pixels in which the masks differ from those shown. They are laid over this frame's result. */
function withHeldEdits(marks: ClipMarks, frame: number, masks: ShownMasks, shown: ShownMasks): ClipMarks {
  return [...masks].reduce((next, [id, mask]) => {
    const [gained, lost] = [subtract(mask, shown.get(id)), subtract(shown.get(id), mask)];
    return amendPrompt(next, id, frame, ({ added, removed }) => ({
      added: union(subtract(added, lost), gained),
      removed: union(subtract(removed, gained), lost),
    }));
  }, marks);
}

/** Starts the object's tracks afresh from its shown mask, for an error that lasts longer than a correction reaches. */
export function makeKey(content: Content, frame: number, id: number, shown: ShownMasks): Content {
  requireOpen(content, id, frame);
  const mask = shown.get(id);
  if (!mask?.area)
    throw new InputError(`${requireObject(content, id).name} has no mask on this frame to track from.`);
  return withMarks(content, withKeyMasks(content.marks, frame, new Map([[id, mask]]), 'key'));
}

/** Makes the shown masks key masks: all of them, or one object's. */
export function accept(content: Content, frame: number, shown: ShownMasks, id?: number): Content {
  if (id !== undefined) requireOpen(content, id, frame);
  const masks = new Map([...shown].filter(([own]) => id === undefined || own === id));
  if (masks.size === 0) throw new InputError('This frame has no result to accept yet.');
  const marks = withKeyMasks(content.marks, frame, masks);
  // Background paint has done its work once every object has its mask.
  return withMarks(content, id === undefined ? withBackground(marks, frame) : marks);
}

/** Removes all of a frame's marks, or one object's. Locks stay. */
export function clearFrame(content: Content, frame: number, id?: number): Content {
  const ids = id === undefined ? content.marks.objects.map((object) => object.id) : [id];
  const marks = ids.reduce((next, own) => withPrompts(next, own, [[frame, {}]]), content.marks);
  return withMarks(content, id === undefined ? withBackground(marks, frame) : marks);
}
