// Maps from draws, against plain sums over draws that are made up here.
import { describe, expect, it } from 'vitest';
import { gridBasis } from '../../src-main/graph/grid';
import { stencilOf } from '../../src-main/marks/stencil';
import { normalCdf, normalQuantile } from '../../src-main/sampler/normal';
import { credibleInterval } from '../../src-main/sampler/quantile';
import { Random } from '../../src-main/sampler/random';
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
    field: {
      window: { x: 0, y: 0, stepX: 1, stepY: 1, ...size },
      sources: [{ grid, frame: 0, draws: new Float32Array(count * 9).map(() => 5 * random.normal()) }],
    },
    paint: { against: [] },
    doubt: 0,
  }));
  const fields = posteriors.map(({ field }) => gridBasis(grid).synthesizeFrame(field.sources[0].draws, 0));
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

describe('a normal field', () => {
  const size = { width: 40, height: 30 };
  const region = { x: 0, y: 0, stepX: 1, stepY: 1, ...size };
  // The outline is slanted, so that areas do not go by whole columns.
  const score = { region, data: Float32Array.from(range(1200), (i) => (20 - (i % 40) + i / 1200) / 8) };
  const mapsWith = (s, level) => {
    const spread = { region, data: new Float32Array(1200).fill(s), seed: 1 };
    const posterior = { id: 1, field: { score, spread }, paint: { against: [] }, doubt: 0 };
    return renderFrame([posterior], size, { threshold: 0.5, level });
  };

  it('has the mean and the quantiles that plain draws give', () => {
    const [{ probability, lower, upper }] = mapsWith(1.5, 0.8).objects;
    expect(probability).toEqual(mapsWith(0.2, 0.8).objects[0].probability);
    const random = new Random(2);
    for (const pixel of [5, 18, 30]) {
      const middle = normalQuantile(probability[pixel] / FULL_SCALE) * Math.hypot(1, 1.5);
      const labels = Float32Array.from(range(40_000), () => normalCdf(middle + 1.5 * random.normal()));
      [sum(labels) / labels.length, ...credibleInterval(labels, 0.8)].forEach((wanted, i) =>
        expect(Math.abs([probability, lower, upper][i][pixel] / FULL_SCALE - wanted)).toBeLessThan(0.012),
      );
    }
  });

  it('has a band on its area that widens with the spread, nearly as if all pixels erred together', () => {
    const widths = [0.2, 0.6].map((s) => {
      const { objects, measurements } = mapsWith(s, 0.8);
      const [least, most] = [objects[0].lower, objects[0].upper].map(
        (plane) => plane.filter((p) => 2 * p > FULL_SCALE).length,
      );
      const [{ area, areaLower, areaUpper }] = measurements;
      expect([areaLower < area, area < areaUpper]).toEqual([true, true]);
      expect(Math.abs((areaUpper - areaLower) / (most - least) - 1)).toBeLessThan(0.1);
      return areaUpper - areaLower;
    });
    expect(widths[1]).toBeGreaterThan(2 * widths[0]);
  });
});
