// From hints to a mask: passes of the selector on close-ups that zoom in on what the last one found.
import type { Frame } from '../../media/clip';
import { closeUpAround, closeUpOf, coverage, rescaled, strided } from '../features/close-up';
import type { Decoded } from '../features/decode';
import { cropFor } from '../image/crop';
import { scaled } from '../image/filters';
import {
  boundsArea,
  enclosing,
  frameBounds,
  type Bounds,
  type Field,
  type Region,
  type Size,
} from '../image/region';
import { shapeOf } from '../image/shape';
import { resampleFlow, type Flow } from '../motion/flow';
import { medianFlow, NO_SHIFT, shifted } from '../motion/shift';
import { blend, scoreOn } from '../score';
import { hintBounds, hintsIn, touchedCells, type Hints } from './hints';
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
  /** A further click repeats the passes of those before it, so each is worth remembering under all that decides it. */
  remembered(question: Question, region: Region, make: () => Promise<Decoded>): Promise<Decoded>;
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

export function passOn(frame: KeyFrame, region: Region, asked: Question, side: 1 | -1 = 1): Promise<Decoded> {
  const question = { ...asked, hints: hintsIn(region, asked.hints) };
  return frame.remembered(question, region, async () => {
    const neighbour = neighbourOn(region, await frame.neighbour(side), question.hints, question.previous);
    return frame.pass({ ...question, region, crop: cropFor(frame.pixels, strided(region, 2)), neighbour });
  });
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
  // The look at the whole frame leaves the rivals out, so that those far away change nothing.
  let question: Question = {
    hints: hints.box ? hints : { ...hints, rivals: [] },
    previous: null,
    correction: null,
  };
  for (let passes = 1; ; passes++) {
    const decoded = await passOn(frame, region, question);
    const next = closeUpFor(hints, [decoded.score], frame.pixels);
    const settled = coverage(region, next) >= SETTLED;
    region = next;
    question = { hints, previous: decoded.score, correction: null };
    if ((settled && passes > 1) || passes === MOST_PASSES)
      return thorough ? withSecondLook(frame, decoded, region, question) : decoded;
  }
}
