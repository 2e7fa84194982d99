// Maps from draws, against plain sums over draws that are made up here.
import { describe, expect, it } from 'vitest';
import { gridBasis } from '../../src-main/graph/grid';
import { stencilOf } from '../../src-main/marks/stencil';
import { normalCdf } from '../../src-main/sampler/normal';
import { credibleInterval } from '../../src-main/sampler/quantile';
import { Random } from '../../src-main/sampler/random';
import { drawWithSharedError, errorSpectrum } from '../../src-main/sampler/shared-error';
import { FULL_SCALE, fullPlane } from '../../src-main/segment/planes';
import { renderFrame } from '../../src-main/segment/posterior/render';

const range = (count) => [...Array(count).keys()];
const sum = (values) => values.reduce((a, b) => a + b, 0);

describe('joint draws of three objects', () => {
  const [size, count, view] = [{ width: 12, height: 8 }, 20, { threshold: 0.5, level: 0.8 }];
  const grid = { frames: 1, rows: 8, columns: 12, timeWeight: 1, maxModes: 9 };
  const random = new Random(4);
  const posteriors = [1, 2, 3].map((id) => ({
    id,
    window: { x: 0, y: 0, stepX: 1, stepY: 1, ...size },
    sources: [{ grid, frame: 0, draws: new Float32Array(count * 9).map(() => 5 * random.normal()) }],
    spread: 0,
    score: null,
    crop: null,
    paint: { against: [] },
    doubt: 0,
  }));
  const fields = posteriors.map(({ sources }) => gridBasis(grid).synthesizeFrame(sources[0].draws, 0));
  const labelAt = (k, draw, pixel) => {
    const alone = fields.map((field) => normalCdf(field[96 * draw + pixel]));
    const most = Math.max(...alone);
    return sum(alone) <= 1 || alone[k] === most ? alone[k] : (alone[k] * (1 - most)) / (sum(alone) - most);
  };
  const maps = renderFrame(posteriors, size, view);

  it.each([0, 1, 2])('give object %i its maps and its bands', (k) => {
    range(96).forEach((pixel) => {
      const labels = Float32Array.from(range(count), (draw) => labelAt(k, draw, pixel));
      const wanted = [sum(labels) / count, ...credibleInterval(labels, view.level)];
      ['probability', 'lower', 'upper'].forEach((name, i) =>
        expect(maps.objects[k][name][pixel] / FULL_SCALE).toBeCloseTo(wanted[i], 3),
      );
    });
    const masks = range(count).map((draw) => range(96).filter((pixel) => labelAt(k, draw, pixel) > 0.5));
    const { areaLower, areaUpper, centroidBand } = maps.measurements[k];
    expect([areaLower, areaUpper]).toEqual(
      credibleInterval(
        Float32Array.from(masks, (mask) => mask.length),
        view.level,
      ).map(Math.round),
    );
    const columns = masks
      .filter((mask) => mask.length)
      .map((mask) => sum(mask.map((pixel) => pixel % 12)) / mask.length);
    credibleInterval(Float32Array.from(columns), view.level).forEach((end, i) =>
      expect(centroidBand.x[i]).toBeCloseTo(end, 3),
    );
  });

  it('leave all of a painted pixel to its object, and never more than all of any pixel', () => {
    const own = stencilOf(
      Uint8Array.from(range(96), (pixel) => pixel < 5),
      size,
    );
    const painted = renderFrame(
      posteriors.with(1, { ...posteriors[1], paint: { against: [], own } }),
      size,
      view,
    );
    const planes = painted.objects.map((object) => fullPlane(size, object, 'probability'));
    expect(planes.map((plane) => plane[3])).toEqual([0, FULL_SCALE, 0]);
    expect(
      Math.max(...range(96).map((pixel) => sum(planes.map((plane) => plane[pixel])))),
    ).toBeLessThanOrEqual(FULL_SCALE);
  });
});

it('the shared error has its spread, is alike nearby, and cancels in the mean', () => {
  const basis = gridBasis({ frames: 1, rows: 1, columns: 60, timeWeight: 1, maxModes: 60 });
  const draws = new Float32Array(4000 * 60);
  drawWithSharedError(draws, errorSpectrum(basis, { spread: 1.5, range: 10 }), new Random(1));
  const field = basis.synthesizeFrame(draws, 0);
  const covariance = (a, b) =>
    sum(range(4000).map((draw) => field[60 * draw + a] * field[60 * draw + b])) / 4000;
  expect(sum(range(60).map((x) => covariance(x, x))) / 60).toBeCloseTo(2.25, 1);
  // Matern's correlation for a smoothness of 5/2, which is what a power of 3 gives on a line.
  const matern = (scaled) => (1 + scaled + scaled ** 2 / 3) * Math.exp(-scaled);
  for (const lag of [3, 8, 16])
    expect(covariance(22, 22 + lag) / covariance(22, 22)).toBeCloseTo(matern((Math.PI * lag) / 10), 1);
  expect(sum(range(4000).map((draw) => field[60 * draw + 7]))).toBeCloseTo(0, 3);
});
