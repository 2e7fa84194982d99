// From hints to a mask: passes of the selector on close-ups that zoom in on what the last one found.
import type { Stencil } from '../../marks/stencil';
import type { Frame } from '../../media/clip';
import { closeUpAround, closeUpOf, rescaled, strided } from '../features/close-up';
import type { Decoded } from '../features/decode';
import { cropFor } from '../image/crop';
import { blur, greater, scaled } from '../image/filters';
import { above, piecesOf } from '../image/masks';
import {
  boundsArea,
  enclosing,
  frameBounds,
  regionBounds,
  type Bounds,
  type Field,
  type Region,
  type Size,
} from '../image/region';
import { shapeOf } from '../image/shape';
import { resampleFlow, type Flow } from '../motion/flow';
import { medianFlow, NO_SHIFT, shifted } from '../motion/shift';
import { blend, scoreOn, SURE } from '../score';
import { hintBounds, touchedCells, type Hints } from './hints';
import type { PassInput } from './pass';

/** Another frame, and the whole frame's flow to it. */
interface Neighbour {
  readonly pixels: Frame;
  readonly flow: Flow;
}

/** The frame that is marked, and whoever runs the passes. */
export interface KeyFrame {
  readonly pixels: Frame;
  /** A frame next to it in the same shot, on the side that is asked for if there is one. */
  neighbour(side: 1 | -1): Promise<Neighbour | null>;
  pass(input: PassInput): Promise<Decoded>;
  /** A further click repeats the steps of those before it, so each is worth remembering under all that decides it. */
  remembered<T extends object>(question: Question, thorough: boolean, make: () => Promise<T>): Promise<T>;
}

export const MOST_PASSES = 4;
/** How many times as many cells a second look has along each side. */
const FINER = 1.5;
/** A close-up that covers this share of the one around both it and the next is good enough. */
const SETTLED = 0.6;

/** Cells above these log-odds stay in view for the next pass, unless that takes over so many times the room. */
const DOUBTFUL = { score: -2, room: 4 };

function likelyBounds(score: Field): Bounds | undefined {
  const [sure, likely] = [shapeOf(score)?.bounds, shapeOf(score, DOUBTFUL.score)?.bounds];
  return sure && likely && boundsArea(likely) <= DOUBTFUL.room * boundsArea(sure) ? likely : sure;
}

/** Gaps up to twice so many cells wide do not part a mask. */
const GAP = 2;

/** A score without the pieces that the paint does not reach: a click on one of many look-alikes means that one. */
function joinedTo(paint: Stencil, { region, data }: Field): Field {
  const touched = touchedCells(paint, region);
  const inside = greater(scaled(data, 1e6, 0, 0, 1), touched);
  const { labels, sizes } = piecesOf(above(blur(inside, region, GAP), 1e-3), region);
  const reached = new Uint8Array(sizes.length).fill(1, 0, 1);
  for (let i = 0; i < labels.length; i++) if (touched[i]) reached[labels[i]] = 1;
  const kept = data.slice();
  for (let i = 0; i < kept.length; i++) if (!reached[labels[i]]) kept[i] = Math.min(kept[i], -SURE / 2);
  return { region, data: kept };
}

function neighbourOn(
  region: Region,
  neighbour: Neighbour | null,
  hints: Hints,
  previous: Field | null,
): PassInput['neighbour'] {
  if (!neighbour) return null;
  const flow = resampleFlow(neighbour.flow, strided(region, 4));
  const object = previous ? scoreOn(previous, flow.region) : touchedCells(hints.paint, flow.region);
  const shift = medianFlow(flow, object) ?? NO_SHIFT;
  const rest = {
    ...flow,
    u: scaled(flow.u, 1, -shift.x / flow.region.stepX),
    v: scaled(flow.v, 1, -shift.y / flow.region.stepY),
  };
  const crop = cropFor(neighbour.pixels, shifted(strided(region, 2), shift));
  return { crop, shift, guess: { flow: rest, step: neighbour.flow.region.stepX } };
}

/** What a pass is to decide, on whatever close-up. */
export type Question = Pick<PassInput, 'hints' | 'previous' | 'correction'>;

export async function passOn(
  frame: KeyFrame,
  region: Region,
  question: Question,
  side: 1 | -1 = 1,
): Promise<Decoded> {
  const neighbour = neighbourOn(region, await frame.neighbour(side), question.hints, question.previous);
  return frame.pass({ ...question, region, crop: cropFor(frame.pixels, strided(region, 2)), neighbour });
}

/** A pass on finer cells, with the other neighbour's motion, errs differently. The mean of both is better than either. */
export async function withSecondLook(
  frame: KeyFrame,
  first: Decoded,
  region: Region,
  question: Question,
): Promise<Decoded> {
  const second = await passOn(frame, rescaled(region, FINER), question, -1);
  return {
    ...first,
    score: blend(
      [first, second].map(({ score }) => ({ score, weight: 1 })),
      frame.pixels,
    ),
  };
}

/** The close-up on the hints and on what these scores may hold; with nothing to go by, on the whole frame. */
export function closeUpFor(hints: Hints, scores: readonly Field[], frame: Size, slack = 0): Region {
  const known = [hintBounds(hints), ...scores.map(likelyBounds)].flatMap((bounds) => bounds ?? []);
  return known.length && (scores.length || hints.box)
    ? closeUpAround(known.reduce(enclosing), frame, slack)
    : closeUpOf(frameBounds(frame));
}

/** The object that the hints point to. To be `thorough` takes about twice as long. */
export async function select(frame: KeyFrame, hints: Hints, thorough = false): Promise<Decoded> {
  let region = closeUpFor(hints, [], frame.pixels);
  let previous: Field | null = null;
  const joined = (own: Decoded): Decoded =>
    hints.box ? own : { ...own, score: joinedTo(hints.paint, own.score) };
  for (let passes = 1; ; passes++) {
    const decoded: Decoded = joined(await passOn(frame, region, { hints, previous, correction: null }));
    const used = regionBounds(region);
    const next = regionBounds((region = closeUpFor(hints, [decoded.score], frame.pixels)));
    const settled =
      Math.min(boundsArea(used), boundsArea(next)) >= SETTLED * boundsArea(enclosing(used, next));
    if ((settled && previous) || passes === MOST_PASSES) {
      if (!thorough) return decoded;
      return joined(
        await withSecondLook(frame, decoded, region, { hints, previous: decoded.score, correction: null }),
      );
    }
    previous = decoded.score;
  }
}
