import type { Picture } from '../image/picture';
import { warp } from '../image/resample';
import type { Flow } from './flow';
import type { Match } from './local-flow';
import { correlation } from './motion';

/** How well some cells of a close-up are found again in another frame. */
export interface Likeness {
  readonly correlation: number;
  /** The share of the cells whose lightness is clearly another. */
  readonly changed: number;
}

/** Levels of lightness. */
const CLEAR_CHANGE = 20;
/** A correlation under the first number says that there is no texture to judge by; the second is a collapse. */
const TEXTURED = 0.5;
const COLLAPSE = 0.3;
/** The share of changed cells, above the usual, that says something else is there. */
const REPLACED = 0.45;

/** How far each cell's colour, summed over the channels, is from that of the cell which the flow leads to. */
export function colourGaps({ region, channels }: Picture, other: Picture, { u, v }: Flow): Float32Array {
  const gaps = new Float32Array(u.length);
  channels.forEach((own, c) => {
    const theirs = warp(other.channels[c], u, v, region);
    for (let i = 0; i < gaps.length; i++) gaps[i] += Math.abs(own[i] - theirs[i]);
  });
  return gaps;
}

export function likenessOf(
  { region, channels }: Picture,
  { other, flow }: Match,
  cells: Int32Array,
): Likeness {
  const carried = warp(other.channels[0], flow.u, flow.v, region);
  const [own, theirs] = [new Float32Array(cells.length), new Float32Array(cells.length)];
  let changed = 0;
  for (let i = 0; i < cells.length; i++) {
    own[i] = channels[0][cells[i]];
    theirs[i] = carried[cells[i]];
    if (Math.abs(own[i] - theirs[i]) > CLEAR_CHANGE) changed++;
  }
  return { correlation: correlation(own, theirs), changed: changed / cells.length };
}

/** Whether the object is so much less like itself than usual that something must be covering it. */
export const isCovered = (now: Likeness, usual: Likeness): boolean =>
  (usual.correlation > TEXTURED && now.correlation < COLLAPSE * usual.correlation) ||
  now.changed > usual.changed + REPLACED;
