// Edits of whole tracks. Each gives new content, or the very same if it changes nothing.
import { InputError } from '../input-error';
import { withObjectMarks, withoutObject, withPrompts, withSpan, withSpans } from '../marks/change';
import { framesOf, inSpan, locates, marksOfObject } from '../marks/marks';
import type { FrameSpan, Lock, ObjectMarks, Prompt } from '../marks/marks';
import { EMPTY_STENCIL, union, type Stencil } from '../marks/stencil';
import { usesColourKey } from '../segment/settings';
import { withMarks, type Content } from './content';
import { addObject, requireObject, updateObject } from './edits';
import { withKeyMasks, type ShownMasks } from './frame-edits';

/** The clip's length, and its results as far as an edit has to keep them. */
export interface ShownTracks {
  readonly count: number;
  masksAt(frame: number): Promise<ShownMasks>;
}

const ABSENT: Prompt = { mask: EMPTY_STENCIL };

const spanOf = ({ span }: ObjectMarks, count: number): FrameSpan => span ?? { first: 0, last: count - 1 };

export function requireUnlocked(content: Content, id: number, frames: FrameSpan): ObjectMarks {
  const { name } = requireObject(content, id);
  const object = marksOfObject(content.marks, id);
  if ([...object.locks.keys()].some((frame) => inSpan({ span: frames }, frame)))
    throw new InputError(`${name} is locked on frames that this would change. Unlock them first.`);
  return object;
}

function requireTracking({ settings }: Content, id: number, other?: number): void {
  if (usesColourKey(settings)) throw new InputError('The colour key finds one object only.');
  if (id === other) throw new InputError('Choose two different objects.');
}

export function setSpan(content: Content, id: number, span: FrameSpan | null, count: number): Content {
  requireObject(content, id);
  return withMarks(content, withSpan(content.marks, id, span, count));
}

export function setAbsent(content: Content, id: number, frames: FrameSpan, absent: boolean): Content {
  const { prompts } = requireUnlocked(content, id, frames);
  const changes = framesOf(frames).map((frame): [number, Prompt] => {
    const prompt = prompts.get(frame) ?? {};
    return [frame, absent ? ABSENT : { ...prompt, mask: prompt.mask?.area ? prompt.mask : undefined }];
  });
  return withMarks(content, withPrompts(content.marks, id, changes));
}

/** A frame that is locked already keeps its lock. */
export function lock(content: Content, id: number, locks: ReadonlyMap<number, Lock>): Content {
  const object = marksOfObject(content.marks, id);
  const next = { ...object, locks: new Map([...locks, ...object.locks]) };
  return withMarks(content, withObjectMarks(content.marks, next));
}

export function unlock(content: Content, id: number, frames: FrameSpan): Content {
  const object = marksOfObject(content.marks, id);
  const locks = new Map([...object.locks].filter(([frame]) => !inSpan({ span: frames }, frame)));
  return withMarks(content, withObjectMarks(content.marks, { ...object, locks }));
}

/**
 * Exchanges two objects' tracks from a frame on. Both get key masks on either side of the change, as the tracker
 * would otherwise carry each id across it as before.
 */
export async function swap(
  content: Content,
  id: number,
  other: number,
  frame: number,
  { count, masksAt }: ShownTracks,
): Promise<Content> {
  requireTracking(content, id, other);
  const pair = [id, other].map((own) => requireUnlocked(content, own, { first: frame, last: count - 1 }));
  let { marks } = content;
  for (const [own, theirs] of [pair, pair.toReversed()]) {
    const prompts = new Map([
      ...[...own.prompts].filter(([at]) => at < frame),
      ...[...theirs.prompts].filter(([at]) => at >= frame),
    ]);
    const [before, after] = [spanOf(own, count), spanOf(theirs, count)];
    const parts = [
      { first: before.first, last: Math.min(before.last, frame - 1) },
      { first: Math.max(after.first, frame), last: after.last },
    ];
    marks = withSpans(withObjectMarks(marks, { ...own, prompts }), own.id, parts, count);
  }
  for (const at of frame > 0 ? [frame - 1, frame] : []) {
    const shown = await masksAt(at);
    const [first, second] = (at < frame ? [id, other] : [other, id]).map(
      (own) => shown.get(own) ?? EMPTY_STENCIL,
    );
    marks = withKeyMasks(
      marks,
      at,
      new Map([
        [id, first],
        [other, second],
      ]),
    );
  }
  return withMarks(content, marks);
}

