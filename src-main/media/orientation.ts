import type { Size } from '../geometry';
import type { StoredAs } from './clip';
import { samplesLike, type Raster } from './source';

/** How a picture of this upright size lies in a file with this orientation; undefined if upright. */
export function storedAs({ width, height }: Size, orientation = 1): StoredAs | undefined {
  if (orientation < 2 || orientation > 8) return undefined;
  return orientation > 4 ? { orientation, width: height, height: width } : { orientation, width, height };
}

/** By the eight orientations of TIFF and EXIF. */
export function upright(raster: Raster, orientation: number): Raster {
  if (orientation < 2 || orientation > 8) return raster;
  const { width: columns, height: rows, channels, data: stored } = raster;
  const [flipX, flipY] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const [width, height] = orientation > 4 ? [rows, columns] : [columns, rows];
  const data = samplesLike(stored, stored.length);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [column, row] = orientation > 4 ? [y, x] : [x, y];
      const from = (flipY ? rows - 1 - row : row) * columns + (flipX ? columns - 1 - column : column);
      for (let c = 0; c < channels; c++) data[to++] = stored[from * channels + c];
    }
  }
  return { width, height, channels, data };
}
