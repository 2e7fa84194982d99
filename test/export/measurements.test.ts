import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { openClip } from '../../src-main/media/open-clip';
import fixture from './fixtures/regionprops.json';
import { exported, grid, sceneOf } from './support';

async function rowsOf(scene, changes = {}) {
  const { text } = await exported(['measurements'], { ...scene, ...changes });
  return parse(text('measurements.csv'), { columns: true, bom: true, cast: true });
}

test("shape and intensity agree with scikit-image's regionprops, in the source's own values", async () => {
  const { width, height, labels, picture, regions } = fixture;
  const samples = {
    width,
    height,
    channels: 2,
    data: Uint16Array.from(picture),
    white: 65535,
    channelNames: ['GFP (488)', 'DAPI'],
  };
  const shown = new Uint16Array(3 * width * height);
  const rows = await rowsOf(sceneOf(width, height, [labels], [shown], { readSamples: async () => samples }));
  expect(rows).toHaveLength(regions.length);
  for (const [i, { means, totals, orientation, ...shape }] of regions.entries()) {
    for (const [name, value] of Object.entries(shape)) expect(rows[i][name], name).toBeCloseTo(value, 2.9);
    // An axis has two ends, and a round region has none.
    const turn = shape.eccentricity > 0.01 ? rows[i].orientation - orientation : 0;
    // scikit-image 0.19 mirrors an axis that is exactly diagonal.
    expect(Math.sin(Math.abs(orientation) === Math.PI / 4 ? 2 * turn : turn)).toBeCloseTo(0, 5);
    expect([rows[i].total_intensity_GFP_488, rows[i].total_intensity_DAPI]).toEqual(totals);
    expect(rows[i].mean_intensity_DAPI).toBeCloseTo(means[1], 2);
  }
});

/** A 5 x 3 block that moves 3 right and 4 down, vanishes, and returns. */
function moving(clipChanges) {
  const block = (left, top) => grid((x, y) => +(x >= left && x < left + 5 && y >= top && y < top + 3));
  const labels = [block(0, 0), block(3, 4), grid(() => 0), block(1, 1)];
  return sceneOf(15, 11, labels, Array(4).fill(Uint8Array.from(grid(() => 7))), clipChanges);
}

test('speed needs the object in two frames in a row, and there are no units without a calibration', async () => {
  const rows = await rowsOf(moving());
  expect(rows.map(({ speed }) => speed)).toEqual(['', 5, '', '']);
  expect(Object.keys(rows[0]).slice(13).join(' ')).toBe(
    'doubt object_class perimeter major_axis minor_axis orientation eccentricity speed mean_intensity total_intensity ' +
      'centroid_x_lower centroid_x_upper centroid_y_lower centroid_y_upper parent',
  );
  expect(rows[1]).toMatchObject({ mean_intensity: 7, total_intensity: 105 });
  expect(rows[2]).toMatchObject({ area: 0, perimeter: '', mean_intensity: '' });
});

test('physical units come from the source, and what the user gives wins', async () => {
  const scene = moving({
    frameRate: 10,
    pixelSize: { x: 0.5, y: 0.5, unit: 'µm' },
    frameInterval: { value: 2, unit: 'min' },
  });
  expect((await rowsOf(scene))[1]).toMatchObject({
    time_min: 2,
    area_um2: 3.75,
    area_upper_um2: 4.5,
    centroid_x_um: 2.5,
    perimeter_um: 6,
    speed_um_per_min: 1.25,
  });
  const [, tall] = await rowsOf(scene, { calibration: { pixelSize: { x: 1, y: 3, unit: 'mm' } } });
  expect(tall).toMatchObject({ area_mm2: 45, centroid_y_mm: 15, perimeter_mm: '' });
  expect(tall.major_axis_mm).toBeCloseTo(3 * tall.minor_axis, 4);
  expect(tall.speed_mm_per_min).toBeCloseTo(Math.hypot(3, 12) / 2, 5);
  expect((await rowsOf(moving({ frameRate: 10 })))[1]).toMatchObject({ time_s: 0.1, speed_px_per_s: 50 });
});

test('finished masks are what is measured', async () => {
  const [, row] = await rowsOf(moving(), { objects: [{ id: 1, finish: { grow: 1 } }] });
  expect(row).toMatchObject({
    area: 31,
    area_lower: 31,
    area_upper: 34,
    box_x: 2,
    box_width: 7,
    total_intensity: 217,
  });
});

test("the centroid's interval moves with a finish, and is empty where there is none", async () => {
  const scene = moving();
  const maps = async (frame) => {
    const own = await scene.result.maps(frame);
    const band = frame === 0 && { centroidBand: { x: [1.5, 2.25], y: [0.5, 1.75] } };
    return { ...own, measurements: [{ ...own.measurements[0], ...band }] };
  };
  const withFinish = (finish) =>
    rowsOf(scene, { result: { ...scene.result, maps }, objects: [{ id: 1, finish }] });
  const bandIn = (row) => Object.values(row).slice(-5, -1);
  const [plain, grown, gone] = [
    await withFinish(undefined),
    await withFinish({ grow: 1 }),
    await withFinish({ grow: -9 }),
  ];
  expect(bandIn(plain[0])).toEqual([1.5, 2.25, 0.5, 1.75]);
  // The block lies in a corner, so it can grow only to the right and down.
  expect(grown[0].centroid_x).toBeGreaterThan(2.3);
  expect(grown[0].centroid_x_upper).toBeCloseTo(grown[0].centroid_x + 0.25, 2);
  expect(grown[0].centroid_y_lower).toBeCloseTo(grown[0].centroid_y - 0.5, 2);
  expect([plain[1], gone[0]].flatMap(bandIn).join('')).toBe('');
});

test('a TIFF stack carries the calibration, and gives it back when opened', async () => {
  const calibration = {
    pixelSize: { x: 0.325, y: 2.5, unit: 'µm' },
    frameInterval: { value: 5, unit: 'min' },
  };
  const { folder } = await exported(['tiff'], { ...moving(), calibration });
  const stack = await openClip(join(folder, 'tiff/masks.tif'));
  await stack.close();
  expect(stack).toMatchObject({
    ...calibration,
    pixelSize: { x: expect.closeTo(0.325, 6), y: expect.closeTo(2.5, 6), unit: 'µm' },
  });
});
