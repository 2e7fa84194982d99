// The marks as the interface draws them: on a frame, and along the timeline.
import { createHash } from 'node:crypto';
import { enclosingBox, NO_BOX, type Size } from '../geometry';
import { hashOfPrompt, markedFrames, marksOfObject } from '../marks/marks';
import type { ClipMarks, FrameSpan, ObjectMarks, Prompt } from '../marks/marks';
import { unpack } from '../marks/stencil';
import { planesOfFrame } from '../marks/to-planes';
import type { Content } from '../project/content';
import type { Lane, MarkedFrame, SessionState, ShownMarks } from './contract';

export function shownMarks(marks: ClipMarks, frame: number, size: Size, cropped = false): ShownMarks {
  const prompts = marks.objects.map(({ id, prompts }) => ({ id, ...prompts.get(frame) }));
  const boxes = prompts.flatMap(({ id, box }) => (box ? { id, box } : []));
  const excluded = prompts.flatMap(({ id, exclude }) =>
    exclude ? { id, box: exclude.box, pixels: unpack(exclude) } : [],
  );
  const strokesBox = [marks.background.get(frame), ...prompts.map(({ paint }) => paint)]
    .map((stencil) => stencil?.box ?? NO_BOX)
    .reduce(enclosingBox);
  return {
    ...planesOfFrame(marks, frame, size, cropped ? strokesBox : size),
    ...(cropped && { strokesBox }),
    ...(boxes.length > 0 && { boxes }),
    ...(excluded.length > 0 && { excluded }),
  };
}

/** The state is read many times a second, and the marks in it change seldom. */
function weaklyMemoised<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => known.get(key) ?? known.set(key, make(key)).get(key)!;
}

function rangesOf(frames: Iterable<number>): FrameSpan[] {
  const ranges: { first: number; last: number }[] = [];
  for (const frame of [...frames].sort((a, b) => a - b)) {
    if (ranges.at(-1)?.last === frame - 1) ranges.at(-1)!.last = frame;
    else ranges.push({ first: frame, last: frame });
  }
  return ranges;
}

const isAbsence = ({ mask, paint, box }: Prompt): boolean => mask?.area === 0 && !paint && !box;

function keyOf(frame: number, { mask, box, paint, exclude, added, removed }: Prompt): Lane['keys'][number] {
  const hasHeldEdit = Boolean(added?.area || removed?.area);
  const kind = mask ? 'mask' : box ? 'box' : hasHeldEdit && !paint && !exclude ? 'held' : 'paint';
  return { frame, kind, ...(hasHeldEdit && { hasHeldEdit }) };
}

const laneOf = weaklyMemoised(({ id, prompts, locks, span }: ObjectMarks): Lane => {
  const marked = [...prompts].sort(([a], [b]) => a - b);
  return {
    id,
    keys: marked.filter(([, prompt]) => !isAbsence(prompt)).map(([frame, prompt]) => keyOf(frame, prompt)),
    absent: rangesOf(marked.filter(([, prompt]) => isAbsence(prompt)).map(([frame]) => frame)),
    locks: rangesOf(locks.keys()),
    span: span ?? null,
  };
});

const markedOf = weaklyMemoised((marks: ClipMarks): MarkedFrame[] =>
  markedFrames(marks).map((frame) => {
    const own = marks.objects.filter(({ prompts }) => prompts.has(frame));
    const names = own.map(({ id, prompts }) => `${id} ${hashOfPrompt(prompts.get(frame))}`);
    const hash = createHash('sha256').update([marks.background.get(frame)?.hash, ...names].join());
    const hasMask = own.some(({ prompts }) => prompts.get(frame)!.mask);
    return { frame, hasMask, revision: hash.digest().readUIntBE(0, 6) };
  }),
);

export const outlineOf = weaklyMemoised(
  ({ marks, objects }: Content): Pick<SessionState, 'marked' | 'lanes'> => ({
    marked: markedOf(marks),
    lanes: objects.map(({ id }) => laneOf(marksOfObject(marks, id))),
  }),
);
