import { componentsOf } from '../../components';
import type { Stencil } from '../../marks/stencil';
import { blur } from '../image/filters';
import { above } from '../image/masks';
import { enclosing, regionBounds, regionOver, type Field, type Region } from '../image/region';
import { scoreOn, SURE } from '../score';
import { coveredShares, MASK_CELLS, touchedCells } from './hints';

/** One click or stroke. */
export interface Gesture {
  readonly stencil: Stencil;
  /** 1 on the object, -1 off it. */
  readonly sign: 1 | -1;
}

/** Cells around a change in which the two scores are joined, so that no seam shows. */
const SEAM = 2;

/** The old cells serve on unless they are over so many times as wide as the proposed ones. */
const COARSEST = 1.5;

/** Cells over both regions. Where they can, they continue the old ones, since resampling would move the outline. */
function regionFor(old: Region, proposed: Region): Region {
  const bounds = enclosing(regionBounds(old), regionBounds(proposed));
  const { stepX, stepY } = old;
  const x = old.x - stepX * Math.round((old.x - bounds.left) / stepX);
  const y = old.y - stepY * Math.round((old.y - bounds.top) / stepY);
  const [width, height] = [(bounds.right - x) / stepX, (bounds.bottom - y) / stepY].map(Math.round);
  const serves = stepX <= Math.max(1, COARSEST * proposed.stepX) && width * height <= MASK_CELLS;
  return serves
    ? { x, y, stepX, stepY, width, height }
    : regionOver(bounds, Math.max(1, Math.min(stepX, proposed.stepX)), MASK_CELLS);
}

/**
 * `old` with the one error mended that the gesture touches, as `proposed` has it. Nothing else changes, so a
 * gesture on the object never shrinks the mask, and one off it never grows it. A cell changes sides only if it is proposed by
 * over `caution` log-odds.
 */
export function mend(old: Field, proposed: Field, { stencil, sign }: Gesture, caution = 0): Field {
  const region = regionFor(old.region, proposed.region);
  const [data, wanted, touched] = [
    scoreOn(old, region),
    scoreOn(proposed, region),
    touchedCells(stencil, region),
  ];
  // A thin stroke does not fill the cells that it grazes. Its own pixels are painted anyway.
  const covered = above(coveredShares(stencil, region), 0.5);
  const imposed = covered.includes(1) ? covered : touched;
  const differs = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) {
    wanted[i] = imposed[i] ? sign * SURE : wanted[i] - sign * caution;
    differs[i] = sign * wanted[i] > 0 && sign * data[i] <= 0 ? 1 : 0;
  }
  const { labels, areas } = componentsOf(differs, region);
  const reached = new Uint8Array(areas.length);
  for (let i = 0; i < data.length; i++) if (touched[i] && labels[i]) reached[labels[i]] = 1;
  for (let i = 0; i < data.length; i++) touched[i] = reached[labels[i]];
  const near = blur(touched, region, SEAM);
  for (let i = 0; i < data.length; i++)
    if (near[i] > 1e-3 && sign * wanted[i] > sign * data[i]) data[i] = wanted[i];
  return { region, data };
}
