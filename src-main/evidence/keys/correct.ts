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

/** `hints` hold the gesture, and whatever else is known of the frame. */
export async function correct(
  frame: KeyFrame,
  hints: Hints,
  mask: KeyMask,
  gesture: Gesture,
  thorough: boolean,
): Promise<KeyMask> {
  const [{ stencil, sign }, { isTracked }] = [gesture, mask];
  if (!shapeOf(mask.score)) {
    const { score, quality } = await select(frame, hints, thorough);
    return { score: mend(mask.score, score, gesture), quality, isTracked: false };
  }
  const question = { hints, previous: mask.score, correction: { stencil, sign, isTracked } };
  let region = closeUpFor(hints, [mask.score], frame.pixels);
  for (let passes = 1; ; passes++) {
    const first = await passOn(frame, region, question);
    const { score, quality } = thorough ? await withSecondLook(frame, first, region, question) : first;
    const mended = mend(mask.score, score, gesture);
    if (
      sign < 0 ||
      passes === MOST_PASSES ||
      !isCutOff({ region, data: scoreOn(mended, region) }, frame.pixels)
    )
      return { score: mended, quality, isTracked };
    region = closeUpFor(
      hints,
      [mended],
      frame.pixels,
      WIDENING * Math.sqrt(boundsArea(regionBounds(region))),
    );
  }
}
