// A frame as the finder sees it: on a grid whose step suits the objects' size, with the ground taken off.
import { blur, mixed, multiplied, scaled } from '../../evidence/image/filters';
import {
  cellCount,
  divide,
  frameBounds,
  regionOver,
  type Region,
  type Size,
} from '../../evidence/image/region';
import { resample, resampleField } from '../../evidence/image/resample';
import type { Frame } from '../../media/clip';

/** In cells of the grid: the radius of a typical object, and the least that a small one is magnified to. */
export const RADIUS = 8;
const LEAST_RADIUS = 5;
/** The ground is estimated in blocks of this many radii a side, as this quantile, from the side that objects are
 * not on, of cells at this spacing. */
const GROUND = { radii: 10, quantile: 0.2, spacing: 5 };
/** Magnifying stops at this many cells. */
const MOST_CELLS = 4_000_000;

/** How frames are turned into sheets. */
export interface Lens {
  readonly grid: Region;
  /** Whether objects are darker than their ground. */
  readonly isDark: boolean;
}

/** Lightness first, then any colour differences, then any texture that is too fine for the grid. */
export interface Sheet extends Size {
  readonly channels: readonly Float32Array[];
}

/** For objects of this radius in pixels. */
export function gridFor(frame: Size, radius: number): Region {
  const finest = Math.min(1, Math.sqrt(cellCount(frame) / MOST_CELLS));
  const step = radius > RADIUS ? radius / RADIUS : Math.max(finest, Math.min(1, radius / LEAST_RADIUS));
  return regionOver(frameBounds(frame), step);
}

/** In levels of 255. */
function coloursOn(frame: Frame, grid: Region): Float32Array[] {
  const planes = resample(frame, grid);
  const [red, green, blue] =
    frame.data.BYTES_PER_ELEMENT === 2 ? planes.map((own) => scaled(own, 1 / 257)) : planes;
  if (!green) return [red];
  const magenta = mixed(red, 0.5, blue, 0.5);
  return [mixed(magenta, 2 / 3, green, 1 / 3), mixed(red, 0.5, blue, -0.5), mixed(green, 0.5, magenta, -0.5)];
}

export const lightnessOn = (frame: Frame, grid: Region): Float32Array => coloursOn(frame, grid)[0];

/** The root mean square, in each cell of the grid, of the detail that is so many times finer. */
function textureOn(frame: Frame, grid: Region, fineness: number): Float32Array {
  const region = regionOver(frameBounds(frame), Math.max(1, grid.stepX / fineness));
  const lightness = lightnessOn(frame, region);
  const detail = mixed(lightness, 1, blur(lightness, region, 1), -1);
  return resampleField({ region, data: multiplied(detail, detail) }, grid).map(Math.sqrt);
}

function withoutGround(plane: Float32Array, grid: Region, quantile: number): Float32Array {
  const { width, height } = grid;
  const count = (cells: number): number => Math.max(1, Math.round(cells / (GROUND.radii * RADIUS)));
  const [columns, rows] = [count(width), count(height)];
  const data = Float32Array.from({ length: columns * rows }, (_, block) => {
    const [left, top] = [
      ((block % columns) * width) / columns,
      (Math.floor(block / columns) * height) / rows,
    ];
    const values: number[] = [];
    for (let y = Math.floor(top); y < top + height / rows - 0.5; y += GROUND.spacing)
      for (let x = Math.floor(left); x < left + width / columns - 0.5; x += GROUND.spacing)
        values.push(plane[y * width + x]);
    return Float32Array.from(values).sort()[Math.floor(quantile * values.length)];
  });
  const bounds = { left: 0, top: 0, right: width * grid.stepX, bottom: height * grid.stepY };
  const region = divide(bounds, { width: columns, height: rows });
  return mixed(plane, 1, resampleField({ region, data }, grid), -1);
}

export function sheetOf(frame: Frame, { grid, isDark }: Lens): Sheet {
  const [lightness, ...colours] = coloursOn(frame, grid);
  const textures = [2, 4].filter((fineness) => grid.stepX >= fineness);
  const channels = [
    withoutGround(lightness, grid, isDark ? 1 - GROUND.quantile : GROUND.quantile),
    ...colours.map((plane) => withoutGround(plane, grid, 0.5)),
    ...textures.map((fineness) => withoutGround(textureOn(frame, grid, fineness), grid, GROUND.quantile)),
  ];
  return { width: grid.width, height: grid.height, channels };
}
