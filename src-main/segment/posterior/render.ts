import { NO_BOX, type Size } from '../../geometry';
import { credibleInterval } from '../../sampler/quantile';
import { labelPixels } from '../planes';
import type { FrameMaps, Measurement, ObjectMaps } from '../result';
import type { View } from '../settings';
import { contest } from './contest';
import { latentOf, type ObjectPosterior } from './latent';
import { summarise } from './object-maps';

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

/** The credible intervals of the area and of the centroid, from each draw's moments. */
function bandsOf(
  moments: Float64Array,
  { box }: ObjectMaps,
  level: number,
): Pick<Measurement, 'areaLower' | 'areaUpper' | 'centroidBand'> {
  const draws = Array.from({ length: moments.length / 3 }, (_, draw) =>
    moments.subarray(3 * draw, 3 * draw + 3),
  );
  const [areaLower, areaUpper] = credibleInterval(
    Float32Array.from(draws, ([area]) => area),
    level,
  ).map(Math.round);
  const present = draws.filter(([area]) => area > 0);
  const along = (axis: number, start: number): [number, number] =>
    credibleInterval(
      Float32Array.from(present, (sums) => start + sums[axis] / sums[0]),
      level,
    );
  return {
    areaLower,
    areaUpper,
    ...(present.length > 0 && { centroidBand: { x: along(1, box.x), y: along(2, box.y) } }),
  };
}

function measure(
  { id, box }: ObjectMaps,
  ids: Uint8Array,
  frame: Size,
): Pick<Measurement, 'id' | 'area' | 'centroid' | 'bounds'> {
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
    centroid: area ? { x: sumX / area, y: sumY / area } : null,
    bounds: area ? { x: left, y: top, width: right - left, height: bottom - top } : null,
  };
}

export function renderFrame(posteriors: readonly ObjectPosterior[], frame: Size, view: View): FrameMaps {
  const contenders = posteriors.map((posterior) => {
    const latent = latentOf(posterior, frame);
    return latent && { latent, summary: summarise(latent, view) };
  });
  contest(
    contenders.filter((own) => own !== null),
    frame,
    view,
  );
  const none = new Uint16Array(0);
  const objects = posteriors.map(({ id }, i): ObjectMaps => {
    const { x, y, width, height } = contenders[i]?.latent.pixels ?? NO_BOX;
    const { probability = none, lower = none, upper = none } = contenders[i]?.summary ?? {};
    return { id, box: { x, y, width, height }, probability, lower, upper };
  });
  const ids = labelPixels(objects, frame, view.threshold);
  const measurements = objects.map((object, i) => ({
    ...measure(object, ids, frame),
    ...bandsOf(contenders[i]?.summary.moments ?? new Float64Array(3), object, view.level),
    doubt: posteriors[i].doubt,
  }));
  return { width: frame.width, height: frame.height, ids, objects, measurements };
}

export const measureFrame = (...input: Parameters<typeof renderFrame>): readonly Measurement[] =>
  renderFrame(...input).measurements;
