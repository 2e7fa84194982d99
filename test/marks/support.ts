import { marksFromPlanes } from '../../src-main/marks/from-planes';
import { newContent, withMarks } from '../../src-main/project/content';
import { stencilOfDrawing } from '../../src-main/project/frame-edits';
import { BLUE, disc, scene } from '../segment/support/scene';

export const COUNT = 6;

/** Object 1 moves down the left side, and object 2 up the right. `second` says on which frames that is drawn. */
export const twoDiscs = (second = () => true) =>
  scene(COUNT, (t) => [
    disc(24, 30 + 3 * t, 12),
    ...(second(t) ? [disc(120, 66 - 3 * t, 12, { id: 2, colour: BLUE })] : []),
  ]);

export const keyedAtStart = (made) => withMarks(newContent(), marksFromPlanes(made.keyAt(0), made.clip));

export const dot = (x, y, radius) => ({ kind: 'stroke', points: [{ x, y, radius }] });
export const dab = (made, x, y, radius) => stencilOfDrawing(dot(x, y, radius), made.clip);
export const only = (ids, id) => ids.map((own) => (own === id ? id : 0));
export const isSame = (a, b) => Buffer.from(a).equals(Buffer.from(b));
