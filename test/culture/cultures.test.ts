import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { lineageScores } from '../../bench/lineage-scores';
import { clicksOn } from '../../src-main/examples/culture';
import { encodePng } from '../../src-main/export/encoders/png';
import { clipFromArrays, segment } from '../../src-main/library';
import { stamp } from '../../src-main/marks/stencil';
import { newFolder } from '../media/support';
import { disc, dish, renumbered, SIZE, trackingOf } from './support';

const { scene, frames, clip, truth } = dish();
const firstMask = new Map([[0, { mask: truth.frames[0] }]]);

async function run(source, request) {
  const result = await segment(source, { threads: 2, ...request });
  onTestFinished(() => result.close());
  return result;
}
const table = (path) => parse(readFileSync(path), { columns: true, cast: true });
const wordsOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');
const labelsIn = async (path) =>
  new Uint16Array(
    new Uint8Array(await sharp(path).toColourspace('grey16').raw({ depth: 'ushort' }).toBuffer()).buffer,
  );

test('five clicks find every cell and its lineage, with intervals, and the default export has no plane for each', async () => {
  const folder = newFolder();
  const marks = new Map([[0, { strokes: clicksOn(truth.frames[0], scene, 5) }]]);
  const result = await run(clip, { marks, settings: { findAll: true, divisions: true }, export: { folder } });
  const { seg, tra, hits, wanted, reported } = lineageScores(truth, await trackingOf(result));
  expect(seg).toBeGreaterThan(0.75);
  expect(tra).toBeGreaterThan(0.9);
  expect(wanted).toBeGreaterThan(3);
  expect((2 * hits) / (wanted + reported)).toBeGreaterThan(0.7);
  for (const { area, areaLower, areaUpper, doubt } of (await result.measure(6)).filter(
    (own) => own.area > 0,
  )) {
    expect([areaLower <= area, area <= areaUpper, areaLower < areaUpper, doubt > 0]).toEqual([
      true,
      true,
      true,
      true,
    ]);
  }
  expect(readdirSync(folder).sort()).toEqual(['masks', 'measurements.csv', 'run.json', 'tracks.csv']);
  const rows = table(join(folder, 'measurements.csv'));
  expect(Object.keys(rows[0]).at(-1)).toBe('parent');
  expect(rows).toHaveLength(
    result.lineage.tracks.reduce((sum, { first, last }) => sum + last - first + 1, 0),
  );
});

test('divisions alone keep the marked cells and their descendants; finding alone names what falls into two', async () => {
  const [, mother] = [...truth.parents].find(
    ([id, parent]) =>
      parent > 0 &&
      truth.frames[0].includes(parent) &&
      truth.frames[8].includes(id) &&
      !truth.frames[3].includes(id),
  );
  const mask = truth.frames[0].map((id) => (id === mother ? 1 : 0));
  const family = await run(clip, { marks: new Map([[0, { mask }]]), settings: { divisions: true } });
  expect(family.lineage.tracks.map(({ parent }) => parent)).toEqual([0, 1, 1]);
  const undivided = await run(clip, { marks: firstMask, settings: { findAll: true } });
  expect(undivided.lineage.tracks.filter(({ parent }) => parent)).toEqual([]);
  expect(wordsOf(undivided)).toMatch(/Object \d+ falls into two.*--divisions/);
});

test('background on one wrong find takes its track away, and teaches the finder to leave its like', async () => {
  const plane = (masks, valueOf) =>
    masks.reduce((all, mask, i) => stamp(all, SIZE, mask, valueOf(i)), new Uint8Array(200 * 160));
  const [cells, dust] = [
    [30, 70, 110, 150].map((x) => disc(x, 40, 8)),
    [50, 100, 150].map((x) => disc(x, 110, 7)),
  ];
  const picture = plane([...cells, ...dust], (i) => (i < 4 ? 180 : 60)).map(
    (level, i) => level + 20 + ((i * i) % 7),
  );
  const still = clipFromArrays([picture, picture, picture], SIZE);
  const marks = new Map([[0, { mask: plane(cells.slice(0, 3), (i) => i + 1) }]]);
  const rows = async () =>
    (await run(still, { marks, settings: { findAll: true } })).lineage.tracks.map(({ path }) =>
      Math.round(path[1]),
    );
  expect(await rows()).toEqual([40, 40, 40, 40, 110, 110, 110]);
  marks.set(1, { strokes: plane(dust.slice(0, 1), () => 255) });
  expect(await rows()).toEqual([40, 40, 40, 40]);
});

test('a tracked object that falls into two is named, and one that stays whole is not', async () => {
  const masks = frames.map((t) => [
    t < 4 ? disc(70, 80, 12) : disc(72 - 2 * t, 80, 9),
    disc(68 + (t < 4 ? 2 : 2 * t), 80, 9),
    disc(160, 40, 10),
  ]);
  const planes = masks.map((own) =>
    own.reduce((plane, mask, i) => stamp(plane, SIZE, mask, i === 2 ? 2 : 1), new Uint8Array(200 * 160)),
  );
  const discs = clipFromArrays(
    planes.map((plane) => plane.map((id) => (id ? 200 : 20))),
    SIZE,
  );
  const { warnings } = await run(discs, { marks: new Map(planes.map((mask, t) => [t, { mask }])) });
  expect(warnings).toEqual([
    expect.objectContaining({ objectId: 1, frame: 6, message: expect.stringMatching(/falls into two/) }),
  ]);
});

