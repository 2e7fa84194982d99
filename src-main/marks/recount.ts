import { markedFrames, type ClipMarks } from './marks';

/** The last frame with a mark or a lock; -1 without any. */
export const lastMarkedFrame = (marks: ClipMarks): number =>
  [...markedFrames(marks), ...marks.objects.flatMap(({ locks }) => [...locks.keys()])].reduce(
    (a, b) => Math.max(a, b),
    -1,
  );

/** The marks of a clip whose length was misjudged. Those past its end go, and a span that ran to the end still does. */
export function recounted({ objects, background }: ClipMarks, before: number, after: number): ClipMarks {
  const within = <T>(byFrame: ReadonlyMap<number, T>): Map<number, T> =>
    new Map([...byFrame].filter(([frame]) => frame < after));
  const placed = (frame: number): number => Math.min(frame, after - 1);
  return {
    background: within(background),
    objects: objects.map(({ prompts, locks, span, pins, ...rest }) => ({
      ...rest,
      ...(pins && { pins: pins.filter(({ frame }) => frame < after) }),
      prompts: within(prompts),
      locks: within(locks),
      ...(span && {
        span: { first: placed(span.first), last: span.last === before - 1 ? after - 1 : placed(span.last) },
      }),
    })),
  };
}
