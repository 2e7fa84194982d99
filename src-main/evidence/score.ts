// A score is a field of log-odds for the object: positive inside it, negative outside.
import { floats } from '../kernels/scratch-planes';
import { addScaled, greater, scaled } from './image/filters';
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

/** A score on another region. What lies beyond its own region is background, or the value given. */
export function scoreOn(score: Field, region: Region, beyond = -SURE): Float32Array {
  const data = resampleField(score, region);
  const { left, top, right, bottom } = regionBounds(score.region);
  const start = Math.max(0, Math.floor((left - region.x) / region.stepX));
  const end = Math.max(0, Math.ceil((right - region.x) / region.stepX));
  for (let row = 0; row < region.height; row++) {
    const y = region.y + row * region.stepY;
    const line = data.subarray(row * region.width, (row + 1) * region.width);
    if (y + region.stepY <= top || y >= bottom) line.fill(beyond);
    else line.fill(beyond, 0, start).fill(beyond, end);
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
  const data = floats(region.width * region.height);
  for (const { score, weight } of votes) {
    const plane = scoreOn(score, region);
    for (let i = 0; i < data.length; i++) data[i] += (weight / total) * plane[i];
  }
  return { region, data };
}

/** Log-odds over which a cell's share of the object goes from 0 to 1. */
const SHARE_RAMP = 5;

/** Each cell's share of the object: about its probability, but exactly 0 or 1 where there is little doubt. */
export const sharesOf = (score: Float32Array): Float32Array => scaled(score, 1 / SHARE_RAMP, 0.5, 0, 1);

/** A score less the strongest claim that a rival has on each cell: a softmax over objects, nearly. */
export function contested(score: Field, rivals: readonly Field[]): Field {
  if (rivals.length === 0) return score;
  const claims = rivals.map((rival) => scoreOn(rival, score.region)).reduce(greater);
  return { region: score.region, data: scaled(addScaled(score.data, scaled(claims, 1, 0, 0), -1), 1, 0, -SURE) };
}
