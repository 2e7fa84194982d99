// "Looks right": what the user has seen and let pass. A check changes no result.
import { z } from 'zod';
import { enclosingBox, type Size } from '../geometry';
import { liesWithin } from '../marks/check';
import { marksOfObject } from '../marks/marks';
import { runsAsText, runsInText } from '../marks/run-text';
import { stencilOfRuns, unpack, type Stencil } from '../marks/stencil';
import type { Content } from './content';
import { objectIdSchema } from './schemas';
import { Contradiction, namedFrameSchema } from './stored-marks';

/** One object on one frame, as it was when it looked right. */
export interface Check {
  readonly frame: number;
  readonly id: number;
  /** Empty where it was right that the object was not found. */
  readonly mask: Stencil;
  readonly doubt: number;
  /** How many frames on each side were in the same stretch of doubt, and pass with it. */
  readonly before: number;
  readonly after: number;
}

/** A mask has really changed once this share of it differs by more than a pixel at the outline. */
const REAL_CHANGE = 0.08;

/** 1 - IoU of two masks; 0 where they differ too little for anyone to look again. */
export function changeBetween(a: Stencil, b: Stencil): number {
  if (a.hash === b.hash) return 0;
  if (a.area === 0 || b.area === 0) return 1;
  const { x, y, width, height } = enclosingBox(a.box, b.box);
  const box = { x: x - 1, y: y - 1, width: width + 2, height: height + 2 };
  const planes = [unpack(a, box), unpack(b, box)];
  const around = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => row * box.width + column));
  let [differing, far] = [0, 0];
  planes[0].forEach((inA, i) => {
    if (inA === planes[1][i]) return;
    differing++;
    if (!around.some((step) => planes[inA][i + step])) far++;
  });
  const union = (a.area + b.area + differing) / 2;
  return far >= REAL_CHANGE * union ? differing / union : 0;
}

/** Each takes the place of any earlier check of its object on its frame. */
export function withChecks(content: Content, added: readonly Check[]): Content {
  const keyOf = ({ frame, id }: Check): string => `${frame} ${id}`;
  const byKey = new Map([...content.checks, ...added].map((check) => [keyOf(check), check]));
  return { ...content, checks: [...byKey.values()].sort((a, b) => a.frame - b.frame || a.id - b.id) };
}

/** After an edit: without the checks of objects that are gone, or that were marked on the very frame. */
export function withChecksThatRemain(before: Content, after: Content): Content {
  if (after.checks.length === 0 || (after.marks === before.marks && after.objects === before.objects))
    return after;
  const ids = new Set(after.objects.map(({ id }) => id));
  const promptIn = ({ marks }: Content, { id, frame }: Check): unknown =>
    marksOfObject(marks, id).prompts.get(frame);
  const checks = after.checks.filter(
    (check) => ids.has(check.id) && promptIn(before, check) === promptIn(after, check),
  );
  return checks.length === after.checks.length ? after : { ...after, checks };
}

const count = z.int().min(0);
export const storedCheckSchema = namedFrameSchema.extend({
  id: objectIdSchema,
  mask: z.object({ box: z.tuple([count, count, count, count]), runs: z.string() }),
  doubt: z.number(),
  before: count,
  after: count,
});
type StoredCheck = z.infer<typeof storedCheckSchema>;

/** Every autosave writes them all. */
const texts = new WeakMap<Stencil, string>();

export function storeCheck({ frame, mask, ...rest }: Check, name: string): StoredCheck {
  const { x, y, width, height } = mask.box;
  if (!texts.has(mask)) texts.set(mask, runsAsText(mask.runs));
  return { frame, name, ...rest, mask: { box: [x, y, width, height], runs: texts.get(mask)! } };
}

export function restoreCheck({ frame, id, mask, doubt, before, after }: StoredCheck, size: Size): Check {
  const [[x, y, width, height], runs] = [mask.box, runsInText(mask.runs)];
  const box = { x, y, width, height };
  if (!runs || !liesWithin(box, size) || runs.reduce((sum, run) => sum + run, 0) > width * height)
    throw new Contradiction(`a checked mask of frame ${frame} does not fit the frame`);
  return { frame, id, mask: stencilOfRuns(box, runs), doubt, before, after };
}
