import { runsAsText } from '../../marks/run-text';
import type { LabelImage } from '../../matte/patch';
import type { Measurement } from '../../segment/result';

/** COCO's run-length encoding of a mask. */
export interface Rle<Counts> {
  readonly size: readonly [height: number, width: number];
  readonly counts: Counts;
}

type Target = Pick<Measurement, 'id' | 'bounds'>;

export function plainRle(mask: LabelImage, object: Target): Rle<number[]> {
  return { size: [mask.height, mask.width], counts: runsOf(mask, object) };
}

export function encodeRle(mask: LabelImage, object: Target): Rle<string> {
  const { size, counts: runs } = plainRle(mask, object);
  return { size, counts: runsAsText(runs) };
}

/** Down the columns, starting with a run outside the object, which may be empty. */
function runsOf({ width, height, ids }: LabelImage, { id, bounds }: Target): number[] {
  const runs: number[] = [];
  let [start, inside] = [0, false];
  const [left, right] = bounds ? [bounds.x, Math.min(width, bounds.x + bounds.width + 1)] : [0, 0];
  // One column past the bounds, to end a run that reaches the bottom of the last.
  for (let x = left; x < right; x++) {
    for (let y = 0; y < height; y++) {
      if ((ids[y * width + x] === id) === inside) continue;
      runs.push(x * height + y - start);
      [start, inside] = [x * height + y, !inside];
    }
  }
  return [...runs, width * height - start];
}
