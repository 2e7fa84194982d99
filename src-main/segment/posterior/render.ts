import { NO_BOX, type Size } from '../../geometry';
import { credibleInterval } from '../../sampler/quantile';
import { labelPixels } from '../planes';
import type { FrameMaps, Measurement, ObjectMaps } from '../result';
import type { View } from '../settings';
import { contest } from './contest';
import { latentOf, type ObjectPosterior } from './latent';
import { summarise } from './object-maps';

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
  ids: ArrayLike<number>,
  frame: Size,
): Pick<Measurement, 'id' | 'area' | 'centroid' | 'bounds'> {
  let area = 0,
    sumX = 0,
    sumY = 0,
    left = frame.width,
    top = box.y,
    right = 0,
    bottom = 0;
  for (let y = box.y; y < box.y + box.height; y++) {
    const start = y * frame.width;
    for (let x = box.x; x < box.x + box.width; x++) {
      if (ids[start + x] !== id) continue;
      area++;
      sumX += x;
      sumY += y;
      if (x < left) left = x;
      if (x >= right) right = x + 1;
      bottom = y + 1;
    }
    if (area === 0) top = y + 1;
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
