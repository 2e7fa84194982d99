import { floats } from '../../kernels/scratch-planes';
import { kernel, filled } from '../../kernels/kernel';
import { cellCount, relativeTo, type Field, type Region, type Size } from './region';

interface Raster extends Size {
  readonly channels: 1 | 3;
  readonly data: Uint8Array | Uint16Array | Float32Array;
}

/** One plane for each channel of the raster, averaged or interpolated onto the region's cells. */
export function resample(raster: Raster, region: Region): Float32Array[] {
  const { width, channels, data } = raster;
  // Only the rows in reach are handed over, which matters for a small object in a large frame.
  const reach = Math.max(1, region.stepY) + 1;
  const top = Math.max(0, Math.min(raster.height - 1, Math.floor(region.y - reach)));
  const end = Math.ceil(region.y + region.height * region.stepY + reach);
  const height = Math.max(1, Math.min(raster.height, end) - top);
  const rows = data.subarray(top * width * channels, (top + height) * width * channels);
  const { x, y, stepX, stepY } = region;
  const shape = Float32Array.of(
    width,
    height,
    channels,
    region.width,
    region.height,
    x,
    y - top,
    stepX,
    stepY,
  );
  const count = cellCount(region);
  const planes = floats(count * channels);
  const name =
    ({ 1: 'resampleBytes', 2: 'resampleWords' } as const)[data.BYTES_PER_ELEMENT] ?? 'resampleFloats';
  kernel(name, rows, filled(planes), shape);
  return Array.from({ length: channels }, (_, c) => planes.subarray(c * count, (c + 1) * count));
}

export function resampleField({ region: source, data }: Field, region: Region): Float32Array {
  const { width, height } = source;
  return resample({ width, height, channels: 1, data }, relativeTo(region, source))[0];
}

/** The plane as seen from each cell moved by (u, v) cells. */
export function warp(plane: Float32Array, u: Float32Array, v: Float32Array, size: Size): Float32Array {
  const result = floats(plane.length);
  kernel('warp', plane, u, v, filled(result), size.width, size.height);
  return result;
}
