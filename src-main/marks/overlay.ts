import { amendPrompts, withBackground, withObjectMarks, withoutPaint, withPrompts } from './change';
import { markedFrames, marksOfObject, type ClipMarks, type Prompt } from './marks';
import { subtract } from './stencil';

/** What stands on the frames of `given` once it has replaced the strokes there, or taken pixels with a mask. */
function makeRoom(base: ClipMarks, given: ClipMarks): ClipMarks {
  const marked = new Set(markedFrames(base));
  let marks = base;
  for (const frame of markedFrames(given).filter((own) => marked.has(own))) {
    const prompts = given.objects.flatMap((object) => object.prompts.get(frame) ?? []);
    if (given.background.has(frame) || prompts.some(({ paint }) => paint)) {
      marks = amendPrompts(marks, frame, () => ({ paint: undefined, exclude: undefined }));
      marks = withBackground(marks, frame, given.background.get(frame));
    }
    for (const { mask } of prompts)
      if (mask) marks = amendPrompts(marks, frame, (old) => ({ mask: old.mask && subtract(old.mask, mask) }));
  }
  return { ...marks, background: new Map([...marks.background, ...given.background]) };
}

/** Lays marks from files over others. Strokes replace a frame's strokes, and a mask those of the objects it covers. */
export function overlay(base: ClipMarks, given: ClipMarks): ClipMarks {
  if (base.objects.length + base.background.size === 0) return given;
  return given.objects.reduce(
    (marks, { id, prompts, span, locks, ...descent }) => {
      const old = marksOfObject(marks, id);
      const merged = [...prompts].map(([frame, prompt]): [number, Prompt] => [
        frame,
        { ...old.prompts.get(frame), ...(prompt.mask && { omitted: undefined }), ...prompt },
      ]);
      const kept = { ...old, ...descent, span: span ?? old.span, locks: new Map([...locks, ...old.locks]) };
      return withPrompts(withObjectMarks(marks, kept), id, merged);
    },
    makeRoom(base, given),
  );
}

/** Like `overlay`, but each mask also replaces its object's other marks on its frame, and the paint under it. */
export function replaceByMasks(base: ClipMarks, given: ClipMarks): ClipMarks {
  let marks = base;
  for (const { id, prompts } of given.objects) {
    marks = withPrompts(
      marks,
      id,
      [...prompts.keys()].map((frame) => [frame, {}]),
    );
    for (const [frame, { mask }] of prompts) if (mask?.area) marks = withoutPaint(marks, frame, mask);
  }
  return overlay(marks, given);
}
