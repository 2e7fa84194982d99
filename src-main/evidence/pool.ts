// Two opinions of one frame, made into one.
import { addScaled, scaled } from './image/filters';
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

/** The mean of two scores' probabilities, on the first one's cells. `share` is the second one's. */
export function poolScores(first: Field, second: Field, share: number, frame: Size): Pooled {
  const wide = extended(first.region, padded(openBounds(second), 0, frame));
  const bounds = padded(enclosing(regionBounds(first.region), regionBounds(second.region)), 0, frame);
  const region = cellCount(wide) <= CELLS.score ? wide : regionOver(bounds, first.region.stepX, CELLS.score);
  const [a, b] = [first, second].map((score) => scoreOn(score, region));
  const [gap, back] = [a, b].map((plane) =>
    scaled(plane, 2 * Math.sqrt(share * (1 - share)), 0, -DECIDED, DECIDED),
  );
  const apart = addScaled(gap, back, -1);
  for (let i = 0; i < apart.length; i++) apart[i] = Math.abs(apart[i]);
  const cells = regionOver(regionBounds(region), region.stepX, CELLS.dispute);
  return {
    score: { region, data: mixedOdds(a, b, share) },
    dispute: { region: cells, data: resampleField({ region, data: apart }, cells) },
  };
}
