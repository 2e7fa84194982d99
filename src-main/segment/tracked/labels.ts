import type { Field, Region, Size } from '../../evidence/image/region';
import { forEachCell } from '../../evidence/image/region';
import { scoreOn } from '../../evidence/score';
import { Random } from '../../sampler/random';

/** Log-odds of a label for each unit of score. */
const LABEL_GAIN = 1;

/**
 * Noisy labels for the grid: each vertex gets the object's label with the probability that its score gives.
 * Doubtful evidence thus yields mixed labels. Vertices outside the frame are unobserved.
 */
export function scoreLabels(
  score: Field,
  trust: number,
  window: Region,
  frame: Size,
  seed: number[],
): Int8Array {
  const random = new Random(...seed);
  const values = scoreOn(score, window);
  const labels = new Int8Array(values.length);
  forEachCell(window, (cell, x, y) => {
    const odds = Math.exp(LABEL_GAIN * trust * values[cell]);
    const label = random.uniform() < odds / (1 + odds) ? 1 : -1;
    labels[cell] = x >= 0 && y >= 0 && x < frame.width && y < frame.height ? label : 0;
  });
  return labels;
}
