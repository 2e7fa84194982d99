// Marks as a project file holds them: frame by frame, in JSON.
import { z } from 'zod';
import type { Box, Size } from '../geometry';
import { liesWithin } from '../marks/check';
import { MAPS_FILE_NAME, MapsFile } from '../marks/maps-file';
import type { ClipMarks, Lock, ObjectMarks, Prompt } from '../marks/marks';
import { runsAsText, runsInText } from '../marks/run-text';
import { stencilOfRuns, type Stencil } from '../marks/stencil';
import { isIntact, locksOf, withHash, type PackedResult } from '../segment/locks';
import { frameIndexSchema, objectIdSchema } from './schemas';

const count = z.int().min(0);
const boxSchema = z.tuple([count, count, count, count]);
const stencilSchema = z.object({ box: boxSchema, runs: z.union([z.array(count), z.string()]) });
const interval = z.tuple([z.number(), z.number()]).readonly();

const lockSchema = z.object({
  mask: stencilSchema,
  box: boxSchema,
  areaLower: z.number(),
  areaUpper: z.number(),
  centroidBand: z.object({ x: interval, y: interval }).optional(),
  doubt: z.number(),
  turn: count.default(0),
  /** Version 2 has the bytes themselves, in base64. */
  planes: z.union([
    z.string(),
    z.object({ file: z.string().regex(MAPS_FILE_NAME), start: count, length: count }),
  ]),
});

/** The fields of a prompt that are stored just as they are. */
const plainFields = {
  level: z.enum(['part', 'group']).optional(),
  omitted: z.literal(true).optional(),
  role: z.enum(['key', 'label']).optional(),
  order: z
    .array(z.object({ x: count, y: count, turn: count }))
    .readonly()
    .optional(),
};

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
      added: stencilSchema.optional(),
      removed: stencilSchema.optional(),
      ...plainFields,
      lock: lockSchema.optional(),
    }),
  ),
});
export type StoredFrame = z.infer<typeof storedFrameSchema>;
type StoredLock = z.infer<typeof lockSchema>;
type StoredBox = z.infer<typeof boxSchema>;
type StoredStencil = z.infer<typeof stencilSchema>;

/** Something in a project file that its schema lets through, but that cannot be. */
export class Contradiction extends Error {}

const storeBox = ({ x, y, width, height }: Box): StoredBox => [x, y, width, height];
const storeStencil = ({ box, runs }: Stencil): StoredStencil => ({ box: storeBox(box), runs: [...runs] });

/** Every autosave writes every lock's mask, of which there may be thousands. */
const storedLocks = new WeakMap<Lock, StoredLock>();

function storeLock(lock: Lock): StoredLock {
  const { mask, box, areaLower, areaUpper, centroidBand, doubt, turn, planes } = lock;
  const stored = storedLocks.get(lock) ?? {
    mask: { box: storeBox(mask.box), runs: runsAsText(mask.runs) },
    box: storeBox(box),
    areaLower,
    areaUpper,
    centroidBand,
    doubt,
    turn,
    planes: { ...planes, file: planes.file.name },
  };
  storedLocks.set(lock, stored);
  return stored;
}

/** By ascending frame. Each is made when it is asked for, so that a writer can pause in between. */
export function* storeMarks(
  { objects, background }: ClipMarks,
  nameOf: (frame: number) => string,
): Generator<StoredFrame> {
  const frames = new Map([...background.keys()].map((frame): [number, ObjectMarks[]] => [frame, []]));
  for (const object of objects) {
    for (const frame of new Set([...object.prompts.keys(), ...object.locks.keys()])) {
      if (!frames.has(frame)) frames.set(frame, []);
      frames.get(frame)!.push(object);
    }
  }
  for (const frame of Uint32Array.from(frames.keys()).sort()) {
    const ofBackground = background.get(frame);
    yield {
      frame,
      name: nameOf(frame),
      background: ofBackground && storeStencil(ofBackground),
      objects: frames.get(frame)!.map(({ id, prompts, locks }) => {
        const [{ paint, exclude, box, mask, added, removed, ...plain } = {}, lock] = [
          prompts.get(frame),
          locks.get(frame),
        ];
        return {
          id,
          paint: paint && storeStencil(paint),
          exclude: exclude && storeStencil(exclude),
          box: box && storeBox(box),
          mask: mask && storeStencil(mask),
          added: added && storeStencil(added),
          removed: removed && storeStencil(removed),
          ...plain,
          lock: lock && storeLock(lock),
        };
      }),
    };
  }
}

