// One click is ambiguous: it may mean a part, the object, or the group that the object is in.
import { LEVELS, type Choices } from '../../marks/marks';
import { shapeOf } from '../image/shape';
import { maskIou } from '../score';
import { keyMaskOf, type OrderedGesture, type Setting } from './key-mask';
import type { KeyFrame } from './select';

/** Masks that overlap with this IoU are one choice. */
const ALIKE = 0.8;
/** A click has failed if the selector expects less than this IoU of its mask. Set on held-out photographs. */
const FAILED_QUALITY = 0.6;

export async function choicesOf(
  frame: KeyFrame,
  gestures: readonly OrderedGesture[],
  { level = 'object', rivals }: Setting,
): Promise<Choices> {
  const masks = [];
  for (const own of LEVELS) masks.push(await keyMaskOf(frame, gestures, null, { level: own, rivals }));
  const [part, object, group] = masks.map(({ score }) => ({ score, area: shapeOf(score)?.area ?? 0 }));
  const differs = (less: typeof object, more: typeof object): boolean =>
    less.area < more.area && maskIou(less.score, more.score) < ALIKE;
  const isOffered = { part: differs(part, object), object: true, group: differs(object, group) };
  return {
    levels: LEVELS.filter((own) => own === level || isOffered[own]),
    level,
    hasFailed: masks[LEVELS.indexOf(level)].quality < FAILED_QUALITY,
  };
}
