import type { Size } from '../../evidence/image/region';
import { labelPixels } from '../planes';
import type { FrameMaps, Measurement } from '../result';
import type { View } from '../settings';
import { renderObject, type ObjectPosterior, type RenderedObject } from './object-maps';

/** How many pixels of a row have the id, and the sum of their columns. */
function tally(row: Uint8Array, id: number, first: number, last: number): [number, number] {
  let [count, sum] = [0, 0];
  for (let x = first; x <= last; x++) {
    if (row[x] !== id) continue;
    count++;
    sum += x;
  }
  return [count, sum];
}

function measure(
  { id, box, areas }: RenderedObject,
  ids: Uint8Array,
  frame: Size,
  doubt: number,
): Measurement {
  let [area, sumX, sumY, left, top, right, bottom] = [0, 0, 0, Infinity, Infinity, 0, 0];
  for (let y = box.y; y < box.y + box.height; y++) {
    const row = ids.subarray(y * frame.width, (y + 1) * frame.width);
    const [first, last] = [row.indexOf(id), row.lastIndexOf(id)];
    if (first < 0) continue;
    const [count, sum] = tally(row, id, first, last);
    area += count;
    sumX += sum;
    sumY += count * y;
    left = Math.min(left, first);
    right = Math.max(right, last + 1);
    top = Math.min(top, y);
    bottom = y + 1;
  }
  return {
    id,
    area,
    areaLower: Math.round(areas[0]),
    areaUpper: Math.round(areas[1]),
    centroid: area ? { x: sumX / area, y: sumY / area } : null,
    bounds: area ? { x: left, y: top, width: right - left, height: bottom - top } : null,
    doubt,
  };
}

export function renderFrame(posteriors: readonly ObjectPosterior[], frame: Size, view: View): FrameMaps {
  const rendered = posteriors.map((posterior) => renderObject(posterior, frame, view));
  const ids = labelPixels(rendered, frame, view.threshold);
  return {
    ...frame,
    ids,
    objects: rendered.map(({ id, box, probability, lower, upper }) => ({
      id,
      box,
      probability,
      lower,
      upper,
    })),
    measurements: rendered.map((object, i) => measure(object, ids, frame, posteriors[i].doubt)),
  };
}

export const measureFrame = (...input: Parameters<typeof renderFrame>): readonly Measurement[] =>
  renderFrame(...input).measurements;
