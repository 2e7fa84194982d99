import { unsetFloats } from '../../kernels/scratch-planes';
import { kernel, filled } from '../../kernels/kernel';
import { cellCount, clamp, relativeTo, type Field, type Region, type Size } from './region';

interface Raster extends Size {
  readonly channels: 1 | 3;
  readonly data: Uint8Array | Uint16Array | Float32Array;
}

/** The raster's channels, plane after plane, averaged or interpolated onto the region's cells. */
export function resampleChannels(raster: Raster, region: Region): Float32Array {
  const { width, channels, data } = raster;
  const { x, y, stepX, stepY } = region;
  // Only the rows in reach are handed over, which matters for a small object in a large frame.
  const reach = Math.max(1, stepY) + 1;
  const top = Math.max(0, Math.min(raster.height - 1, Math.floor(y - reach)));
  const height = Math.max(1, Math.min(raster.height, Math.ceil(y + region.height * stepY + reach)) - top);
  const rows =
    height < raster.height ? data.subarray(top * width * channels, (top + height) * width * channels) : data;
  const planes = unsetFloats(cellCount(region) * channels);
  kernel(
    'resampleRaster',
    rows,
    data.BYTES_PER_ELEMENT,
    width,
    height,
    channels,
    filled(planes),
    region.width,
    region.height,
    x,
    y - top,
    stepX,
    stepY,
  );
  return planes;
}

/** The same, as one plane for each channel. */
export function resample(raster: Raster, region: Region): Float32Array[] {
  const [planes, count] = [resampleChannels(raster, region), cellCount(region)];
  return Array.from({ length: raster.channels }, (_, c) => planes.subarray(c * count, (c + 1) * count));
}

export function resampleField({ region: source, data }: Field, region: Region): Float32Array {
  const { width, height } = source;
  return resampleChannels({ width, height, channels: 1, data }, relativeTo(region, source));
}

/** One plane or several, as seen from each cell moved by (u, v) cells. */
export function warp(plane: Float32Array, u: Float32Array, v: Float32Array, size: Size): Float32Array {
  const result = unsetFloats(plane.length);
  kernel('warp', plane, u, v, filled(result), size.width, size.height, plane.length / u.length);
  return result;
}

/** A field's value at a point of the frame, interpolated between its cells. */
export function sampleAt({ region, data }: Field, x: number, y: number): number {
  const column = clamp((x - region.x) / region.stepX - 0.5, 0, region.width - 1);
  const row = clamp((y - region.y) / region.stepY - 0.5, 0, region.height - 1);
  const across = column - Math.floor(column);
  const down = row - Math.floor(row);
  const corner = Math.floor(row) * region.width + Math.floor(column);
  const right = across > 0 ? 1 : 0;
  const below = down > 0 ? corner + region.width : corner;
  const upper = data[corner] + across * (data[corner + right] - data[corner]);
  return upper + down * (data[below] + across * (data[below + right] - data[below]) - upper);
}