function restoreFrame(
  { frame, background, objects }: StoredFrame,
  size: Size,
  fileNamed: (name: string) => MapsFile,
): { background?: Stencil; objects: { id: number; prompt: Prompt; lock?: Lock }[] } {
  const misfit = (): Error => new Contradiction(`the marks of frame ${frame} do not fit the frame`);
  const boxOf = ([x, y, width, height]: StoredBox): Box => {
    if (!liesWithin({ x, y, width, height }, size)) throw misfit();
    return { x, y, width, height };
  };
  const stencilOf = (stored: StoredStencil): Stencil => {
    const box = boxOf(stored.box);
    const runs = typeof stored.runs === 'string' ? runsInText(stored.runs) : stored.runs;
    if (!runs || runs.length % 2 || runs.reduce((sum, run) => sum + run, 0) > box.width * box.height)
      throw misfit();
    return stencilOfRuns(box, runs);
  };
  if (new Set(objects.map(({ id }) => id)).size < objects.length)
    throw new Contradiction(`frame ${frame} marks an object twice`);
  if (objects.some(({ box }) => box && box[2] * box[3] === 0)) throw misfit();

  const locks = new Map<StoredLock | undefined, Lock>();
  const inline = new Map<StoredLock, PackedResult>();
  for (const stored of objects.flatMap(({ lock }) => lock ?? [])) {
    const [{ planes }, rest] = [stored, { ...stored, mask: stencilOf(stored.mask), box: boxOf(stored.box) }];
    if (typeof planes === 'string') inline.set(stored, { ...rest, planes: Buffer.from(planes, 'base64') });
    else locks.set(stored, withHash({ ...rest, planes: { ...planes, file: fileNamed(planes.file) } }));
  }
  if (![...inline.values()].every(isIntact))
    throw new Contradiction(`a locked result of frame ${frame} cannot be unpacked`);
  const filed = locksOf([...inline.values()]);
  [...inline.keys()].forEach((stored, i) => locks.set(stored, filed[i]));

  return {
    background: background && stencilOf(background),
    objects: objects.map(({ id, paint, exclude, box, mask, added, removed, lock, ...plain }) => ({
      id,
      prompt: {
        ...(paint && { paint: stencilOf(paint) }),
        ...(exclude && { exclude: stencilOf(exclude) }),
        ...(box && { box: boxOf(box) }),
        ...(mask && { mask: stencilOf(mask) }),
        ...(added && { added: stencilOf(added) }),
        ...(removed && { removed: stencilOf(removed) }),
        ...plain,
      },
      lock: locks.get(lock),
    })),
  };
}

export function restoreMarks(
  stored: readonly StoredFrame[],
  wholes: readonly Omit<ObjectMarks, 'prompts' | 'locks'>[],
  size: Size,
): ClipMarks {
  const background = new Map<number, Stencil>();
  const objects = new Map<number, { id: number; prompts: Map<number, Prompt>; locks: Map<number, Lock> }>();
  const objectOf = (id: number): { prompts: Map<number, Prompt>; locks: Map<number, Lock> } => {
    if (!objects.has(id)) objects.set(id, { id, prompts: new Map(), locks: new Map() });
    return objects.get(id)!;
  };
  const files = new Map<string, MapsFile>();
  const fileNamed = (name: string): MapsFile =>
    files.get(name) ?? files.set(name, new MapsFile(name)).get(name)!;
  for (const whole of wholes) Object.assign(objectOf(whole.id), whole);
  for (const entry of stored) {
    const restored = restoreFrame(entry, size, fileNamed);
    if (restored.background?.area) background.set(entry.frame, restored.background);
    for (const { id, prompt, lock } of restored.objects) {
      if (Object.keys(prompt).length > 0) objectOf(id).prompts.set(entry.frame, prompt);
      if (lock) objectOf(id).locks.set(entry.frame, lock);
    }
  }
  return { objects: [...objects.values()].sort((a, b) => a.id - b.id), background };
}
