import type { Frame } from '../../media/clip';
import { pictureOf, type Picture } from '../image/picture';
import { boundsArea, enclosing, padded, type Field } from '../image/region';
import { resampleField, warp } from '../image/resample';
import type { Shape } from '../image/shape';
import { flowLess, localFlow, objectShift, opposite, shifted, type Match } from '../motion/local-flow';
import { colourGaps, likenessOf, type Likeness } from '../motion/change';
import type { Motion } from '../motion/motion';
import { cellsWhere } from '../image/masks';
import { closeUp, scoreOn } from '../score';
import { moved, moveOf, shiftOnly, type Move } from './move';
import type { Past } from './past';
import type { Sighting } from './sighting';

/** Cells around the expected object in which it is looked for. */
export const REACH = 24;
/** Cells by which the flows there and back may differ and still be believed. */
const FLOW_TOLERANCE = 1.2;
/** A change of colour, in levels over all channels, that ends a cell's descent: something else is there now. */
const OTHER_STUFF = 70;

/** The last mask, carried into a new frame by the flow. */
export interface Prediction {
  readonly picture: Picture;
  /** To the last frame. */
  readonly back: Match;
  readonly score: Float32Array;
  readonly move: Move;
  /** Where all of the object is expected, while part of it seems hidden. */
  readonly whole: Sighting | null;
  /** 1 where the flow back and the flow forward agree. */
  readonly reliable: Uint8Array;
  /** The share of the object's box that is expected to remain in the frame. */
  readonly staying: number;
  /** Of the masked cells to the last frame. */
  readonly likeness: Likeness;
  readonly past: Past;
}

/** What the tracker knows of the last frame in which it saw the object. */
export interface Before {
  readonly score: Field;
  readonly shape: Shape;
  /** On the cells of the score. */
  readonly past: Past;
  /** The close-up's flow to the frame after, where that was worked out. */
  readonly onward: Pick<Match, 'flow' | 'shift'> | null;
}

/** `whole` is the object as it would have been in the last frame, if it seemed partly hidden there. */
export function predict(
  last: Frame,
  { score, shape, past, onward }: Before,
  whole: Sighting | null,
  frame: Frame,
  motion: Motion,
): Prediction {
  const shift = objectShift(motion.forward, score);
  const [own, all] = [{ score, shape }, whole ?? { score, shape }].map(
    (each) => moved(each, shiftOnly(shift)).shape,
  );
  const region = closeUp(enclosing(own.bounds, all.bounds), Math.max(own.area, all.area), REACH + 4, frame);
  const picture = pictureOf(frame, region);
  const before = pictureOf(last, shifted(region, opposite(shift)));
  const flow = localFlow(picture, before, motion.backward, opposite(shift));
  const forward = onward
    ? flowLess(onward.flow, { x: shift.x - onward.shift.x, y: shift.y - onward.shift.y }, before.region)
    : localFlow(before, picture, motion.forward, shift);
  const carry = (plane: Float32Array): Float32Array => warp(plane, flow.u, flow.v, region);

  const [returnU, returnV] = [carry(forward.u), carry(forward.v)];
  const reliable = new Uint8Array(returnU.length);
  for (let i = 0; i < reliable.length; i++) {
    const miss = (flow.u[i] + returnU[i]) ** 2 + (flow.v[i] + returnV[i]) ** 2;
    reliable[i] = miss < FLOW_TOLERANCE ** 2 ? 1 : 0;
  }
  const carried = carry(scoreOn(score, before.region));
  const moveOn = (data: Float32Array): Float32Array =>
    carry(resampleField({ region: score.region, data }, before.region));
  const [descent, gaps] = [moveOn(past.descent), colourGaps(picture, before, flow)];
  for (let i = 0; i < descent.length; i++) if (gaps[i] > OTHER_STUFF) descent[i] = 0;
  const back = { other: before, shift: opposite(shift), flow };
  const inside = cellsWhere(carried.length, (i) => carried[i] > 0);
  const matched = inside.filter((i) => reliable[i] && gaps[i] < OTHER_STUFF);
  const move = moveOf(shape, shift, flow, matched);
  return {
    picture,
    back,
    move,
    whole: whole && moved(whole, move),
    staying: Math.min(1, boundsArea(padded(own.bounds, 0, frame)) / boundsArea(own.bounds)),
    score: carried,
    reliable,
    likeness: likenessOf(picture, back, inside),
    past: { stillness: moveOn(past.stillness), descent },
  };
}
