// The maps of a culture's frame. Each cell's evidence is the finder's log-odds around its mask.
import type { Cell } from '../../culture/cell';
import { ODDS_GAIN } from '../../culture/finder/find';
import { distanceFrom } from '../../evidence/image/distance';
import { boundsOfBox, regionOver, relativeTo, type Field, type Region } from '../../evidence/image/region';
import { resampleChannels } from '../../evidence/image/resample';
import { SURE } from '../../evidence/score';
import type { Size } from '../../geometry';
import { LAST_BYTE_ID } from '../../marks/id-plane';
import { stamp, unpack } from '../../marks/stencil';
import { forEachPixel, withMargin } from '../../matte/patch';
import type { ObjectPosterior } from '../posterior/latent';
import { EVEN_SCORE } from '../posterior/probits';
import { renderFrame } from '../posterior/render';
import type { FrameMaps, Measurement } from '../result';
import type { View } from '../settings';

/** The finder's log-odds on a frame, in bytes. */
export interface Odds {
  readonly grid: Region;
  readonly data: Uint8Array;
}

/** A frame's cells, each with its id. */
export interface Culture extends Size {
  readonly cells: readonly (Cell & { readonly id: number })[];
  /** Null where the cells are labels, and no finder has looked. */
  readonly odds: Odds | null;
  /** The highest id of any frame. */
  readonly highest: number;
  /** Of the draws; null for the evidence alone. */
  readonly seed: number | null;
}

/** s, in probits: always, and for each unit of doubt. */
const SPREAD = { base: 0.8, perDoubt: 2 };
/** The log-odds that a cell's own pixels have at least, and by which they fall a cell of the grid towards a rival or away. */
const SCORE = { least: 0.3, slope: 1.5 };
/** In cells of the grid: how far from its mask a cell may reach. */
const REACH = 3;

/** It is over even odds on just the cell's mask, whatever time or the user has made of that. */
function scoreOf({ mask }: Cell, { grid, data: odds }: Odds, size: Size, taken: Uint8Array): Field {
  const step = Math.max(1, grid.stepX);
  const box = withMargin(mask.box, Math.ceil(REACH * step), size);
  const region = regionOver(boundsOfBox(box), 1);
  const data = resampleChannels({ ...grid, channels: 1, data: odds }, relativeTo(region, grid));
  const [own, others] = [unpack(mask, box), new Uint8Array(data.length)];
  forEachPixel(box, size.width, (i, at) => (others[i] = taken[at] - own[i]));
  const [toOwn, toOthers] = [distanceFrom(own, box), others.includes(1) ? distanceFrom(others, box) : null];
  const slope = SCORE.slope / step;
  for (let i = 0; i < own.length; i++) {
    const found = (data[i] - 128) / ODDS_GAIN;
    const score = own[i]
      ? Math.max(SCORE.least, toOthers ? Math.min(found, slope * toOthers[i]) : found)
      : Math.min(found, -SCORE.least) - slope * (toOwn[i] - 1);
    data[i] = Math.max(-SURE, Math.min(SURE, score + EVEN_SCORE));
  }
  return { region, data };
}

/** With `objects` and `measurements` for these cells only. */
export function renderCells({ width, height, cells, odds, highest, seed }: Culture, view: View): FrameMaps {
  const [size, taken] = [{ width, height }, new Uint8Array(width * height)];
  for (const { mask } of cells) stamp(taken, size, mask, 1);
  const posteriors = cells.map((cell): ObjectPosterior => {
    const { id, mask, doubt } = cell;
    if (!odds || doubt === 0) return { id, doubt, field: null, paint: { mask, against: [] } };
    const region = regionOver(boundsOfBox(mask.box), Infinity);
    const spread =
      seed === null ? null : { region, data: Float32Array.of(SPREAD.base + SPREAD.perDoubt * doubt), seed };
    return { id, doubt, field: { score: scoreOf(cell, odds, size, taken), spread }, paint: { against: [] } };
  });
  const maps = renderFrame(posteriors, size, view);
  return highest > LAST_BYTE_ID && maps.ids instanceof Uint8Array
    ? { ...maps, ids: new Uint16Array(maps.ids) }
    : maps;
}

export const measureCells = (culture: Culture, view: View): readonly Measurement[] =>
  renderCells(culture, view).measurements;
