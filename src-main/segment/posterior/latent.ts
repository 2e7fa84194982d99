// One object's latent field in one frame: draws on the grid, plus an offset at each pixel. Its Phi is the soft label.
import type { Crop } from '../../evidence/image/crop';
import { addScaled, joined, mixed, scaled } from '../../evidence/image/filters';
import {
  boundsOfBox,
  cellCount,
  enclosing,
  padded,
  regionBounds,
  regionOver,
} from '../../evidence/image/region';
import type { Field, Region, Size } from '../../evidence/image/region';
import { resampleField } from '../../evidence/image/resample';
import { refineOutline } from '../../evidence/outline';
import { openBounds } from '../../evidence/score';
import type { Grid } from '../../graph/grid';
import { floats } from '../../kernels/scratch-planes';
import { stamp } from '../../marks/stencil';
import type { Overrides } from '../observer';
import { coarsePart, probitsOf } from './labels';
import { basisOf } from './model';

/** All that is known of one object in one frame. */
export interface ObjectPosterior {
  readonly id: number;
  readonly window: Region | null;
  /** Draws of g, from each span that covers the frame; `frame` counts from the span's first. */
  readonly sources: readonly { readonly grid: Grid; readonly frame: number; readonly draws: Float32Array }[];
  /** The standard deviation of the draws' shared error; 0 if they have none. */
  readonly spread: number;
  readonly score: Field | null;
  readonly borrowed: Field | null;
  /** The pixels under a score that is much coarser than they are. */
  readonly crop: Crop | null;
  readonly paint: Overrides;
  readonly doubt: number;
}

export interface Latent {
  /** The pixels outside which the soft label is 0. */
  readonly pixels: Region;
  readonly offsets: Float32Array;
  readonly window: Region;
  /** As (draw, vertex). */
  readonly draws: Float32Array;
  readonly count: number;
  /** Whether the draws at a pixel are close to normal, as they are where the shared error rules them. */
  readonly isNormal: boolean;
}

/** An offset that no draw can outweigh. Paint has twice that, so it wins over another object's whole mask. */
const CERTAIN = 1000;
/** The share of a score's coarse part that f replaces with what neighbouring frames say. Fitted on held-out clips. */
const FIELD_WEIGHT = 0.2;
/**
 * In a bridged frame: the weight of f's doubt; the gain at which its mean stands in for the score's coarse part; and how
 * many times finer than the grid's the cells are on which the borrowed score is blurred.
 */
const BRIDGE = { weight: 0.4, gain: 1.6, fineness: 3 };

const weightIn = ({ borrowed }: ObjectPosterior): number => (borrowed ? BRIDGE.weight : FIELD_WEIGHT);

/** Draws of the grid's term, or a single one of 0 if the sampler was skipped. The colour key's term is f itself. */
function drawsOf(object: ObjectPosterior, vertices: number): Float32Array {
  const { sources } = object;
  const fields = sources.map(({ grid, frame, draws }) => basisOf(grid).synthesizeFrame(draws, frame));
  const draws = fields.length ? joined(fields) : floats(vertices);
  return object.spread ? scaled(draws, weightIn(object)) : draws;
}

function meanOf(draws: Float32Array, vertices: number): Float32Array {
  const mean = floats(vertices);
  for (let start = 0; start < draws.length; start += vertices)
    for (let i = 0; i < vertices; i++) mean[i] += draws[start + i];
  return scaled(mean, vertices / draws.length);
}

/**
 * The score is the probit of a probability that already allows for the shared error. Given that error, the same
 * evidence is surer by this factor, so that the mean over draws is the probability again.
 */
const conditionalGain = (object: ObjectPosterior): number =>
  Math.sqrt(1 + (weightIn(object) * object.spread) ** 2);

const onPixels = (data: Float32Array, region: Region, pixels: Region): Float32Array =>
  resampleField({ region, data }, pixels);

function bridgedOffsets(
  borrowed: Field,
  draws: Float32Array,
  gain: number,
  window: Region,
  pixels: Region,
): Float32Array {
  const coarse = mixed(
    meanOf(draws, cellCount(window)),
    gain / BRIDGE.weight - 1,
    coarsePart(borrowed, window),
    -gain,
  );
  const finer = regionOver(regionBounds(window), Math.sqrt(window.stepX * window.stepY) / BRIDGE.fineness);
  return addScaled(
    onPixels(coarse, window, pixels),
    onPixels(coarsePart(borrowed, finer), finer, pixels),
    gain,
  );
}

function offsetsOf(
  object: ObjectPosterior,
  draws: Float32Array,
  window: Region,
  pixels: Region,
): Float32Array {
  const [{ score, borrowed, crop, sources }, gain] = [object, conditionalGain(object)];
  if (!score)
    return borrowed
      ? bridgedOffsets(borrowed, draws, BRIDGE.gain * gain, window, pixels)
      : floats(cellCount(pixels));
  const fine = probitsOf(crop ? refineOutline(score, crop, pixels) : score, pixels, gain);
  return sources.length
    ? addScaled(fine, onPixels(coarsePart(score, window), window, pixels), -FIELD_WEIGHT)
    : fine;
}

/** Null where the soft label is 0 all over. */
export function latentOf(object: ObjectPosterior, frame: Size): Latent | null {
  const { score, paint } = object;
  const known = paint.mask ? null : object.window;
  const extents = [
    ...(known ? [score ? openBounds(score) : regionBounds(known)] : []),
    ...[paint.mask, paint.own].flatMap((stencil) => (stencil?.area ? [boundsOfBox(stencil.box)] : [])),
  ];
  if (extents.length === 0) return null;
  const pixels = regionOver(padded(extents.reduce(enclosing), 0, frame), 1);
  const window = known ?? regionOver(regionBounds(pixels), Infinity);
  const draws = known ? drawsOf(object, cellCount(known)) : floats(1);
  const offsets = known ? offsetsOf(object, draws, known, pixels) : floats(cellCount(pixels)).fill(-CERTAIN);
  stamp(offsets, pixels, paint.mask, CERTAIN);
  for (const stencil of paint.against) stamp(offsets, pixels, stencil, -CERTAIN);
  stamp(offsets, pixels, paint.own, 2 * CERTAIN);
  return {
    pixels,
    offsets,
    window,
    draws,
    count: draws.length / cellCount(window),
    isNormal: object.spread > 0,
  };
}
