import { cellsWhere } from '../image/masks';
import { overviewOf, seedsOf, type Paint } from './paint';

/** How fully a frame's strokes describe an object. */
export interface Survey {
  /** Pixels painted as the object. */
  readonly painted: number;
  /** The mean share of directions from the object's paint in which background paint lies. */
  readonly enclosed: number;
}

const DIRECTIONS = 24;
/** Cells of the object's paint to look from. From its centre alone, a stroke between two parts would enclose it. */
const VIEWPOINTS = 16;

/** In how many directions from a cell any of the others lie. */
function directionsTo(others: Int32Array, from: number, width: number): number {
  const [x, y] = [from % width, Math.floor(from / width)];
  const directions = new Set<number>();
  for (const i of others) {
    const turn = 0.5 + Math.atan2(Math.floor(i / width) - y, (i % width) - x) / (2 * Math.PI);
    directions.add(Math.floor(turn * DIRECTIONS) % DIRECTIONS);
  }
  return directions.size;
}

export function surveyStrokes(paint: Paint): Survey {
  const region = overviewOf(paint);
  const seeds = seedsOf(paint, region);
  const object = cellsWhere(seeds.object.length, (i) => seeds.object[i] === 1);
  const painted = cellsWhere(paint.data.length, (i) => paint.data[i] === 1).length;
  if (object.length === 0) return { painted, enclosed: 0 };
  const background = cellsWhere(seeds.background.length, (i) => seeds.background[i] === 1);
  const viewpoints = object.filter((_, i) => i % Math.ceil(object.length / VIEWPOINTS) === 0);
  const blocked = viewpoints.reduce((sum, cell) => sum + directionsTo(background, cell, region.width), 0);
  return { painted, enclosed: blocked / (DIRECTIONS * viewpoints.length) };
}
