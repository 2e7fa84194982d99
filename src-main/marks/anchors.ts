// The marks that start tracks whatever the pictures show. Any others correct what those tracks give.
import { inSpan, locates, type ObjectMarks, type Prompt } from './marks';
import type { Stencil } from './stencil';

/** When a prompt's first gesture was made; Infinity if that is not known. */
export const turnOf = (prompt?: Prompt): number => Math.min(...(prompt?.order ?? []).map(({ turn }) => turn));

/** Whether a prompt's mask was accepted or edited in the app, and so is no surer than the result that it came from. */
export const isMadeByHand = ({ order, role }: Prompt): boolean => Boolean(order || role);

/** The frames whose marks stand on their own, ascending: imported masks and boxes, or else the first; and any made a key. */
export function anchorsOf(object: ObjectMarks, background: ReadonlyMap<number, Stencil>): number[] {
  const prompts = [...object.prompts].filter(([frame, prompt]) => inSpan(object, frame) && locates(prompt));
  // Marks from files have no order, so there the frame with most paint counts as the first.
  const amount = ([frame, { paint }]: [number, Prompt]): number =>
    (paint?.area ?? 0) + (background.get(frame)?.area ?? 0) / 4;
  const [first] = prompts.toSorted(
    (a, b) => turnOf(a[1]) - turnOf(b[1]) || amount(b) - amount(a) || a[0] - b[0],
  );
  const given = prompts.filter(([, prompt]) => (prompt.mask?.area ? !isMadeByHand(prompt) : prompt.box));
  const locked = [...object.locks].filter(([frame, { mask }]) => inSpan(object, frame) && mask.area > 0);
  const anchors = [
    ...(given.length > 0 ? given : first ? [first] : locked),
    ...prompts.filter(([, { role }]) => role === 'key'),
  ];
  return [...new Set(anchors.map(([frame]) => frame))].sort((a, b) => a - b);
}
