import type { Frame } from '../../media/clip';
import type { Features } from '../appearance/forest';
import { distanceFrom } from '../image/distance';
import { above, cellsWhere, countOf } from '../image/masks';
import { pictureOf, type Picture } from '../image/picture';
import { clamp, type Field } from '../image/region';
import { shapeOf } from '../image/shape';
import { flowAround, type Neighbour } from '../motion/local-flow';
import { motionFeatures, ownMotion } from '../motion/motion-features';
import { closeUp, scoreOn, SURE } from '../score';
import { scaled } from '../image/filters';
import { independence } from '../motion/independence';
import { grow } from './grow';
import { overviewOf, seedsOf, type Paint, type Seeds } from './paint';

export interface KeyInput {
  readonly frame: Frame;
  readonly paint: Paint;
  readonly neighbours: readonly Neighbour[];
}

const FINER = 1;
const STILL_WEIGHT = 3;
const COARSE_ROUNDS = 3;
const FINE_ROUNDS = 2;
/** Cells of the close-up around the coarse mask. */
const FINE_MARGIN = 20;
/** How much of the coarse score carries over into the fine one. */
const COARSE_WEIGHT = 0.5;
/** The frame's border counts as background where it is this far, as a share of the farthest, from object paint. */
const BORDER_SHARE = 0.5;
const BORDER_ALWAYS = 0;

/** How each cell moves against the background, taking the positive part of the score as the object. */
export function movesOf(picture: Picture, data: Float32Array, neighbours: readonly Neighbour[]): { moves: Features; still: Float32Array } {
  const { region } = picture;
  const distance = distanceFrom(above(data), region);
  const background = cellsWhere(data.length, (i) => distance[i] > 6);
  const motions = neighbours.map((neighbour) => ownMotion(flowAround(picture, { region, data }, neighbour), background));
  const object = cellsWhere(data.length, (i) => data[i] > 0);
  const still = motions.length ? scaled(independence(motions, object, background), STILL_WEIGHT) : new Float32Array(data.length);
  return { moves: motions.flatMap(motionFeatures), still };
}

/** People often paint no background. The far parts of the frame's border then stand in for it. */
function withBorder(seeds: Seeds, { region }: Picture): Seeds {
  if (countOf(seeds.background) > 0 && !BORDER_ALWAYS) return seeds;
  const { width, height } = region;
  const distance = distanceFrom(seeds.object, region);
  const border = cellsWhere(
    distance.length,
    (i) => i < width || i >= (height - 1) * width || (i + 1) % width < 2,
  );
  const farthest = border.reduce((most, i) => Math.max(most, distance[i]), 0);
  const background = seeds.background.slice();
  for (const i of border) if (distance[i] > BORDER_SHARE * farthest) background[i] = 1;
  return { object: seeds.object, background };
}

/** The score of an object from strokes alone: first over the whole frame, then in a close-up. */
export function keyFromStrokes({ frame, paint, neighbours }: KeyInput): Field | null {
  const overview = pictureOf(frame, overviewOf(frame));
  const seeds = withBorder(seedsOf(paint, overview.region), overview);
  const rough = movesOf(overview, Float32Array.from(seeds.object), neighbours);
  const coarse = {
    region: overview.region,
    data: grow({
      picture: overview,
      seeds,
      moves: rough.moves,
      bias: rough.still,
 fine: false,
      start: null,
      rounds: COARSE_ROUNDS,
    }),
  };
  const shape = shapeOf(coarse);
  if (!shape) return null;

  const region = closeUp(shape.bounds, shape.area / FINER, FINE_MARGIN, frame);
  const picture = pictureOf(frame, region);
  const start = scoreOn(coarse, region);
  const fine = seedsOf(paint, region);
  const distance = distanceFrom(above(start), region);
  for (let i = 0; i < start.length; i++)
    if (distance[i] > FINE_MARGIN - 2 && !fine.object[i]) fine.background[i] = 1;
  const { moves, still } = movesOf(picture, start, neighbours);
  const bias = start.map((value, i) => still[i] + COARSE_WEIGHT * clamp(value, -SURE / 2, SURE / 2));
  return { region, data: grow({ picture, seeds: fine, moves, bias, start, rounds: FINE_ROUNDS, fine: true }) };
}