/** From a frame on, the track becomes that of `added`, a new object of the same class. */
export async function split(
  content: Content,
  id: number,
  added: number,
  frame: number,
  { count, masksAt }: ShownTracks,
): Promise<Content> {
  requireTracking(content, id);
  const object = requireUnlocked(content, id, { first: frame, last: count - 1 });
  const { name, class: kind, finish } = requireObject(content, id);
  const { first, last } = spanOf(object, count);
  if (frame <= first || frame > last)
    throw new InputError(`${name} needs frames of its own both before this one and from it on, to be split.`);
  const halves = [
    { id, span: { first, last: frame - 1 }, edge: frame - 1, locks: object.locks },
    { id: added, span: { first: frame, last }, edge: frame, locks: new Map<number, Lock>() },
  ];
  let { marks } = content;
  for (const { edge, ...half } of halves) {
    const prompts = new Map([...object.prompts].filter(([at]) => at < frame === edge < frame));
    marks = withObjectMarks(marks, { ...half, prompts });
    if ([...prompts.values(), ...half.locks.values()].some(({ mask }) => mask?.area)) continue;
    // Without a whole mask of its own, a half may have rested on the other's marks.
    const mask = (await masksAt(edge)).get(id);
    if (mask?.area) marks = withKeyMasks(marks, edge, new Map([[half.id, mask]]));
    else if (![...prompts.values()].some(locates))
      throw new InputError(`${name} is not found on both sides of this frame, so it cannot be split here.`);
  }
  return withMarks(updateObject(addObject(content, added), added, { class: kind, finish }), marks);
}

/** `id` takes over `other`. Where either was marked and both are seen, their masks together become its key mask. */
export async function merge(
  content: Content,
  id: number,
  other: number,
  { count, masksAt }: ShownTracks,
): Promise<Content> {
  requireTracking(content, id, other);
  const theirs = requireUnlocked(content, other, { first: 0, last: count - 1 });
  const objects = content.objects.filter((object) => object.id !== other);
  const rest = withoutObject(content.marks, other);
  requireObject(content, id);
  if (![...theirs.prompts.values()].some(locates)) return { ...content, objects, marks: rest };

  const own = requireUnlocked(content, id, spanOf(theirs, count));
  const pair = [own, theirs].filter((one) => one.locks.size > 0 || [...one.prompts.values()].some(locates));
  const spans = pair.map((one) => spanOf(one, count));
  // Where one of them starts or ends, the merged object changes its shape.
  const edges = spans.flatMap(({ first, last }) => [
    ...(first > 0 ? [first - 1, first] : []),
    ...(last < count - 1 ? [last, last + 1] : []),
  ]);
  const maskOf = async (one: ObjectMarks, frame: number): Promise<Stencil> => {
    if (!inSpan(one, frame)) return EMPTY_STENCIL;
    const { mask, paint, exclude } = one.prompts.get(frame) ?? {};
    return mask && !paint && !exclude ? mask : ((await masksAt(frame)).get(one.id) ?? EMPTY_STENCIL);
  };
  const prompts = new Map<number, Prompt>();
  for (const frame of new Set([...edges, ...pair.flatMap((one) => [...one.prompts.keys()])])) {
    const there = pair.filter((one) => inSpan(one, frame));
    if (there.length === 1 && !edges.includes(frame)) {
      if (there[0].prompts.has(frame)) prompts.set(frame, there[0].prompts.get(frame)!);
    } else if (there.length > 0) {
      let mask = EMPTY_STENCIL;
      for (const one of there) mask = union(mask, await maskOf(one, frame));
      prompts.set(frame, { mask });
    }
  }
  return {
    ...content,
    objects,
    marks: withSpans(withObjectMarks(rest, { ...own, prompts }), id, spans, count),
  };
}
