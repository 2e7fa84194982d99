// A score is a field of log-odds for the object: positive inside it, negative outside.
import {
  enclosing,
  padded,
  regionBounds,
  regionOver,
  type Bounds,
  type Field,
  type Region,
  type Size,
} from './image/region';
import { resampleField } from './image/resample';
import { shapeOf } from './image/shape';

/** The size of a score that leaves no doubt. */
export const SURE = 8;
/** An object is looked at in about this many cells, or in its own pixels if it has fewer. */
const OBJECT_CELLS = 8500;
/** The most cells of a close-up, reached when an object is thin or in pieces far apart. */
const CLOSE_UP_CELLS = 160_000;

/** The region in which an object of this area is examined: its bounds and `margin` cells around them. */
export function closeUp(bounds: Bounds, area: number, margin: number, frame: Size): Region {
  const step = Math.max(1, Math.sqrt(area / OBJECT_CELLS));
  return regionOver(padded(bounds, margin * step, frame), step, CLOSE_UP_CELLS);
}

/** A score on another region. What lies beyond its own region is background. */
export function scoreOn(score: Field, region: Region): Float32Array {
  const data = resampleField(score, region);
  const { left, top, right, bottom } = regionBounds(score.region);
  const start = Math.max(0, Math.floor((left - region.x) / region.stepX));
  const end = Math.max(0, Math.ceil((right - region.x) / region.stepX));
  for (let row = 0; row < region.height; row++) {
    const y = region.y + row * region.stepY;
    const line = data.subarray(row * region.width, (row + 1) * region.width);
    if (y + region.stepY <= top || y >= bottom) line.fill(-SURE);
    else line.fill(-SURE, 0, start).fill(-SURE, end);
  }
  return data;
}

/** The part of a score's region outside which it is surely background. */
export function openBounds({ region, data }: Field): Bounds {
  const open = shapeOf({ region, data: data.map((value) => value + SURE - 0.01) });
  return open?.bounds ?? regionBounds(region);
}

export interface Vote {
  readonly score: Field;
  readonly weight: number;
}

/** The weighted mean of scores. */
export function blend(votes: readonly Vote[], frame: Size): Field {
  const scores = votes.map(({ score }) => score);
  const bounds = scores.map(({ region }) => regionBounds(region)).reduce(enclosing);
  const step = Math.min(...scores.map(({ region }) => region.stepX));
  const region = regionOver(padded(bounds, 0, frame), step, CLOSE_UP_CELLS);
  const total = votes.reduce((sum, vote) => sum + vote.weight, 0);
  const data = new Float32Array(region.width * region.height);
  for (const { score, weight } of votes) {
    const plane = scoreOn(score, region);
    for (let i = 0; i < data.length; i++) data[i] += (weight / total) * plane[i];
  }
  return { region, data };
}
