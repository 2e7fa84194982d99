import { cellsWhere } from '../image/masks';
import { overviewOf, seedsOf, type Paint } from './paint';

/** How fully a frame's strokes describe an object. */
export interface Survey {
  /** Pixels painted as the object. */
  readonly painted: number;
  /** The share of directions from the object's paint in which background paint lies. */
  readonly enclosed: number;
}

const DIRECTIONS = 24;

export function surveyStrokes(paint: Paint): Survey {
  const region = overviewOf(paint);
  const { width } = region;
  const seeds = seedsOf(paint, region);
  const object = cellsWhere(seeds.object.length, (i) => seeds.object[i] === 1);
  const painted = cellsWhere(paint.data.length, (i) => paint.data[i] === 1).length;
  if (object.length === 0) return { painted, enclosed: 0 };
  const x = object.reduce((sum, i) => sum + (i % width), 0) / object.length;
  const y = object.reduce((sum, i) => sum + Math.floor(i / width), 0) / object.length;
  const directions = new Set<number>();
  seeds.background.forEach((seed, i) => {
    const turn = 0.5 + Math.atan2(Math.floor(i / width) - y, (i % width) - x) / (2 * Math.PI);
    if (seed) directions.add(Math.floor(turn * DIRECTIONS) % DIRECTIONS);
  });
  return { painted, enclosed: directions.size / DIRECTIONS };
}
