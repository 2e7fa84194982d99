import { distanceFrom } from '../image/distance';
import { above, cellsWhere, countOf, inverted } from '../image/masks';
import { pictureOf } from '../image/picture';
import { clamp, enclosing, padded, type Field, type Region } from '../image/region';
import { shapeOf } from '../image/shape';
import { median } from '../motion/robust-fit';
import { closeUp, scoreOn } from '../score';
import { keyFromStrokes, type KeyInput } from './from-strokes';
import { FINE, grow } from './grow';
import { coverage, overviewOf, seedsOf } from './paint';

/**
 * A correction reaches this many cells, and twice as far again as it lies from the outline: people paint down the
 * middle of a mistake. Its own size bounds that, so a dab stays a small change.
 */
const BASE_REACH = 4;
const REACH_PER_DEPTH = 2;
const DAB_REACH = 6;
const REACH_PER_SIZE = 0.5;
/** The look of the two sides is learnt within this many reaches. */
const LEARNT_REACH = 2;
/** How much the tracked score counts: at a stroke, and how much more at the end of its reach. */
const TRACK_WEIGHT = 0.2;
const TRACK_RISE = 0.4;
/** Cells of the close-up around the object and its strokes. */
const MARGIN = 28;

/** For each cell, its distance from the strokes as a share of their reach. `side` is what they lie outside of. */
function remoteness(strokes: Uint8Array, side: Uint8Array, region: Region): Float32Array {
  const fromOutline = distanceFrom(side, region);
  const cells = cellsWhere(strokes.length, (i) => strokes[i] === 1);
  const depth = median(Array.from(cells, (i) => fromOutline[i]));
  const furthest = DAB_REACH + REACH_PER_SIZE * Math.sqrt(cells.length);
  const reach = BASE_REACH + Math.min(furthest, REACH_PER_DEPTH * depth);
  return distanceFrom(strokes, region).map((distance) => distance / reach);
}

/**
 * A tracked score with corrections: it changes only around strokes that contradict it, and only in their
 * direction. Returns `tracked` itself if the strokes have nothing to say about this object.
 */
export function amendKey(input: KeyInput, tracked: Field | null): Field | null {
  const { frame, paint } = input;
  const overview = overviewOf(frame);
  const painted = shapeOf({ region: overview, data: coverage(paint, 1, overview) });
  const shape = tracked && shapeOf(tracked);
  if (!shape) return painted ? keyFromStrokes(input) : tracked;

  const bounds = painted
    ? enclosing(shape.bounds, padded(painted.bounds, Math.sqrt(painted.area), frame))
    : shape.bounds;
  const region = closeUp(bounds, shape.area + (painted?.area ?? 0), MARGIN, frame);
  const before = scoreOn(tracked, region);
  const mask = above(before);
  const strokes = seedsOf(paint, region);
  const added = strokes.object.map((seed, i) => seed & ~mask[i]);
  const removed = strokes.background.map((seed, i) => seed & mask[i]);
  if (!painted && countOf(removed) === 0) return tracked;

  const fromAdded = remoteness(added, mask, region);
  const fromRemoved = remoteness(removed, inverted(mask), region);
  const settled = mask.map((inside, i) => Number((inside ? fromRemoved[i] : fromAdded[i]) > 1));
  const seeds = {
    object: strokes.object.map((seed, i) => seed | (settled[i] & mask[i] & ~strokes.background[i])),
    background: strokes.background.map((seed, i) => seed | (settled[i] & ~mask[i] & ~strokes.object[i])),
  };
  const nearness = fromAdded.map((value, i) => Math.min(value, fromRemoved[i]));
  const around = (cells: Uint8Array): Uint8Array =>
    cells.map((seed, i) => (nearness[i] < LEARNT_REACH ? seed : 0));
  const examples = [{ object: around(seeds.object), background: around(seeds.background) }];
  const bias = before.map(
    (value, i) => (TRACK_WEIGHT + TRACK_RISE * Math.min(1, nearness[i])) * clamp(value, -2, 2),
  );
  const data = grow({ picture: pictureOf(frame, region), seeds, examples, bias, pass: FINE });
  for (let i = 0; i < data.length; i++) {
    if (settled[i] && !strokes.object[i] && !strokes.background[i]) data[i] = before[i];
  }
  return { region, data };
}
