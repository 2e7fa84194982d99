import type { Stencil } from '../../marks/stencil';
import { blur } from '../image/filters';
import { piecesOf } from '../image/masks';
import { enclosing, regionBounds, regionOver, type Field } from '../image/region';
import { scoreOn, SURE } from '../score';
import { MASK_CELLS, touchedCells } from './hints';

/** One click or stroke. */
export interface Gesture {
  readonly stencil: Stencil;
  /** 1 on the object, -1 off it. */
  readonly sign: 1 | -1;
}

/** Cells around a change in which the two scores are joined, so that no seam shows. */
const SEAM = 2;

/**
 * `old` with the one error mended that the gesture touches, as `proposed` has it. Nothing else changes, so a
 * gesture on the object never shrinks the mask, and one off it never grows it.
 */
export function mend(old: Field, proposed: Field, { stencil, sign }: Gesture): Field {
  const bounds = enclosing(regionBounds(old.region), regionBounds(proposed.region));
  const step = Math.min(old.region.stepX, proposed.region.stepX);
  // On whole pixels where it can be, so that a mask that was exact stays so.
  const region = regionOver(
    bounds,
    step < 1 && old.region.stepX !== 1 ? step : Math.max(1, step),
    MASK_CELLS,
  );
  const [data, wanted, touched] = [
    scoreOn(old, region),
    scoreOn(proposed, region),
    touchedCells(stencil, region),
  ];
  const differs = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) {
    if (touched[i]) wanted[i] = sign * SURE;
    differs[i] = sign * wanted[i] > 0 && sign * data[i] <= 0 ? 1 : 0;
  }
  const { labels, sizes } = piecesOf(differs, region);
  const reached = new Uint8Array(sizes.length);
  for (let i = 0; i < data.length; i++) if (touched[i] && labels[i]) reached[labels[i]] = 1;
  for (let i = 0; i < data.length; i++) touched[i] = reached[labels[i]];
  const near = blur(touched, region, SEAM);
  for (let i = 0; i < data.length; i++)
    if (near[i] > 1e-3 && sign * wanted[i] > sign * data[i]) data[i] = wanted[i];
  return { region, data };
}
