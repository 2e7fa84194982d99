// Finds masks that leave out an object which is plainly there. It compares pixels and does not ask the tracker,
// which has been told that the object is absent.
import type { Size } from '../geometry';
import { inSpan, type ClipMarks, type ObjectMarks } from '../marks/marks';
import { forEachRow, stencilsByValue, type Stencil } from '../marks/stencil';
import type { Clip, Frame } from '../media/clip';
import type { Segmentation, Warning } from './result';
import { DEFAULT_SETTINGS } from './settings';

/** Pixels of an object that are compared. */
const SAMPLES = 300;
/** In frames: how far from the mask the object is last looked for. */
const REACH = 30;
/** An object is sought within its own size, but at least this many pixels, in this many steps each way. */
const LEAST_RADIUS = 12;
const STEPS = 12;
/** It is found where it differs from itself by less than this share of what it does at a typical place nearby. */
const PLAIN_MATCH = 0.5;
/** Frames of an object that are looked at before its other omissions are let be. */
const MOST_TRIES = 8;

interface Shift {
  readonly x: number;
  readonly y: number;
}

function samplesOf(mask: Stencil): Shift[] {
  const points: Shift[] = [];
  const stride = Math.max(1, mask.area / SAMPLES);
  let passed = 0;
  forEachRow(mask, (y, left, right) => {
    while (points.length * stride < passed + right - left)
      points.push({ x: left + Math.floor(points.length * stride) - passed, y });
    passed += right - left;
  });
  return points;
}

/** The mean difference of the points from where a shift takes them; infinite if most leave the frame. */
function difference(points: readonly Shift[], from: Frame, to: Frame, shift: Shift): number {
  const { width, height, channels } = from;
  let [sum, count] = [0, 0];
  for (const { x, y } of points) {
    if (x + shift.x < 0 || x + shift.x >= width || y + shift.y < 0 || y + shift.y >= height) continue;
    const [own, other] = [(y * width + x) * channels, ((y + shift.y) * width + x + shift.x) * channels];
    for (let c = 0; c < channels; c++) sum += Math.abs(from.data[own + c] - to.data[other + c]);
    count++;
  }
  return count > 0.75 * points.length ? sum / count : Infinity;
}

/** Where the points are in another frame, searching around a guess; null unless they plainly are. */
function find(points: readonly Shift[], from: Frame, to: Frame, guess: Shift, radius: number): Shift | null {
  let best = { shift: guess, cost: Infinity };
  const search = (centre: Shift, step: number, steps: number): number[] => {
    const costs = [];
    for (let row = -steps; row <= steps; row++) {
      for (let column = -steps; column <= steps; column++) {
        const shift = { x: centre.x + column * step, y: centre.y + row * step };
        const cost = difference(points, from, to, shift);
        if (cost < best.cost) best = { shift, cost };
        if (cost < Infinity) costs.push(cost);
      }
    }
    return costs;
  };
  let step = Math.ceil(radius / STEPS);
  const costs = search(guess, step, STEPS).sort((a, b) => a - b);
  while (step > 1) search(best.shift, (step = Math.ceil(step / 2)), 2);
  return best.cost < PLAIN_MATCH * costs[costs.length >> 1] ? best.shift : null;
}

type Footage = Size & Pick<Clip, 'stems' | 'read'>;

/** Whether the object, as last seen on one side of a frame, can be followed into it, to pixels that are nobody's. */
async function reaches(
  clip: Footage,
  result: Segmentation,
  object: ObjectMarks,
  frame: number,
  direction: number,
): Promise<boolean> {
  const idsAt = async (at: number): Promise<ArrayLike<number>> =>
    (await result.maps(at, DEFAULT_SETTINGS)).ids;
  for (let seen = frame + direction; Math.abs(seen - frame) <= REACH; seen += direction) {
    if (!result.has(seen) || object.prompts.get(seen)?.mask?.area === 0) return false;
    if (!result.presence(seen).some(({ id, present }) => id === object.id && present)) continue;
    const mask = stencilsByValue(await idsAt(seen), clip).get(object.id);
    if (!mask) continue;
    const [points, from] = [samplesOf(mask), await clip.read(seen)];
    const radius = Math.max(LEAST_RADIUS, mask.box.width, mask.box.height);
    let shift: Shift | null = { x: 0, y: 0 };
    for (let at = seen; shift && at !== frame;)
      shift = find(points, from, await clip.read((at -= direction)), shift, radius);
    if (!shift) return false;
    const [ids, { x, y }] = [await idsAt(frame), shift];
    return points.filter((point) => ids[(point.y + y) * clip.width + point.x + x]).length < points.length / 2;
  }
  return false;
}

/** For each object, the first frame whose mask leaves it out although it seems to be there. */
export async function omittedObjects(
  clip: Footage,
  marks: ClipMarks,
  result: Segmentation,
  signal: AbortSignal,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const object of marks.objects) {
    const isOmitted = (frame: number): boolean => Boolean(object.prompts.get(frame)?.omitted);
    const frames = [...object.prompts]
      .filter(([frame, { paint, box }]) => isOmitted(frame) && !paint && !box)
      .map(([frame]) => frame)
      .filter((frame) => inSpan(object, frame) && !object.locks.has(frame))
      .filter((frame) => [frame - 1, frame + 1].some((next) => result.has(next) && !isOmitted(next)))
      .sort((a, b) => a - b);
    for (const frame of frames.slice(0, MOST_TRIES)) {
      signal.throwIfAborted();
      const isThere =
        (await reaches(clip, result, object, frame, -1)) || (await reaches(clip, result, object, frame, 1));
      if (!isThere) continue;
      const message =
        `The mask of frame ${clip.stems[frame]} lacks object ${object.id}, which ends its track there, but the object seems to be in that frame. ` +
        'If the mask is only about the objects in it, use --partial-masks, or in the app take back "absent" on that frame.';
      warnings.push({ message, objectId: object.id, frame });
      break;
    }
  }
  return warnings;
}
