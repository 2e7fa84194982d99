// A mask is one piece, unless something hides part of it.
import { componentsOf } from '../../components';
import { floats } from '../../kernels/scratch-planes';
import type { Stencil } from '../../marks/stencil';
import { blur, greater, positive, scaled } from '../image/filters';
import { above, inverted } from '../image/masks';
import type { Field } from '../image/region';
import { SURE } from '../score';
import { touchedCells } from './hints';

/** A piece or a hole with less than this share of the mask's area is a speck. */
const SPECK = { piece: 0.03, hole: 0.002 };
/** Log-odds a little under 0 still show in a calibrated mask. */
const FAINT = -0.25;
/** Cells around a dropped piece that go with it, or its rim would be left in doubt. */
const RIM = 2;
/** A piece that stands apart is taken for the same object if the proposer's mean log-odds on it are above this. */
const VOUCHED = 0.5;

/**
 * A score without specks, and without the pieces that neither the paint reaches nor the proposer vouches for: a click
 * on one of many look-alikes means that one. `proposal` lies on the score's cells.
 */
export function withoutStrays({ region, data }: Field, paint: Stencil, proposal: Float32Array): Field {
  const touched = touchedCells(paint, region);
  const mask = above(greater(positive(scaled(data, 1, -FAINT)), touched));
  // Cells that meet only at a corner come apart once they are enlarged to pixels.
  const [pieces, holes] = [componentsOf(mask, region, 1, false), componentsOf(inverted(mask), region)];
  const [painted, vouched] = [new Uint8Array(pieces.areas.length), new Float32Array(pieces.areas.length)];
  for (let i = 0; i < data.length; i++) {
    if (touched[i]) painted[pieces.labels[i]] = 1;
    vouched[pieces.labels[i]] += proposal[i];
  }
  const largest = pieces.areas.reduce((a, b) => Math.max(a, b));
  const stays = pieces.areas.map(
    (size, piece) =>
      painted[piece] ||
      (size === largest && !paint.area) ||
      (size >= SPECK.piece * largest && vouched[piece] > VOUCHED * size),
  );
  const dropped = floats(data.length);
  for (let i = 0; i < data.length; i++) if (mask[i] && !stays[pieces.labels[i]]) dropped[i] = 1;
  const [near, kept] = [blur(dropped, region, RIM), data.slice()];
  for (let i = 0; i < kept.length; i++) {
    if (dropped[i] || (!mask[i] && near[i] > 1e-3)) kept[i] = Math.min(kept[i], -SURE / 2);
    else if (!mask[i] && holes.areas[holes.labels[i]] < SPECK.hole * largest) kept[i] = -kept[i];
  }
  return { region, data: kept };
}