test('examples that the picture does not show are said to fit poorly', async () => {
  const flat = clipFromArrays(
    frames.slice(0, 2).map(() => new Uint8Array(200 * 160).fill(90)),
    SIZE,
  );
  expect(wordsOf(await run(flat, { marks: firstMask, settings: { findAll: true } }))).toMatch(
    'fits the examples poorly',
  );
});

test('labels are linked with their outlines unchanged, however they were numbered; unlinked, they get a warning', async () => {
  const numbered = (isBackwards) =>
    new Map(frames.map((t) => [t, { mask: renumbered(truth.frames[t], isBackwards(t)) }]));
  const settings = { link: true, divisions: true };
  const found = await trackingOf(await run(clip, { marks: numbered((t) => t % 2), settings }));
  const { seg, tra } = lineageScores(truth, found);
  expect(seg).toBe(1);
  expect(tra).toBeGreaterThan(0.99);
  expect(await trackingOf(await run(clip, { marks: numbered(() => false), settings }))).toEqual(found);
  const two = { ...clip, stems: clip.stems.slice(0, 2) };
  const firstTwo = (marks) => new Map([...marks].slice(0, 2));
  expect(wordsOf(await run(two, { marks: firstTwo(numbered((t) => t % 2)) }))).toMatch(
    /numbered afresh.*--link/,
  );
  expect(wordsOf(await run(two, { marks: new Map([0, 1].map((t) => [t, { mask: truth.frames[t] }])) }))).toBe(
    '',
  );
});

test('ctc has no gap in a track, and the table of tracks measures each', async () => {
  const folder = newFolder();
  const masksAt = (t) => [
    ...(t < 3 ? [disc(60, 80, 8)] : [disc(52, 80), disc(68, 80)]),
    ...(t === 2 ? [] : [disc(130 + 3 * t, 40 + 4 * t)]),
  ];
  const marks = new Map(
    [0, 1, 2, 3, 4].map((t) => [
      t,
      {
        mask: masksAt(t).reduce(
          (plane, mask, i) => stamp(plane, SIZE, mask, i + 1),
          new Uint8Array(200 * 160),
        ),
      },
    ]),
  );
  const calibration = {
    pixelSize: { x: 0.5, y: 0.5, unit: 'µm' },
    frameInterval: { value: 10, unit: 'min' },
  };
  await run(
    { ...clip, stems: clip.stems.slice(0, 5) },
    {
      marks,
      settings: { link: true, divisions: true },
      export: { folder, formats: ['ctc', 'tracks'], calibration },
    },
  );
  expect(readFileSync(join(folder, 'ctc/res_track.txt'), 'utf8')).toBe(
    '1 0 1 0\n2 0 2 0\n3 3 4 2\n4 3 4 2\n5 3 4 1\n',
  );
  expect(new Set(await labelsIn(join(folder, 'ctc/mask003.tif')))).toEqual(new Set([0, 3, 4, 5]));
  const [wanderer, , daughter] = table(join(folder, 'tracks.csv'));
  expect(wanderer).toMatchObject({
    first_frame: 0,
    last_frame: 4,
    frames: 4,
    path_length: 20,
    displacement: 20,
    mean_speed: 5,
    path_length_um: 10,
    mean_speed_um_per_min: 0.25,
  });
  expect(daughter).toMatchObject({ object: 3, first_frame: 3, parent: 2, generation: 1 });
});

test.each([false, true])(
  '300 labels keep their ids, 255 too, through the formats that widen (linked: %s)',
  async (link) => {
    const [folder, size] = [newFolder(), { width: 160, height: 240 }];
    const data = new Uint16Array(160 * 240).map((_, i) => {
      const [x, y] = [i % 160, Math.floor(i / 160)];
      return x % 8 < 5 && y % 16 < 5 ? 1 + (x >> 3) + 20 * (y >> 4) : 0;
    });
    const masks = join(folder, 'labels.png');
    writeFileSync(masks, await encodePng({ ...size, data }));
    const still = clipFromArrays([Uint8Array.from(data, (id) => (id ? 200 : 10))], size);
    const result = await run(still, { masks, settings: { link } });
    expect((await result.maps(0)).ids).toEqual(data);
    await result.export({ folder: join(folder, 'out'), formats: ['masks', 'tiff', 'npy', 'rois', 'coco'] });
    for (const path of ['masks/00000.png', 'tiff/masks.tif'])
      expect(await labelsIn(join(folder, 'out', path))).toEqual(data);
    expect(readdirSync(join(folder, 'out/npy')).sort()).toEqual([
      'interval.npy',
      'masks.npy',
      'probability.npy',
    ]);
    expect(readFileSync(join(folder, 'out/npy/masks.npy'), 'latin1')).toMatch("'<u2'");
    await expect(result.export({ folder: join(folder, 'cvat'), formats: ['cvat'] })).rejects.toThrow(
      /up to 254.*coco/,
    );
    for (const path of link ? [] : ['rois.zip', 'coco.json']) {
      const again = await run(still, { masks: join(folder, 'out', path) });
      expect((await again.maps(0)).ids).toEqual(data);
    }
  },
);
