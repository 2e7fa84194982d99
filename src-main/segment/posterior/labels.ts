// What the marks on one frame tell the sampler: the errors that they mend, and a rim of what is right around those.
import { distanceFrom } from '../../evidence/image/distance';
import { above, cellsWhere, inverted } from '../../evidence/image/masks';
import {
  cellCount,
  enclosing,
  extended,
  regionBounds,
  type Bounds,
  type Field,
  type Region,
} from '../../evidence/image/region';
import { sampleAt } from '../../evidence/image/resample';
import { shapeOf } from '../../evidence/image/shape';
import { touchedCells } from '../../evidence/keys/hints';
import { scoreOn, SURE } from '../../evidence/score';
import { CALIBRATION } from './calibration';
import type { Overrides } from './latent';

/** A mask as it showed, if it did, and as marks have mended it. */
export interface Mending {
  readonly before: Field | null;
  readonly after: Field | null;
}

/** The latent at a point is `offset + gain * h` and noise, and has this sign. */
export interface Label {
  readonly x: number;
  readonly y: number;
  readonly sign: 1 | -1;
  readonly offset: number;
  readonly gain: number;
}

export interface FrameLabels {
  /** The evidence with its errors mended, and 1 in the cells that were. */
  readonly score: Field;
  readonly mended: Uint8Array;
  /** Around the cells that have changed sides; null if the marks only agree with the evidence. */
  readonly bounds: Bounds | null;
  /** In an order in which any first part is spread evenly. */
  readonly labels: readonly Label[];
}

/** In log-odds: a lesser change is the rounding of another grid of cells. */
const LEAST_CHANGE = 0.5;
/**
 * In a part of an error that is this deep, as a share of the side of the evidence's region, a label's probit is not just past 0 but past
 * this margin, if the corrector is sure of it by so many log-odds. A sliver along the outline is seldom wrong in the same
 * way a frame later, so it gets none.
 */
const SURE_LABEL = { depth: 0.025, margin: 4.5, odds: 1.5 };
/** The rim's width, as a share of the side of the evidence's region. */
const RIM = 0.02;
/** Labels for each cell of a grid of this side, and the least and most of each kind on a frame. */
const DENSITY = { perCell: 2, side: 48, least: 6, most: 96 };
/** Steps of the R2 sequence, whose values are spread evenly over any patch of cells. */
const SCATTER = [0.7548776662, 0.569840291];

/** The parts of a mask that a disc of this radius in cells fits into. */
function opened(mask: Uint8Array, region: Region, radius: number): Uint8Array {
  const fromCore = distanceFrom(above(distanceFrom(inverted(mask), region), radius), region);
  return mask.map((inside, i) => (fromCore[i] <= radius + 1 ? inside : 0));
}

/** `taken` holds what marks did to other objects. What they gained, this one loses. */
export function labelsOf(
  evidence: Field,
  spread: Field,
  own: Mending | null,
  taken: readonly Mending[],
  paint: Overrides,
): FrameLabels {
  const proposed = own?.after?.region ?? evidence.region;
  const bounds = enclosing(regionBounds(proposed), regionBounds(evidence.region));
  // A whole mask's cells are pixels, far finer than needed.
  const region = extended(paint.mask ? evidence.region : proposed, bounds);
  const count = cellCount(region);
  const planeOf = (score: Field | null): Float32Array =>
    score ? scoreOn(score, region) : new Float32Array(count).fill(-SURE);
  const [given, data] = [planeOf(evidence), planeOf(evidence)];
  const [mended, turned] = [new Uint8Array(count), new Uint8Array(count)];
  for (const mending of own ? [...taken, own] : taken) {
    const [before, after] = [planeOf(mending.before), planeOf(mending.after)];
    for (let i = 0; i < count; i++) {
      const isGain = after[i] > 0 && before[i] <= 0;
      if (
        Math.abs(after[i] - before[i]) < LEAST_CHANGE ||
        (mending !== own && !(isGain && data[i] > -after[i]))
      )
        continue;
      data[i] = mending === own ? after[i] : -after[i];
      mended[i] = 1;
      turned[i] = Number(data[i] > 0 !== given[i] > 0 && Math.abs(given[i]) > LEAST_CHANGE / 2);
    }
  }

  // A whole mask differs from the evidence all along its outline, by the rounding to pixels.
  if (paint.mask) turned.set(opened(turned, region, 1.1 * Math.max(1, 1 / region.stepX, 1 / region.stepY)));

  const painted = new Int8Array(count);
  for (const [stencil, sign] of [
    ...paint.against.map((other) => [other, -1] as const),
    [paint.own, 1] as const,
  ])
    if (stencil) touchedCells(stencil, region).forEach((touched, i) => touched && (painted[i] = sign));
  const sure = turned.map((own, i) => (Math.abs(data[i]) >= SURE_LABEL.odds ? own : 0));
  const [thick, away] = [
    opened(sure, region, SURE_LABEL.depth * Math.sqrt(count)),
    distanceFrom(turned, region),
  ];
  const rim = RIM * Math.sqrt(count);
  const kinds = [
    cellsWhere(count, (i) => turned[i] > 0),
    cellsWhere(count, (i) => !turned[i] && away[i] <= rim),
    cellsWhere(count, (i) => painted[i] !== 0 && away[i] > rim),
  ];
  const labelAt = (i: number): Label => {
    const x = region.x + ((i % region.width) + 0.5) * region.stepX;
    const y = region.y + (Math.floor(i / region.width) + 0.5) * region.stepY;
    const [sign, gain] = [(painted[i] || data[i]) > 0 ? (1 as const) : (-1 as const), sampleAt(spread, x, y)];
    const margin = SURE_LABEL.margin * thick[i];
    const probit = CALIBRATION.gain * given[i] + CALIBRATION.offset;
    return { x, y, sign, gain, offset: (probit - sign * margin) * Math.sqrt(1 + gain * gain) };
  };
  const scatterOf = (i: number): number =>
    (SCATTER[0] * (i % region.width) + SCATTER[1] * Math.floor(i / region.width)) % 1;
  const chosen = kinds.flatMap((cells) => {
    const wanted = (cells.length * DENSITY.perCell * DENSITY.side ** 2) / count;
    const some = [...cells].sort((a, b) => scatterOf(a) - scatterOf(b));
    some.length = Math.min(some.length, DENSITY.most, Math.max(DENSITY.least, Math.round(wanted)));
    return some.map((cell, rank) => ({ cell, turn: rank / some.length }));
  });
  return {
    score: { region, data },
    mended,
    bounds: shapeOf({ region, data: turned })?.bounds ?? null,
    labels: chosen.sort((a, b) => a.turn - b.turn).map(({ cell }) => labelAt(cell)),
  };
}
