// What labels do to a frame: the posterior of h, brought to its pixels and added to its evidence.
import {
  cellCount,
  clamp,
  enclosing,
  extended,
  regionBounds,
  type Field,
  type Region,
} from '../../evidence/image/region';
import { resampleField } from '../../evidence/image/resample';
import { brought, type Link } from '../../evidence/motion/chain';
import { scoreOn, SURE } from '../../evidence/score';
import { CALIBRATION } from './calibration';
import type { GridPosterior } from './label-grid';

/** One grid's posterior on a frame. */
interface GridOnFrame {
  /** The grid's cells on its marked frame, and the way there. */
  readonly window: Region;
  readonly link: Link;
  readonly posterior: GridPosterior['frames'][number];
  /** Its say against the other grids, and from 1 to 0 towards the end of its reach. */
  readonly weight: number;
  readonly fade: number;
}

export interface Effect {
  readonly region: Region;
  /** The mean of h, and the share of its standard deviation that is left. */
  readonly mean: Float32Array;
  readonly left: Float32Array;
}

/** A field with one more cell all round, whose value then holds for all that lies beyond. */
function withRim(field: Field, value: number): Field {
  const { x, y, stepX, stepY, width, height } = field.region;
  const region = { x: x - stepX, y: y - stepY, stepX, stepY, width: width + 2, height: height + 2 };
  const data = new Float32Array(cellCount(region)).fill(value);
  for (let row = 0; row < height; row++)
    data.set(field.data.subarray(row * width, (row + 1) * width), (row + 1) * region.width + 1);
  return { region, data };
}

/** A point that lies off the grid, or no longer looks as it did, has no place on it, and h keeps its prior there. */
export function effectOf(sources: readonly GridOnFrame[]): Effect {
  const region = extended(
    sources[0].link.region,
    sources.map(({ link }) => regionBounds(link.region)).reduce(enclosing),
  );
  const [mean, known, total] = [0, 1, 2].map(() => new Float32Array(cellCount(region)));
  for (const { window, link, posterior, weight, fade } of sources) {
    const here = (data: Float32Array): Float32Array => scoreOn({ region: link.region, data }, region, 0);
    const [middle, left] = [
      withRim({ region: window, data: posterior.mean }, 0),
      withRim({ region: window, data: posterior.left }, 1),
    ].map((field) => here(brought(field, link)));
    here(link.likeness).forEach((likeness, i) => {
      const say = weight * (likeness + 0.01);
      mean[i] += say * fade * likeness * middle[i];
      known[i] += say * (fade * likeness) ** 2 * (1 - left[i] ** 2);
      total[i] += say;
    });
  }
  return {
    region,
    mean: mean.map((sum, i) => sum / total[i]),
    left: known.map((sum, i) => Math.sqrt(1 - sum / total[i])),
  };
}

/** The score and the spread given the labels, and how many cells change sides. Cells that were `mended` stay as they are. */
export function withEffect(
  score: Field,
  spread: Field,
  effect: Effect,
  mended: Uint8Array | null,
): { score: Field; spread: Field; turned: number } {
  const prior = resampleField(spread, effect.region);
  const shift = prior.map((s, i) => (s * effect.mean[i]) / Math.sqrt(1 + s * s) / CALIBRATION.gain);
  const region = mended ? score.region : extended(score.region, regionBounds(effect.region));
  const [data, change] = [scoreOn(score, region), scoreOn({ region: effect.region, data: shift }, region, 0)];
  let turned = 0;
  for (let i = 0; i < data.length; i++) {
    if (mended?.[i]) continue;
    const moved = clamp(data[i] + change[i], -SURE, SURE);
    if (moved > 0 !== data[i] > 0) turned++;
    data[i] = moved;
  }
  return {
    score: { region, data },
    spread: { region: effect.region, data: prior.map((s, i) => s * effect.left[i]) },
    turned,
  };
}
