// Each function gives new marks, or the very same marks if it changes nothing. What is empty is left out, so
// marks that say the same are equal.
import { isDeepStrictEqual } from 'node:util';
import {
  framesOf,
  inSpan,
  marksOfObject,
  type ClipMarks,
  type FrameSpan,
  type ObjectMarks,
  type Prompt,
} from './marks';
import { contains, EMPTY_STENCIL, subtract, type Stencil } from './stencil';

export function withObjectMarks(marks: ClipMarks, { span, ...rest }: ObjectMarks): ClipMarks {
  const object = { ...rest, ...(span && { span }) };
  if (isDeepStrictEqual(object, marksOfObject(marks, object.id))) return marks;
  const others = marks.objects.filter(({ id }) => id !== object.id);
  const isEmpty =
    !span &&
    !object.pins &&
    object.parent === undefined &&
    object.prompts.size === 0 &&
    object.locks.size === 0;
  return { ...marks, objects: isEmpty ? others : [...others, object].sort((a, b) => a.id - b.id) };
}

function tidied({
  paint,
  exclude,
  box,
  level,
  mask,
  omitted,
  order = [],
  role,
  added,
  removed,
}: Prompt): Prompt | undefined {
  const standing = order.filter((pixel) =>
    [paint, exclude, mask].some((stencil) => contains(stencil, pixel)),
  );
  const prompt = {
    ...(paint?.area && { paint }),
    ...(exclude?.area && { exclude }),
    ...(box && { box }),
    ...(level && paint?.area && { level }),
    ...(mask && { mask }),
    ...(omitted && mask?.area === 0 && { omitted }),
    ...(role && (paint?.area || mask?.area) && { role }),
    ...(added?.area && { added }),
    ...(removed?.area && { removed }),
    ...(standing.length > 0 && { order: standing }),
  };
  return Object.keys(prompt).length > 0 ? prompt : undefined;
}

/** Replaces an object's prompts on these frames. */
export function withPrompts(
  marks: ClipMarks,
  id: number,
  changes: Iterable<readonly [number, Prompt]>,
): ClipMarks {
  const object = marksOfObject(marks, id);
  const prompts = new Map(object.prompts);
  for (const [frame, given] of changes) {
    const prompt = tidied(given);
    if (!prompt) prompts.delete(frame);
    else if (!isDeepStrictEqual(prompt, prompts.get(frame))) prompts.set(frame, prompt);
  }
  return withObjectMarks(marks, { ...object, prompts });
}

/** Replaces the fields of a prompt that `change` gives. */
export function amendPrompt(
  marks: ClipMarks,
  id: number,
  frame: number,
  change: (prompt: Prompt) => Prompt,
): ClipMarks {
  const prompt = marksOfObject(marks, id).prompts.get(frame) ?? {};
  const changed = change(prompt);
  const isSame = Object.entries(changed).every(([name, value]) => value === prompt[name as keyof Prompt]);
  return isSame ? marks : withPrompts(marks, id, [[frame, { ...prompt, ...changed }]]);
}

/** Likewise for every object that has a prompt on the frame. */
export function amendPrompts(
  marks: ClipMarks,
  frame: number,
  change: (prompt: Prompt, object: ObjectMarks) => Prompt,
): ClipMarks {
  return marks.objects
    .filter(({ prompts }) => prompts.has(frame))
    .reduce((next, object) => amendPrompt(next, object.id, frame, (prompt) => change(prompt, object)), marks);
}

export function withBackground(marks: ClipMarks, frame: number, paint?: Stencil): ClipMarks {
  const kept = paint?.area ? paint : undefined;
  if (kept?.hash === marks.background.get(frame)?.hash) return marks;
  const background = new Map(marks.background);
  if (kept) background.set(frame, kept);
  else background.delete(frame);
  return { ...marks, background };
}

/** Takes these pixels out of every object's paint and the background's, as a pixel has one paint at most. */
export function withoutPaint(marks: ClipMarks, frame: number, pixels: Stencil): ClipMarks {
  const rest = amendPrompts(marks, frame, ({ paint }) => ({ paint: subtract(paint, pixels) }));
  return withBackground(rest, frame, subtract(marks.background.get(frame), pixels));
}

/** A span over all `count` frames is none. */
export function withSpan(marks: ClipMarks, id: number, span: FrameSpan | null, count: number): ClipMarks {
  const limits = span && (span.first > 0 || span.last < count - 1);
  return withObjectMarks(marks, {
    ...marksOfObject(marks, id),
    span: limits ? { first: span.first, last: span.last } : undefined,
  });
}

export function withoutObject(marks: ClipMarks, id: number): ClipMarks {
  return withObjectMarks(marks, { id, prompts: new Map(), locks: new Map() });
}

/** Gives an object the span that holds all these parts, and marks it absent between them. With none, it goes. */
export function withSpans(
  marks: ClipMarks,
  id: number,
  given: readonly FrameSpan[],
  count: number,
): ClipMarks {
  const parts = given.filter(({ first, last }) => first <= last);
  if (parts.length === 0) return withoutObject(marks, id);
  const span = {
    first: Math.min(...parts.map(({ first }) => first)),
    last: Math.max(...parts.map(({ last }) => last)),
  };
  const gap = framesOf(span).filter((frame) => !parts.some((part) => inSpan({ span: part }, frame)));
  return withPrompts(
    withSpan(marks, id, span, count),
    id,
    gap.map((frame) => [frame, { mask: EMPTY_STENCIL }]),
  );
}
