import { boxOfFrame, commonBox, type Box, type Size } from '../geometry';
import { InputError } from '../input-error';
import { LIMITS } from '../limits';
import { marksFromPlanes, type PlaneOptions } from './from-planes';
import type { ClipMarks } from './marks';
import type { Marks } from './planes';

/** What marks have to fit. */
export interface MarkedClip extends Size {
  readonly path: string;
  readonly stems: readonly string[];
}

const isFrameOf = ({ stems }: MarkedClip, frame: number): boolean =>
  Number.isInteger(frame) && frame >= 0 && frame < stems.length;

export function liesWithin(box: Box, { width, height }: Size): boolean {
  const whole = [box.x, box.y, box.width, box.height].every((value) => Number.isInteger(value) && value >= 0);
  return whole && box.x + box.width <= width && box.y + box.height <= height;
}

function checkObjectId(id: number): void {
  if (!Number.isInteger(id) || id < 1 || id > LIMITS.objects)
    throw new InputError(`There can be no object ${id}: ids go from 1 to ${LIMITS.objects}.`);
}

/** The whole pixels of the frame that a box reaches. Throws if there are none. */
export function boxInFrame(box: Box, size: Size): Box {
  const [x, y] = [Math.floor(box.x), Math.floor(box.y)];
  const whole = { x, y, width: Math.ceil(box.x + box.width) - x, height: Math.ceil(box.y + box.height) - y };
  const where = `The box at ${box.x}, ${box.y}`;
  if (!(box.width > 0 && box.height > 0)) throw new InputError(`${where} needs a width and a height.`);
  const inside = commonBox(whole, boxOfFrame(size));
  if (inside.width > 0) return inside;
  throw new InputError(`${where} lies outside the frame, which is ${size.width} x ${size.height}.`);
}

/** Marks of either kind as objects' marks. Throws an `InputError` unless they fit the clip. */
export function checkedMarks(given: ClipMarks | Marks, clip: MarkedClip, options?: PlaneOptions): ClipMarks {
  const misfit = (frame: number): InputError =>
    new InputError(`${clip.path}: the marks for frame ${frame} do not fit this clip.`);
  if (typeof (given as Marks | null)?.get === 'function') {
    for (const [frame, planes] of given as Marks) {
      const fits = (plane?: ArrayLike<number>): boolean =>
        !plane || plane.length === clip.width * clip.height;
      if (!isFrameOf(clip, frame) || !planes || !fits(planes.strokes) || !fits(planes.mask))
        throw misfit(frame);
    }
    return checkedMarks(marksFromPlanes(given as Marks, clip, options), clip);
  }
  const marks = given as ClipMarks;
  const isWhole =
    marks?.background instanceof Map &&
    Array.isArray(marks.objects) &&
    marks.objects.every((object) => object?.prompts instanceof Map && object.locks instanceof Map);
  if (!isWhole)
    throw new InputError('Marks are a Map from frames to planes, or what readMarks or openProject gives.');
  const check = (frame: number, ...boxes: (Box | undefined)[]): void => {
    if (!isFrameOf(clip, frame) || boxes.some((box) => box && !liesWithin(box, clip))) throw misfit(frame);
  };
  for (const [frame, { box }] of marks.background) check(frame, box);
  marks.objects.forEach(({ id, prompts, locks, span }, index) => {
    checkObjectId(id);
    if (id <= marks.objects[index - 1]?.id) throw new InputError('Marks list their objects by ascending id.');
    for (const [frame, { paint, exclude, mask, box, added, removed }] of prompts)
      check(frame, paint?.box, exclude?.box, mask?.box, box, added?.box, removed?.box);
    for (const [frame, { mask, box }] of locks) check(frame, mask.box, box);
    if (span && !(isFrameOf(clip, span.first) && isFrameOf(clip, span.last) && span.first <= span.last))
      throw new InputError(`${clip.path}: the span of object ${id} does not fit this clip.`);
  });
  return marks;
}
