import type { Measurement } from './result';

/** The intervals move with the area and the centroid. A mask that was emptied has no centroid to bound. */
export function remeasured(
  { centroidBand: band, ...before }: Measurement,
  region: Pick<Measurement, 'area' | 'centroid' | 'bounds'> = { area: 0, centroid: null, bounds: null },
): Measurement {
  const moved = (area: number): number => Math.max(0, area + region.area - before.area);
  const after = {
    ...before,
    ...region,
    areaLower: moved(before.areaLower),
    areaUpper: moved(before.areaUpper),
  };
  const [from, to] = [before.centroid, region.centroid];
  if (!band || (from && !to)) return after;
  const ends = (axis: 'x' | 'y'): [number, number] => {
    const shift = from && to ? to[axis] - from[axis] : 0;
    return [band[axis][0] + shift, band[axis][1] + shift];
  };
  return { ...after, centroidBand: { x: ends('x'), y: ends('y') } };
}
