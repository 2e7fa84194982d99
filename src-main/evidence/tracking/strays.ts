import { keepPieces } from '../image/masks';
import type { Field } from '../image/region';
import type { Past } from './past';

/** The share of a piece that must lie on the prediction for it to be kept. */
const PREDICTED_SHARE = 0.1;
/** While part of the object is missing, a piece with this mean score is kept wherever it appears. */
const EMERGING_SCORE = 1.2;
/** A lesser piece with less descent from the key than this goes if it is unlike the key, or steadily still. */
const STRAY_DESCENT = 0.4;
const STRAY_ODDS = -0.5;
const STRAY_STILLNESS = -0.5;

/** Turns negative the pieces of a score that came from nowhere, and leaks that the object has left behind. */
export function dropStrays(
  { region, data }: Field,
  predicted: Uint8Array,
  likeKey: Float32Array,
  past: Past,
  partlyHidden: boolean,
): void {
  const planes = [predicted, data, likeKey, past.stillness, past.descent];
  keepPieces(data, region, planes, ([expected, score, odds, stillness, descent], share) => {
    const stray = share < 1 && descent < STRAY_DESCENT && (odds < STRAY_ODDS || stillness < STRAY_STILLNESS);
    return !stray && (expected > PREDICTED_SHARE || (partlyHidden && score > EMERGING_SCORE));
  });
}
