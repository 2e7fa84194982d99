// Two opinions of one frame, made into one.
import { filled, kernel } from '../kernels/kernel';
import { unsetFloats } from '../kernels/scratch-planes';
import { greater, mixed, scaled } from './image/filters';
import {
  cellCount,
  enclosing,
  extended,
  padded,
  regionBounds,
  regionOver,
  type Field,
  type Size,
} from './image/region';
import { resampleField } from './image/resample';
import { mixedOdds, openBounds, scoreOn } from './score';

export interface Pooled {
  readonly score: Field;
  /** On coarse cells: how many log-odds lie between the two, if they count alike. */
  readonly dispute: Field;
}

/** The most cells of a pooled score, reached when the two are far apart, and of their dispute. */
const CELLS = { score: 200_000, dispute: 48 * 48 };
/** Beyond these log-odds, two scores say the same. */
const DECIDED = 4;

/** The share of the frame before in a tracked score, and the log-odds between them at which that is halved. */
const STEADYING = { share: 0.3, trusted: 5 };

/** A score with a little of the frame before, on the same cells. Where they differ much, the flow has failed. */
export function steadiedBy({ region, data }: Field, warped: Field): Field {
  const steadied = unsetFloats(data.length);
  kernel('steady', data, warped.data, STEADYING.share, STEADYING.trusted, filled(steadied), data.length);
  return { region, data: steadied };
}

/** The mean of two scores' probabilities, on the first one's cells. `share` is the second one's. */
export function poolScores(first: Field, second: Field, share: number, frame: Size): Pooled {
  const wide = extended(first.region, padded(openBounds(second), 0, frame));
  const bounds = padded(enclosing(regionBounds(first.region), regionBounds(second.region)), 0, frame);
  const region = cellCount(wide) <= CELLS.score ? wide : regionOver(bounds, first.region.stepX, CELLS.score);
  const [a, b] = [first, second].map((score) => scoreOn(score, region));
  const [here, there] = [a, b].map((plane) => scaled(plane, 1, 0, -DECIDED, DECIDED));
  const weight = 2 * Math.sqrt(share * (1 - share));
  const apart = greater(mixed(here, weight, there, -weight), mixed(here, -weight, there, weight));
  const cells = regionOver(regionBounds(region), region.stepX, CELLS.dispute);
  return {
    score: { region, data: mixedOdds(a, b, share) },
    dispute: { region: cells, data: resampleField({ region, data: apart }, cells) },
  };
}
