// A score is a field of log-odds for the object: positive inside it, negative outside.
import { filled, kernel, written } from '../kernels/kernel';
import { floats, unsetFloats } from '../kernels/scratch-planes';
import { addScaled, greater, lesser, scaled } from './image/filters';
import {
  clamp,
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
/** The most cells of a blend, reached when the scores are far apart. */
const BLEND_CELLS = 160_000;

/** A score on another region. What lies beyond its own region is background, or the value given. */
export function scoreOn(score: Field, region: Region, beyond = -SURE): Float32Array {
  const own = score.region;
  const { x, y, stepX, stepY, width, height } = region;
  const left = clamp(Math.floor((own.x - x) / stepX), 0, width);
  const top = clamp(Math.floor((own.y - y) / stepY), 0, height);
  const right = clamp(Math.ceil((own.x + own.width * own.stepX - x) / stepX), 0, width);
  const bottom = clamp(Math.ceil((own.y + own.height * own.stepY - y) / stepY), 0, height);
  if (left === right || top === bottom) return unsetFloats(width * height).fill(beyond);
  const data = resampleField(score, region);
  if (right - left < width || bottom - top < height)
    kernel('fillAround', written(data), width, height, left, top, right, bottom, beyond);
  return data;
}

/** A score that makes a probability of under 0.0001. */
const NEGLIGIBLE = -6.5;

/** The part of a score's region outside which it is surely background. */
export function openBounds({ region, data }: Field): Bounds {
  const open = shapeOf({ region, data }, NEGLIGIBLE);
  const { left, top, right, bottom } = open?.bounds ?? regionBounds(region);
  return {
    left: left - region.stepX,
    top: top - region.stepY,
    right: right + region.stepX,
    bottom: bottom + region.stepY,
  };
}

/** The IoU of two scores' masks, on the first one's cells. */
export function maskIou(a: Field, b: Field): number {
  const both = shapeOf({ region: a.region, data: lesser(a.data, scoreOn(b, a.region)) })?.area ?? 0;
  return both / ((shapeOf(a)?.area ?? 1) + (shapeOf(b)?.area ?? 1) - both);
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
  const region = regionOver(padded(bounds, 0, frame), step, BLEND_CELLS);
  const total = votes.reduce((sum, vote) => sum + vote.weight, 0);
  const sum = (rest: Float32Array, { score, weight }: Vote): Float32Array =>
    addScaled(rest, scoreOn(score, region), weight / total);
  return { region, data: votes.reduce(sum, floats(region.width * region.height)) };
}

/** The log-odds of a mean of two probabilities, which are given as log-odds. `share` is b's. */
export function mixedOdds(a: Float32Array, b: Float32Array, share: number): Float32Array {
  const result = unsetFloats(a.length);
  kernel('mixOdds', a, b, share, filled(result), a.length);
  return result;
}

/** Log-odds over which a cell's share of the object goes from 0 to 1. */
const SHARE_RAMP = 5;

/** Each cell's share of the object: about its probability, but exactly 0 or 1 where there is little doubt. */
export const sharesOf = (score: Float32Array): Float32Array => scaled(score, 1 / SHARE_RAMP, 0.5, 0, 1);

/** A score less the strongest claim that a rival has on each cell: a softmax over objects, nearly. */
export function contested(score: Field, rivals: readonly Field[]): Field {
  if (rivals.length === 0) return score;
  const claims = rivals.map((rival) => scoreOn(rival, score.region)).reduce(greater);
  return {
    region: score.region,
    data: scaled(addScaled(score.data, scaled(claims, 1, 0, 0), -1), 1, 0, -SURE),
  };
}
