// From hints to a mask: passes of the selector on close-ups that zoom in on what the last one found.
import type { Stencil } from '../../marks/stencil';
import type { Frame } from '../../media/clip';
import { closeUpAround, closeUpOf, strided } from '../features/close-up';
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
} from '../image/region';
import { shapeOf } from '../image/shape';
import { resampleFlow, type Flow } from '../motion/flow';
import { medianFlow, NO_SHIFT, shifted } from '../motion/shift';
import { scoreOn, SURE } from '../score';
import { hintBounds, touchedCells, type Hints } from './hints';
import type { PassInput } from './pass';

/** The frame that is marked, and whoever runs the passes. */
export interface KeyFrame {
  readonly pixels: Frame;
  /** A frame next to it in the same shot, and the whole frame's flow to that. */
  readonly neighbour: { readonly pixels: Frame; readonly flow: Flow } | null;
  pass(input: PassInput): Promise<Decoded>;
}

const MOST_PASSES = 4;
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
  { neighbour }: KeyFrame,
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

/** The object that the hints point to. With `corrected`, it is that mask as the hints would have it. */
export async function select(frame: KeyFrame, hints: Hints, corrected: Field | null): Promise<Decoded> {
  const { pixels } = frame;
  const around = (score: Field | null): Region => {
    const parts = [hintBounds(hints), score && likelyBounds(score), corrected && shapeOf(corrected)?.bounds];
    const known = parts.filter((bounds): bounds is Bounds => Boolean(bounds));
    return known.length && (score || hints.box)
      ? closeUpAround(known.reduce(enclosing), pixels)
      : closeUpOf(frameBounds(pixels));
  };
  let [region, previous] = [around(corrected), corrected];
  for (let passes = 1; ; passes++) {
    const neighbour = neighbourOn(region, frame, hints, previous);
    const crop = cropFor(pixels, strided(region, 2));
    let decoded = await frame.pass({
      region,
      crop,
      hints,
      previous,
      correcting: previous !== null && previous === corrected,
      neighbour,
    });
    if (!corrected && !hints.box) decoded = { ...decoded, score: joinedTo(hints.paint, decoded.score) };
    const [used, next] = [regionBounds(region), regionBounds((region = around(decoded.score)))];
    const settled =
      Math.min(boundsArea(used), boundsArea(next)) >= SETTLED * boundsArea(enclosing(used, next));
    if ((settled && previous) || passes === MOST_PASSES) return decoded;
    previous = decoded.score;
  }
}
