import type { Frame } from '../../media/clip';
import { pictureOf, type Picture } from '../image/picture';
import { cellAt, forEachCell, type Field, type Region } from '../image/region';
import { median } from './robust-fit';
import { halved, improveFlow, resampleFlow, type Flow } from './flow';

/** A displacement in frame pixels. */
export interface Shift {
  readonly x: number;
  readonly y: number;
}

export const shifted = (region: Region, by: Shift): Region => ({
  ...region,
  x: region.x + by.x,
  y: region.y + by.y,
});

export const opposite = ({ x, y }: Shift): Shift => ({ x: -x, y: -y });

/** The median motion of the cells where the score is positive. */
export function objectShift(flow: Flow, score: Field): Shift {
  const [across, down]: number[][] = [[], []];
  forEachCell(score.region, (cell, x, y) => {
    if (cell % 7 !== 0 || score.data[cell] <= 0) return;
    const at = cellAt(flow.region, x, y);
    across.push(flow.u[at]);
    down.push(flow.v[at]);
  });
  return { x: median(across) * flow.region.stepX, y: median(down) * flow.region.stepY };
}

function refine(from: Field, to: Field, whole: Flow, shift: Shift): Flow {
  const { region } = from;
  const coarser = region.width > 16 && 3 * region.stepX < whole.region.stepX;
  const guess = coarser
    ? resampleFlow(refine(halved(from), halved(to), whole, shift), region)
    : flowLess(whole, shift, region);
  return improveFlow(from, to, guess);
}

/** The flow on another region, less a shift. */
export function flowLess(flow: Flow, shift: Shift, region: Region): Flow {
  const rest = resampleFlow(flow, region);
  const [du, dv] = [shift.x / region.stepX, shift.y / region.stepY];
  for (let i = 0; i < rest.u.length; i++) {
    rest.u[i] -= du;
    rest.v[i] -= dv;
  }
  return rest;
}

/**
 * The flow from a close-up to the same cells of another frame, moved by `shift`: what remains once the
 * object's own motion is taken out. It refines the whole frame's flow, which is too coarse for a small object.
 */
export function localFlow(picture: Picture, other: Picture, whole: Flow, shift: Shift): Flow {
  const { region } = picture;
  const [from, to] = [picture, other].map(({ channels }) => ({ region, data: channels[0] }));
  return refine(from, to, whole, shift);
}

/** A frame next to the one in hand, and the whole frame's flow to it. */
export interface Neighbour {
  readonly frame: Frame;
  readonly flow: Flow;
}

/** The close-up of a neighbouring frame, and the local flow to it. */
export interface Match {
  readonly other: Picture;
  /** Where it lies, relative to this one. The flow leaves that out. */
  readonly shift: Shift;
  readonly flow: Flow;
}

/** Matches a close-up to a neighbouring frame, following the object that the score outlines. */
export function matchTo(picture: Picture, score: Field, { frame, flow }: Neighbour): Match {
  const shift = objectShift(flow, score);
  const other = pictureOf(frame, shifted(picture.region, shift));
  return { other, shift, flow: localFlow(picture, other, flow, shift) };
}
