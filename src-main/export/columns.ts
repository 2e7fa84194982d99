// The columns of measurements.csv. Scripts may count on their order, so new ones go at the end of their group.
import type { Measurement } from '../segment/result';
import type { Calibration } from './calibration';
import { classOf, distinct } from './dataset';
import { ellipseOf, type Moments } from './region-properties';
import type { ExportObject } from './writer';

/** One object in one frame. */
export interface Row extends Measurement {
  readonly index: number;
  readonly stem: string;
  /** Since the first frame, in the calibration's unit. */
  readonly time: number;
  readonly object: ExportObject;
  /** Its mother's id, or 0. */
  readonly parent: number;
  /** Null where it is absent. `totals` has a sum for each channel. */
  readonly region: {
    readonly moments: Moments;
    readonly perimeter: number;
    readonly totals: readonly number[];
  } | null;
  /** Of the centroid since the frame before, if the object is in both. */
  readonly move: { readonly x: number; readonly y: number; readonly time: number } | null;
}

type Cell = string | number | null | undefined;
export type Column = readonly [name: string, cell: (row: Row) => Cell];

const DIGITS = 7;

/** Whole numbers stay whole. A sum over samples that are not numbers is left empty. */
export function measured(value: number | null | undefined): Cell {
  if (value === null || value === undefined || !Number.isFinite(value)) return null;
  return Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS));
}

const quantity = (name: string, value: (row: Row) => number | null | undefined): Column => [
  name,
  (row) => measured(value(row)),
];

const IN_PIXELS: readonly Column[] = [
  ['frame', ({ index }) => index],
  ['frame_name', ({ stem }) => stem],
  ['object', ({ id }) => id],
  ['object_name', ({ object }) => object.name],
  ['area', ({ area }) => area],
  ['area_lower', ({ areaLower }) => areaLower],
  ['area_upper', ({ areaUpper }) => areaUpper],
  ['centroid_x', ({ centroid }) => centroid?.x.toFixed(3)],
  ['centroid_y', ({ centroid }) => centroid?.y.toFixed(3)],
  ['box_x', ({ bounds }) => bounds?.x],
  ['box_y', ({ bounds }) => bounds?.y],
  ['box_width', ({ bounds }) => bounds?.width],
  ['box_height', ({ bounds }) => bounds?.height],
  ['doubt', ({ doubt }) => doubt.toFixed(4)],
  ['object_class', ({ object }) => classOf(object)],
  quantity('perimeter', ({ region }) => region?.perimeter),
  quantity('major_axis', ({ region }) => region && ellipseOf(region.moments).major),
  quantity('minor_axis', ({ region }) => region && ellipseOf(region.moments).minor),
  quantity('orientation', ({ region }) => region && ellipseOf(region.moments).orientation),
  quantity('eccentricity', ({ region }) => region && ellipseOf(region.moments).eccentricity),
  quantity('speed', ({ move }) => move && Math.hypot(move.x, move.y)),
];

const CENTROID_BAND: readonly Column[] = (['x', 'y'] as const).flatMap((axis) =>
  ['lower', 'upper'].map((end, i): Column => [
    `centroid_${axis}_${end}`,
    ({ centroidBand }) => centroidBand?.[axis][i].toFixed(3),
  ]),
);

/** A grey clip's one channel has an empty name. */
export function columnsFor(channels: readonly string[], calibration: Calibration): Column[] {
  const suffixes = distinct(channels.map(wordOf), (word, n) => `${word}_${n}`).map(
    (word) => word && `_${word}`,
  );
  const intensities = suffixes.flatMap((suffix, c) => [
    quantity(`mean_intensity${suffix}`, ({ region, area }) => region && region.totals[c] / area),
    quantity(`total_intensity${suffix}`, ({ region }) => region?.totals[c]),
  ]);
  return [
    ...IN_PIXELS,
    ...intensities,
    ...physicalColumns(calibration),
    ...CENTROID_BAND,
    ['parent', ({ parent }) => parent],
  ];
}

/** The units of length and of time, as parts of a column's name. */
export const unitsOf = ({ pixelSize, frameInterval }: Calibration): [string, string] => [
  pixelSize ? wordOf(pixelSize.unit) : 'px',
  frameInterval ? wordOf(frameInterval.unit) : 'frame',
];

function physicalColumns({ pixelSize, frameInterval }: Calibration): Column[] {
  const [length, time] = unitsOf({ pixelSize, frameInterval });
  const { x, y } = pixelSize ?? { x: 1, y: 1 };
  const speed = quantity(
    `speed_${length}_per_${time}`,
    ({ move }) => move && Math.hypot(x * move.x, y * move.y) / move.time,
  );
  const lengths = [
    quantity(`area_${length}2`, ({ area }) => area * x * y),
    quantity(`area_lower_${length}2`, ({ areaLower }) => areaLower * x * y),
    quantity(`area_upper_${length}2`, ({ areaUpper }) => areaUpper * x * y),
    quantity(`centroid_x_${length}`, ({ centroid }) => centroid && centroid.x * x),
    quantity(`centroid_y_${length}`, ({ centroid }) => centroid && centroid.y * y),
    // The perimeter's weights hold for square pixels only.
    quantity(`perimeter_${length}`, ({ region }) =>
      region && Math.abs(x / y - 1) < 1e-3 ? region.perimeter * x : null,
    ),
    quantity(`major_axis_${length}`, ({ region }) => region && ellipseOf(region.moments, { x, y }).major),
    quantity(`minor_axis_${length}`, ({ region }) => region && ellipseOf(region.moments, { x, y }).minor),
  ];
  return [
    ...(frameInterval ? [quantity(`time_${time}`, (row) => row.time)] : []),
    ...(pixelSize ? lengths : []),
    ...(pixelSize || frameInterval ? [speed] : []),
  ];
}

/** A unit or a channel's name as part of a column's: µm is um, and "GFP (488)" is GFP_488. */
function wordOf(name: string): string {
  return name
    .replace(/[\u00b5\u03bc]/g, 'u')
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');
}
