import type { Frame } from '../../media/clip';
import { distanceFrom } from '../image/distance';
import { above, cellsWhere, countOf } from '../image/masks';
import { pictureOf, type Picture } from '../image/picture';
import { clamp, type Field, type Size } from '../image/region';
import { shapeOf } from '../image/shape';
import { motionCues } from '../motion/cues';
import { matchTo, type Neighbour } from '../motion/local-flow';
import { closeUp, scoreOn, SURE } from '../score';
import { COARSE, FINE, grow, sidesOf } from './grow';
import { overviewOf, seedsOf, type Paint, type Seeds } from './paint';

export interface KeyInput {
  readonly frame: Frame;
  readonly paint: Paint;
  readonly neighbours: readonly Neighbour[];
}

/** Cells of the close-up around the coarse mask. */
const FINE_MARGIN = 20;
/** How much of the coarse score carries over into the fine one. */
const COARSE_WEIGHT = 0.2;
/** Log-odds against a cell that moves with the background while the object does not. */
const STILL_WEIGHT = 3;
/** And against one whose colour the camera's motion explains better than the flow does. */
const EXPLAINED_WEIGHT = 6;
/** The frame's border counts as background where it is this far, as a share of the farthest, from object paint. */
const BORDER_SHARE = 0.5;

/** Log-odds from motion, taking the positive part of the score as the object. */
function stillness(picture: Picture, data: Float32Array, neighbours: readonly Neighbour[]): Float32Array {
  if (neighbours.length === 0) return new Float32Array(data.length);
  const { region } = picture;
  const distance = distanceFrom(above(data), region);
  const background = cellsWhere(data.length, (i) => distance[i] > 6);
  const matches = neighbours.map((other) => matchTo(picture, { region, data }, other));
  const { moving, unexplained } = motionCues(
    picture,
    matches,
    cellsWhere(data.length, (i) => data[i] > 0),
    background,
  );
  return moving.map(
    (own, i) => STILL_WEIGHT * Math.min(0, own) + EXPLAINED_WEIGHT * Math.min(0, unexplained[i]),
  );
}

/** People often paint no background. The far parts of the frame's border then stand in for it. */
function withBorder(seeds: Seeds, size: Size): Seeds {
  if (countOf(seeds.background) > 0) return seeds;
  const { width, height } = size;
  const distance = distanceFrom(seeds.object, size);
  const border = cellsWhere(
    distance.length,
    (i) => i < width || i >= (height - 1) * width || (i + 1) % width < 2,
  );
  const farthest = border.reduce((most, i) => Math.max(most, distance[i]), 0);
  const background = seeds.background.slice();
  for (const i of border) if (distance[i] > BORDER_SHARE * farthest) background[i] = 1;
  return { object: seeds.object, background };
}

function coarseKey({ frame, paint, neighbours }: KeyInput): Field {
  const region = overviewOf(frame);
  const picture = pictureOf(frame, region);
  const seeds = withBorder(seedsOf(paint, region), region);
  const bias = stillness(picture, new Float32Array(seeds.object), neighbours);
  return { region, data: grow({ picture, seeds, examples: [seeds], bias, pass: COARSE }) };
}

/** The score of an object from strokes alone: first over the whole frame, then in a close-up. */
export function keyFromStrokes(input: KeyInput): Field | null {
  const { frame, paint, neighbours } = input;
  const coarse = coarseKey(input);
  const shape = shapeOf(coarse);
  if (!shape) return null;

  const region = closeUp(shape.bounds, shape.area, FINE_MARGIN, frame);
  const picture = pictureOf(frame, region);
  const start = scoreOn(coarse, region);
  const seeds = seedsOf(paint, region);
  const distance = distanceFrom(above(start), region);
  for (let i = 0; i < start.length; i++)
    if (distance[i] > FINE_MARGIN - 2 && !seeds.object[i]) seeds.background[i] = 1;
  const bias = stillness(picture, start, neighbours).map(
    (odds, i) => odds + COARSE_WEIGHT * clamp(start[i], -SURE / 2, SURE / 2),
  );
  return {
    region,
    data: grow({
      picture,
      seeds,
      examples: [seeds, seeds, sidesOf(start)],
      bias,
      pass: FINE,
    }),
  };
}
