// From a gesture that contradicts a mask to the mask with that error mended.
import { isCutOff } from '../features/close-up';
import { boundsArea, regionBounds, type Field } from '../image/region';
import { shapeOf } from '../image/shape';
import { scoreOn } from '../score';
import type { Hints } from './hints';
import { mend, type Gesture } from './mend';
import type { Correction } from './pass';
import { closeUpFor, MOST_PASSES, passOn, select, withSecondLook, type KeyFrame } from './select';

export interface KeyMask extends Pick<Correction, 'isTracked'> {
  readonly score: Field;
  /** The IoU that it is expected to have. */
  readonly quality: number;
}

/** A mask that outgrows its close-up gets one that is wider, on each side, by this share of its size. */
const WIDENING = 0.15;
/** In log-odds. A tracked mask's correction is carried to other frames, so it is better left short than overdone. */
const CAUTION = 1.5;

/** `hints` hold the gesture, and whatever else is known of the frame. */
export async function correct(
  frame: KeyFrame,
  hints: Hints,
  { score: old, isTracked }: KeyMask,
  gesture: Gesture,
  thorough: boolean,
): Promise<KeyMask> {
  if (!shapeOf(old)) {
    const { score, quality } = await select(frame, hints, thorough);
    return { score: mend(old, score, gesture), quality, isTracked: false };
  }
  const question = {
    hints,
    previous: old,
    correction: { stencil: gesture.stencil, sign: gesture.sign, isTracked },
  };
  let region = closeUpFor(hints, [old], frame.pixels);
  for (let passes = 1; ; passes++) {
    const first = await passOn(frame, region, question);
    const proposed = thorough ? await withSecondLook(frame, first, region, question) : first;
    const score = mend(old, proposed.score, gesture, isTracked ? CAUTION : 0);
    const fits = gesture.sign < 0 || !isCutOff({ region, data: scoreOn(score, region) }, frame.pixels);
    if (fits || passes === MOST_PASSES) return { score, quality: proposed.quality, isTracked };
    region = closeUpFor(hints, [score], frame.pixels, WIDENING * Math.sqrt(boundsArea(regionBounds(region))));
  }
}
