import { appendFile, writeFile } from 'node:fs/promises';
import { maskOf } from '../../matte/patch';
import type { Clip, SourceSamples } from '../../media/clip';
import type { FrameMaps, Measurement } from '../../segment/result';
import { type Column, columnsFor, type Row } from '../columns';
import { csvOf, needsBom } from '../encoders/csv';
import { momentsOf, perimeterOf, totalsOf } from '../region-properties';
import { isListed, type ExportFrame, type OpenWriter } from '../writer';

export const openMeasurements: OpenWriter = async (setup) => {
  const { path, clip, objects, tracks, calibration, times } = setup;
  const names = [...clip.stems, ...objects.flatMap((object) => [object.name, object.class ?? ''])];
  let columns: readonly Column[] | undefined;
  let previous: readonly Measurement[] = [];
  let channels = 0;
  return {
    async append(frame) {
      const { index, stem, maps } = frame;
      const samples = await samplesOf(clip, frame);
      if (!columns) {
        // A folder may hold grey frames among coloured ones.
        channels = samples.channelNames ? samples.channels : (await frame.pixels()).channels;
        columns = columnsFor(channelNames(samples, channels), calibration);
        const header = columns.map(([name]) => name);
        await writeFile(path, csvOf([header], needsBom([...names, ...header])));
      }
      const rows = maps.measurements.flatMap((measurement, object) => {
        if (!isListed(setup, measurement.id, index)) return [];
        const [from, to] = [previous[object]?.centroid, measurement.centroid];
        const row: Row = {
          ...measurement,
          index,
          stem,
          time: times[index],
          object: objects[object],
          parent: tracks?.get(measurement.id)?.parent ?? 0,
          region: regionOf(maps, measurement, samples, channels),
          move: from && to && { x: to.x - from.x, y: to.y - from.y, time: times[index] - times[index - 1] },
        };
        return [columns!.map(([, cell]) => cell(row))];
      });
      previous = maps.measurements;
      await appendFile(path, csvOf(rows));
    },
  };
};

async function samplesOf(clip: Clip, { index, pixels }: ExportFrame): Promise<SourceSamples> {
  if (clip.readSamples) return clip.readSamples(index);
  const frame = await pixels();
  return { ...frame, white: 256 ** frame.data.BYTES_PER_ELEMENT - 1 };
}

function channelNames({ channelNames }: SourceSamples, channels: number): readonly string[] {
  return channelNames ?? (channels === 1 ? [''] : ['red', 'green', 'blue']);
}

function regionOf(
  maps: FrameMaps,
  { id, bounds }: Measurement,
  samples: SourceSamples,
  channels: number,
): Row['region'] {
  if (!bounds) return null;
  const mask = maskOf(maps, id, bounds);
  const totals = totalsOf(maps, id, bounds, samples);
  return {
    moments: momentsOf(mask),
    perimeter: perimeterOf(mask),
    totals: totals.length === 1 ? new Array(channels).fill(totals[0]) : totals,
  };
}
