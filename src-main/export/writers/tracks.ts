// A table with a row for each object that has pixels on some frame.
import { writeFile } from 'node:fs/promises';
import type { Point } from '../../geometry';
import { measured, unitsOf } from '../columns';
import { classOf } from '../dataset';
import { csvOf, needsBom } from '../encoders/csv';
import type { ExportObject, OpenWriter } from '../writer';

interface Tally {
  readonly object: ExportObject;
  readonly first: number;
  readonly start: Point;
  last: number;
  end: Point;
  frames: number;
  area: number;
  /** In pixels, and in the calibration's unit. A gap counts as a straight line. */
  readonly lengths: [number, number];
}

export const openTracks: OpenWriter = async ({ path, objects, tracks, calibration, times }) => {
  const { pixelSize, frameInterval } = calibration;
  const scales = [{ x: 1, y: 1 }, pixelSize ?? { x: 1, y: 1 }];
  const apart = (a: Point, b: Point, scale: number): number =>
    Math.hypot(scales[scale].x * (a.x - b.x), scales[scale].y * (a.y - b.y));
  const tallies = new Map<number, Tally>();
  const parentOf = (id: number): number => tracks?.get(id)?.parent ?? 0;
  function generationOf(id: number): number {
    let generation = 0;
    for (let own = parentOf(id); own; own = parentOf(own)) generation++;
    return generation;
  }
  const [length, time] = unitsOf(calibration);
  type Column = readonly [string, (tally: Tally) => string | number | null | undefined];
  const lengthsIn = (scale: number, suffix: string): Column[] => [
    [`path_length${suffix}`, ({ lengths }) => measured(lengths[scale])],
    [`displacement${suffix}`, ({ start, end }) => measured(apart(start, end, scale))],
  ];
  const durationOf = ({ first, last }: Tally): number => times[last] - times[first];
  const inUnits: Column[] = [
    ...(pixelSize ? lengthsIn(1, `_${length}`) : []),
    ...(frameInterval ? [[`duration_${time}`, (tally) => measured(durationOf(tally))] satisfies Column] : []),
    [`mean_speed_${length}_per_${time}`, (tally) => measured(tally.lengths[1] / durationOf(tally))],
  ];
  const columns: Column[] = [
    ['object', ({ object }) => object.id],
    ['object_name', ({ object }) => object.name],
    ['object_class', ({ object }) => classOf(object)],
    ['first_frame', ({ first }) => first],
    ['last_frame', ({ last }) => last],
    ['frames', ({ frames }) => frames],
    ['parent', ({ object }) => parentOf(object.id)],
    ['generation', ({ object }) => generationOf(object.id)],
    ['mean_area', ({ area, frames }) => measured(area / frames)],
    ...lengthsIn(0, ''),
    ['mean_speed', ({ lengths, first, last }) => measured(lengths[0] / (last - first))],
    ...(pixelSize || frameInterval ? inUnits : []),
  ];
  return {
    async append({ index, maps }) {
      maps.measurements.forEach(({ id, centroid, area }, i) => {
        if (!centroid) return;
        if (!tallies.has(id))
          tallies.set(id, {
            object: objects[i],
            first: index,
            last: index,
            start: centroid,
            end: centroid,
            frames: 0,
            area: 0,
            lengths: [0, 0],
          });
        const tally = tallies.get(id)!;
        for (const scale of [0, 1]) tally.lengths[scale] += apart(tally.end, centroid, scale);
        Object.assign(tally, {
          last: index,
          end: centroid,
          frames: tally.frames + 1,
          area: tally.area + area,
        });
      });
    },
    finish() {
      const rows = [...tallies]
        .sort(([a], [b]) => a - b)
        .map(([, tally]) => columns.map(([, cell]) => cell(tally)));
      const table = [columns.map(([name]) => name), ...rows];
      return writeFile(path, csvOf(table, needsBom(table.flat())));
    },
  };
};
