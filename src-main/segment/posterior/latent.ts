// One object's latent field in one frame: draws on a grid, plus an offset at each pixel. Its Phi is the soft label.
import type { Crop } from '../../evidence/image/crop';
import { multiplied } from '../../evidence/image/filters';
import {
  boundsArea,
  boundsOfBox,
  cellCount,
  clamp,
  divide,
  enclosing,
  padded,
  regionBounds,
  regionOver,
} from '../../evidence/image/region';
import type { Field, Region, Size } from '../../evidence/image/region';
import { resampleField } from '../../evidence/image/resample';
import { refineOutline } from '../../evidence/outline';
import { openBounds } from '../../evidence/score';
import { basisOf, type Grid } from '../../graph/grid';
import { floats, joined } from '../../kernels/scratch-planes';
import { stamp, type Stencil } from '../../marks/stencil';
import { DRAW_COUNT, smoothDraws } from './draws';
import { probitsOf } from './probits';

/** Marks that win over the posterior, the later ones over the earlier. */
export interface Overrides {
  readonly mask?: Stencil;
  readonly against: readonly Stencil[];
  readonly own?: Stencil;
}

/** A latent field that is normal at each pixel. */
export interface NormalField {
  /** The log-odds of the mean soft label. */
  readonly score: Field;
  /** The field's standard deviation in probits, and the seed of its draws; null to give the score alone. */
  readonly spread: (Field & { readonly seed: number }) | null;
  /** The pixels under a score that is much coarser than they are. */
  readonly crop?: Crop;
}

/** A latent field that is known by draws of g, from each span that covers the frame. `frame` counts from the span's first. */
export interface SampledField {
  readonly window: Region;
  readonly sources: readonly { readonly grid: Grid; readonly frame: number; readonly draws: Float32Array }[];
}

export type LatentField = NormalField | SampledField;

/** All that is known of one object in one frame. */
export interface ObjectPosterior {
  readonly id: number;
  readonly field: LatentField | null;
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
  /** Of a normal field, at each pixel: the probit of the mean soft label, and the standard deviation. */
  readonly normal?: { readonly probits: Float32Array; readonly spread: Float32Array };
}

/** An offset that no draw can outweigh. Paint has twice that, so it wins over another object's whole mask. */
const CERTAIN = 1000;
/** Vertices along each side of a normal field's draws: one for so many pixels, in steps of 8, within limits. */
const VERTICES = { pixels: 8, least: 8, most: 32 };

const withoutDraws = (pixels: Region, offsets: Float32Array): Latent => ({
  pixels,
  offsets,
  window: regionOver(regionBounds(pixels), Infinity),
  draws: floats(1),
  count: 1,
});

function normalLatent({ score, spread, crop }: NormalField, pixels: Region, id: number): Latent {
  const probits = probitsOf(crop ? refineOutline(score, crop, pixels) : score, pixels);
  if (!spread) return withoutDraws(pixels, probits);
  const bounds = regionBounds(pixels);
  const side = clamp(
    8 * Math.round(Math.sqrt(boundsArea(bounds)) / VERTICES.pixels / 8),
    VERTICES.least,
    VERTICES.most,
  );
  const window = divide(bounds, { width: side, height: side });
  const deviations = resampleField(spread, window);
  const onPixels = (data: Float32Array): Float32Array => resampleField({ region: window, data }, pixels);
  // Given the field, the same evidence is surer by this factor, so that the mean over draws is the probability again.
  const gain = onPixels(deviations.map((own) => Math.sqrt(1 + own * own)));
  return {
    pixels,
    offsets: multiplied(probits, gain),
    window,
    draws: smoothDraws(deviations, spread.seed, id),
    count: DRAW_COUNT,
    normal: { probits, spread: onPixels(deviations) },
  };
}

function sampledLatent({ window, sources }: SampledField, pixels: Region): Latent {
  const draws = joined(sources.map(({ grid, frame, draws }) => basisOf(grid).synthesizeFrame(draws, frame)));
  return {
    pixels,
    offsets: floats(cellCount(pixels)),
    window,
    draws,
    count: draws.length / cellCount(window),
  };
}

/** Null where the soft label is 0 all over. */
export function latentOf({ id, field, paint }: ObjectPosterior, frame: Size): Latent | null {
  const extents = [
    ...(field ? ['score' in field ? openBounds(field.score) : regionBounds(field.window)] : []),
    ...[paint.mask, paint.own].flatMap((stencil) => (stencil?.area ? [boundsOfBox(stencil.box)] : [])),
  ];
  if (extents.length === 0) return null;
  const pixels = regionOver(padded(extents.reduce(enclosing), 0, frame), 1);
  const latent = !field
    ? withoutDraws(pixels, floats(cellCount(pixels)).fill(-CERTAIN))
    : 'score' in field
      ? normalLatent(field, pixels, id)
      : sampledLatent(field, pixels);
  for (const plane of latent.normal ? [latent.offsets, latent.normal.probits] : [latent.offsets]) {
    stamp(plane, pixels, paint.mask, CERTAIN);
    for (const stencil of paint.against) stamp(plane, pixels, stencil, -CERTAIN);
    stamp(plane, pixels, paint.own, 2 * CERTAIN);
  }
  return latent;
}
