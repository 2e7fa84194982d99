// Marks as a project file of version 2 holds them: frame by frame, in JSON.
import { z } from 'zod';
import type { Box, Size } from '../geometry';
import { liesWithin } from '../marks/check';
import type { ClipMarks, FrameSpan, Lock, Prompt } from '../marks/marks';
import { stencilOfRuns, type Stencil } from '../marks/stencil';
import { isIntact, withHash } from '../segment/locks';
import { frameIndexSchema, objectIdSchema } from './schemas';

const count = z.int().min(0);
const boxSchema = z.tuple([count, count, count, count]);
const stencilSchema = z.object({ box: boxSchema, runs: z.array(count) });
const interval = z.tuple([z.number(), z.number()]).readonly();

const lockSchema = z.object({
  mask: stencilSchema,
  box: boxSchema,
  areaLower: z.number(),
  areaUpper: z.number(),
  centroidBand: z.object({ x: interval, y: interval }).optional(),
  doubt: z.number(),
  planes: z.string(),
});

/** A frame's position, and the name by which it is found if frames come or go. */
export const namedFrameSchema = z.object({ frame: frameIndexSchema, name: z.string() });

export const storedFrameSchema = namedFrameSchema.extend({
  background: stencilSchema.optional(),
  objects: z.array(
    z.object({
      id: objectIdSchema,
      paint: stencilSchema.optional(),
      exclude: stencilSchema.optional(),
      box: boxSchema.optional(),
      mask: stencilSchema.optional(),
      omitted: z.literal(true).optional(),
      order: z
        .array(z.object({ x: count, y: count, turn: count }))
        .readonly()
        .optional(),
      lock: lockSchema.optional(),
    }),
  ),
});
export type StoredFrame = z.infer<typeof storedFrameSchema>;
type StoredBox = z.infer<typeof boxSchema>;
type StoredStencil = z.infer<typeof stencilSchema>;

/** Something in a project file that its schema lets through, but that cannot be. */
export class Contradiction extends Error {}

const storeBox = ({ x, y, width, height }: Box): StoredBox => [x, y, width, height];
const storeStencil = ({ box, runs }: Stencil): StoredStencil => ({ box: storeBox(box), runs: [...runs] });

function storeLock({
  mask,
  box,
  areaLower,
  areaUpper,
  centroidBand,
  doubt,
  planes,
}: Lock): z.infer<typeof lockSchema> {
  const text = Buffer.from(planes).toString('base64');
  return {
    mask: storeStencil(mask),
    box: storeBox(box),
    areaLower,
    areaUpper,
    centroidBand,
    doubt,
    planes: text,
  };
}

export function storeMarks(
  { objects, background }: ClipMarks,
  nameOf: (frame: number) => string,
): StoredFrame[] {
  const frames = new Map<number, StoredFrame>();
  const entryOf = (frame: number): StoredFrame => {
    const paint = background.get(frame);
    if (!frames.has(frame))
      frames.set(frame, {
        frame,
        name: nameOf(frame),
        background: paint && storeStencil(paint),
        objects: [],
      });
    return frames.get(frame)!;
  };
  for (const frame of background.keys()) entryOf(frame);
  for (const { id, prompts, locks } of objects) {
    for (const frame of new Set([...prompts.keys(), ...locks.keys()])) {
      const [{ paint, exclude, box, mask, omitted, order } = {}, lock] = [
        prompts.get(frame),
        locks.get(frame),
      ];
      entryOf(frame).objects.push({
        id,
        paint: paint && storeStencil(paint),
        exclude: exclude && storeStencil(exclude),
        box: box && storeBox(box),
        mask: mask && storeStencil(mask),
        omitted,
        order,
        lock: lock && storeLock(lock),
      });
    }
  }
  return [...frames.values()].sort((a, b) => a.frame - b.frame);
}

function restoreFrame(
  { frame, background, objects }: StoredFrame,
  size: Size,
): { background?: Stencil; objects: { id: number; prompt: Prompt; lock?: Lock }[] } {
  const misfit = (): Error => new Contradiction(`the marks of frame ${frame} do not fit the frame`);
  const boxOf = ([x, y, width, height]: StoredBox): Box => {
    if (!liesWithin({ x, y, width, height }, size)) throw misfit();
    return { x, y, width, height };
  };
  const stencilOf = ({ box: stored, runs }: StoredStencil): Stencil => {
    const box = boxOf(stored);
    if (runs.length % 2 || runs.reduce((sum, run) => sum + run, 0) > box.width * box.height) throw misfit();
    return stencilOfRuns(box, runs);
  };
  const lockOf = (stored: z.infer<typeof lockSchema>): Lock => {
    const planes = new Uint8Array(Buffer.from(stored.planes, 'base64'));
    const lock = withHash({ ...stored, mask: stencilOf(stored.mask), box: boxOf(stored.box), planes });
    if (!isIntact(lock)) throw new Contradiction(`a locked result of frame ${frame} cannot be unpacked`);
    return lock;
  };
  if (new Set(objects.map(({ id }) => id)).size < objects.length)
    throw new Contradiction(`frame ${frame} marks an object twice`);
  if (objects.some(({ box }) => box && box[2] * box[3] === 0)) throw misfit();
  return {
    background: background && stencilOf(background),
    objects: objects.map(({ id, paint, exclude, box, mask, omitted, order, lock }) => ({
      id,
      prompt: {
        ...(paint && { paint: stencilOf(paint) }),
        ...(exclude && { exclude: stencilOf(exclude) }),
        ...(box && { box: boxOf(box) }),
        ...(mask && { mask: stencilOf(mask) }),
        ...(omitted && { omitted }),
        ...(order && { order }),
      },
      lock: lock && lockOf(lock),
    })),
  };
}

export function restoreMarks(
  stored: readonly StoredFrame[],
  spans: ReadonlyMap<number, FrameSpan>,
  size: Size,
): ClipMarks {
  const background = new Map<number, Stencil>();
  const objects = new Map<number, { id: number; prompts: Map<number, Prompt>; locks: Map<number, Lock> }>();
  const objectOf = (id: number): { prompts: Map<number, Prompt>; locks: Map<number, Lock> } => {
    const span = spans.get(id);
    if (!objects.has(id))
      objects.set(id, { id, prompts: new Map(), locks: new Map(), ...(span && { span }) });
    return objects.get(id)!;
  };
  for (const id of spans.keys()) objectOf(id);
  for (const entry of stored) {
    const restored = restoreFrame(entry, size);
    if (restored.background?.area) background.set(entry.frame, restored.background);
    for (const { id, prompt, lock } of restored.objects) {
      if (Object.keys(prompt).length > 0) objectOf(id).prompts.set(entry.frame, prompt);
      if (lock) objectOf(id).locks.set(entry.frame, lock);
    }
  }
  return { objects: [...objects.values()].sort((a, b) => a.id - b.id), background };
}
