import { appendFile, writeFile } from 'node:fs/promises';
import { stringify } from 'csv-stringify/sync';
import type { OpenWriter } from '../writer';

const COLUMNS = [
  'frame',
  'frame_name',
  'object',
  'object_name',
  'area',
  'area_lower',
  'area_upper',
  'centroid_x',
  'centroid_y',
  'box_x',
  'box_y',
  'box_width',
  'box_height',
  'doubt',
];

export const openMeasurements: OpenWriter = async ({ path, clip, objects }) => {
  // Excel needs a byte-order mark to read UTF-8. Some other readers trip on it, so plain ASCII goes without.
  const bom = [...clip.stems, ...objects.map(({ name }) => name)].some((text) => /\P{ASCII}/u.test(text));
  await writeFile(path, stringify([COLUMNS], { bom }));
  return {
    append({ index, stem, maps }) {
      const rows = maps.measurements.map(
        ({ id, area, areaLower, areaUpper, centroid, bounds, doubt }, object) => [
          ...[index, stem, id, objects[object].name],
          ...[area, areaLower, areaUpper],
          ...[centroid?.x.toFixed(3), centroid?.y.toFixed(3)],
          ...[bounds?.x, bounds?.y, bounds?.width, bounds?.height],
          doubt.toFixed(4),
        ],
      );
      // A spreadsheet may split at semicolons or tabs, and runs a cell that starts like a formula.
      return appendFile(path, stringify(rows, { escape_formulas: true, quoted_match: /[;\t\r]/ }));
    },
  };
};
