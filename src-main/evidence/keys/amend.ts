import { distanceFrom } from '../image/distance';
import { above, cellsWhere, countOf, inverted, piecesOf } from '../image/masks';
import { pictureOf } from '../image/picture';
import { clamp, enclosing, padded, type Field, type Region } from '../image/region';
import { shapeOf } from '../image/shape';
import { median } from '../motion/camera';
import { closeUp, scoreOn } from '../score';
import { keyFromStrokes, type KeyInput } from './from-strokes';
import { FINE, grow } from './grow';
import { coverage, overviewOf, seedsOf } from './paint';

/** A correction reaches this many cells, plus this many for each cell of the square root of its area. */
const BASE_REACH = 4;
const REACH_PER_SIZE = 0.7;
const REACH_PER_DEPTH = 2;
/** How much of the tracked score counts within a correction's reach. */
const TRACK_WEIGHT = 0.1;
const AMEND_MARGIN = 28;
const LEARNT_REACH = 2;
const USE_STROKES = 0;
const USE_ALL = 0;
const TRACK_RISE = 0.2;

/** For each cell, its distance from the strokes as a share of their reach, which grows with their size. */
function remoteness(strokes: Uint8Array, fromOutline: Float32Array, region: Region): Float32Array {
  const size = piecesOf(strokes, region).sizes.reduce((most, cells) => Math.max(most, cells));
  const cells = cellsWhere(strokes.length, (i) => strokes[i] === 1);
  const depth = median(Array.from(cells, (i) => fromOutline[i]));
  const reach = BASE_REACH + Math.min(REACH_PER_SIZE * Math.sqrt(size), REACH_PER_DEPTH * depth);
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
  const region = closeUp(bounds, shape.area + (painted?.area ?? 0), AMEND_MARGIN, frame);
  const before = scoreOn(tracked, region);
  const mask = above(before);
  const strokes = seedsOf(paint, region);
  const added = strokes.object.map((seed, i) => seed & ~mask[i]);
  const removed = strokes.background.map((seed, i) => seed & mask[i]);
  if (!painted && countOf(removed) === 0) return tracked;

  const [fromAdded, fromRemoved] = [
    remoteness(added, distanceFrom(mask, region), region),
    remoteness(removed, distanceFrom(inverted(mask), region), region),
  ];
  const settled = mask.map((inside, i) => Number((inside ? fromRemoved[i] : fromAdded[i]) > 1));
  const seeds = {
    object: strokes.object.map((seed, i) => seed | (settled[i] & mask[i] & ~strokes.background[i])),
    background: strokes.background.map((seed, i) => seed | (settled[i] & ~mask[i] & ~strokes.object[i])),
  };
  const nearness = fromAdded.map((value, i) => Math.min(value, fromRemoved[i]));
  const around = (cells: Uint8Array): Uint8Array =>
    cells.map((seed, i) => (nearness[i] < LEARNT_REACH ? seed : 0));
  const examples = [
    { object: around(seeds.object), background: around(seeds.background) },
    ...(USE_STROKES ? [strokes] : []),
    ...(USE_ALL ? [seeds] : []),
  ];
  const bias = before.map(
    (value, i) => (TRACK_WEIGHT + TRACK_RISE * Math.min(1, nearness[i])) * clamp(2 * value, -4, 4),
  );
  const data = grow({ picture: pictureOf(frame, region), seeds, examples, bias, pass: FINE });
  for (let i = 0; i < data.length; i++) {
    if (settled[i] && !strokes.object[i] && !strokes.background[i]) data[i] = before[i];
  }
  return { region, data };
}
