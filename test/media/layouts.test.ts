import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { omeSeries, parseOme } from '../../src-main/media/tiff/ome';
import { fixture, imageOf, newFolder, open, plane, writeFrames } from './support';

/** The first pixel of each frame, whose value tells the plane: see fixtures/make-tiffs.py. */
const pixelsIn = (clip) =>
  Promise.all(
    clip.stems.map((_, t) =>
      clip.readSamples(t).then(({ data, channels }) => [...data.subarray(0, channels)]),
    ),
  );
const overTime = (firsts, length = 6) => Array.from({ length }, (_, t) => firsts.map((first) => first + t));

describe('the planes of a stack', () => {
  test.each([
    ['shaped-tc', {}, overTime([1, 101]), /2 channels/],
    ['shaped-tc', { channel: '1' }, overTime([101])],
    ['shaped-unnamed', {}, overTime([1, 101]), /6 time points of 2 channels.*guess/],
    ['shaped-unnamed', { axes: 'TZ' }, overTime([101]), /brightest value over 2 slices/],
    ['shaped-channels-first', {}, overTime([1, 101]), /2 channels of 6 time points/],
    ['shaped-loop', {}, overTime([1, 101]), /6 time points of 2 channels \(--axes TC2\)/],
    ['shaped-channels-last', {}, overTime([1, 101]), /2 channels/],
    ['shaped-three-frames', {}, overTime([1], 3)],
    ['shaped-four-channels', {}, overTime([1, 101, 201, 301]), /4 channels/],
    ['shaped-positions', { position: '1', channel: '0' }, overTime([1011]), /slices/],
    ['interleaved', { axes: 'TC2', channel: '0' }, overTime([1])],
    ['ome-positions', {}, overTime([1, 101]), /2 positions.*--position.*1 \(B2\)/],
    ['ome-positions', { position: 'b2', channel: 'R&D' }, overTime([1101])],
    ['ome-stopped', {}, overTime([1, 101], 5), /left out.*11 of the 18 planes/],
    [
      'shaped-tc',
      { axes: 'T' },
      overTime([1, 101])
        .flat()
        .map((value) => [value]),
    ],
  ])('%s with %j', async (name, options, pixels, said = /^$/) => {
    const clip = await open(fixture(name), options);
    expect(await pixelsIn(clip)).toEqual(pixels);
    expect(clip.warnings.join(' ')).toMatch(said);
  });

  test('every choice that is offered can be opened, and is then the chosen one', async () => {
    for (const file of ['ome-positions', 'shaped-unnamed']) {
      for (const { name, options } of (await open(fixture(file))).choices) {
        for (const [chosen, { value }] of options.entries())
          expect((await open(fixture(file), { [name]: value })).choices).toContainEqual({
            name,
            options,
            chosen,
          });
      }
    }
  });

  test.each([
    [{ channel: 'GFP' }, /no channel GFP. --channel takes 0 \(DAPI\), 1 \(R&D\)/],
    [{ position: '2' }, /no position 2/],
    [{ axes: 'TC5' }, /24 planes do not fit/],
    [{ axes: 'time' }, /--axes takes letters/],
  ])('%j is refused', (options, cause) =>
    expect(open(fixture('ome-positions'), options)).rejects.toThrow(cause),
  );

  test.each([
    ['imagej-calibrated', { x: 0.25, y: 0.5, unit: 'µm' }, { value: 30, unit: 's' }],
    ['ome-positions', { x: 0.65, y: 0.65, unit: 'µm' }, { value: 5, unit: 'min' }],
    ['shaped-tc', undefined, undefined],
  ])('the calibration of %s', async (name, pixelSize, frameInterval) => {
    expect(await open(fixture(name))).toMatchObject({ pixelSize, frameInterval });
  });

  test("a file of Micro-Manager's has only the planes that name it", () => {
    const data = (file, page, t) =>
      `<TiffData FirstT="${t}" IFD="${page}" PlaneCount="1"><UUID FileName="${file}.tif">urn:${file}</UUID></TiffData>`;
    const image = (file) =>
      `<Image Name="${file}"><Pixels DimensionOrder="XYCZT" SizeT="2">${data(file, 1, 0)}${data(file, 0, 1)}</Pixels></Image>`;
    const path = '/data/Pos1.tif';
    const xml = parseOme(path, `<OME>${image('Pos0')}${image('Pos1')}</OME>`);
    const series = omeSeries(xml, path, [{ path, pages: 2 }], 1);
    expect(series).toMatchObject([
      {
        name: 'Pos1',
        planes: [
          { page: 1, T: 0 },
          { page: 0, T: 1 },
        ],
      },
    ]);
  });
});

describe('an OME-TIFF that spans files', () => {
  const setOf = (name) => join(import.meta.dirname, 'fixtures', name);
  const whole = overTime([1, 101]);

  test.each([
    ['ome-set/run.ome.tif', whole, /one of 2 files/],
    ['ome-set/run_1.ome.tif', whole, /one of 2 files/],
    ['ome-set', whole, /one of 2 files/],
    ['ome-companion/b.ome.tif', whole, /one of 2 files/],
  ])('is read whole from %s', async (name, pixels, said) => {
    const clip = await open(setOf(name));
    expect([await pixelsIn(clip), clip.files.length]).toEqual([pixels, 2]);
    expect(clip.warnings.join(' ')).toMatch(said);
  });

  test('names a file that is missing, and one that is damaged', async () => {
    const path = join(newFolder(), 'renamed.tif');
    copyFileSync(setOf('ome-set/run.ome.tif'), path);
    const clip = await open(path);
    expect(await pixelsIn(clip)).toEqual(whole.slice(0, 4));
    expect(clip.warnings.join(' ')).toMatch(/lacks run_1.ome.tif/);
    writeFileSync(join(path, '../run_1.ome.tif'), 'II*');
    await expect(open(path)).rejects.toThrow(/run_1.ome.tif: /);
  });

  test('is read alone with --axes T', async () => {
    expect((await open(setOf('ome-set/run_1.ome.tif'), { axes: 'T' })).stems).toHaveLength(4);
  });
});

describe('the files of a folder', () => {
  /** Three time points of two files, whose values are 1 + t and 101 + t. */
  async function folderOf(nameOf) {
    const folder = newFolder();
    for (const t of [0, 1, 2])
      for (const k of [0, 1])
        await imageOf(plane(() => 1 + t + 100 * k)).toFile(join(folder, `${nameOf(t, k)}.png`));
    return folder;
  }
  const [channels, slices, position] = [[1, 101], [101], [1]].map((firsts) => overTime(firsts, 3));

  test.each([
    ['Leica', (t, k) => `well_t0${t}_ch0${k}`, channels, /channels/],
    ['NIS', (t, k) => `xy01t00${t}c${k + 1}`, channels, /channels/],
    ['MetaMorph', (t, k) => `run_w${k + 1}${['DAPI', 'Cy5'][k]}_s1_t${t + 9}`, channels, /w2Cy5/],
    ['Micro-Manager 1', (t, k) => `img_00000000${t}_${['Cy5', 'Nuclei'][k]}_000`, channels, /Nuclei/],
    [
      'Micro-Manager 2',
      (t, k) => `img_channel000_position00${k}_time00000000${t}_z000`,
      position,
      /2 positions/,
    ],
    ['stains', (t, k) => `${['DAPI', 'mCherry'][k]}-${t}`, channels, /mCherry/],
    ['slices', (t, k) => `t${t}_z${k}`, slices, /slices/],
    ['wells', (t, k) => `${['B03', 'C11'][k]}_t${t}`, position, /1 \(C11\)/],
    ['takes', (t, k) => `take${k}_${t}`, [...position, ...slices], /start again 2 times/],
    ['a counter after c', (t, k) => `c${3 * k + t}`, [...position, ...slices], /^$/],
  ])('%s', async (_, nameOf, pixels, said) => {
    const clip = await open(await folderOf(nameOf));
    expect(await pixelsIn(clip)).toEqual(pixels);
    expect(clip.warnings.join(' ')).toMatch(said);
  });

  test('a channel is chosen, or every file is a frame', async () => {
    const folder = await folderOf((t, k) => `t${t}_ch${k}`);
    expect(await pixelsIn(await open(folder, { channel: 'ch1' }))).toEqual(slices);
    expect((await open(folder, { axes: 'T' })).stems.length).toBe(6);
  });

  function copies(name, ...stems) {
    const folder = newFolder();
    for (const stem of stems) copyFileSync(fixture(name), join(folder, `${stem}.tif`));
    return folder;
  }

  test("each file's planes are one frame", async () => {
    const folder = copies('two-planes', '0', '1', '2');
    expect(await pixelsIn(await open(folder))).toEqual(Array(3).fill([1, 101]));
    expect(await pixelsIn(await open(folder, { axes: 'TZ' }))).toEqual(Array(3).fill([101]));
  });

  test('a stack for each channel, or for each position', async () => {
    const split = await open(copies('signed', 'C1-cells', 'C2-cells'));
    expect(await pixelsIn(split)).toEqual([-100, -80, -60].map((value) => [value, value]));
    const wells = await open(copies('shaped-tc', 'run_Pos0.ome', 'run_Pos1.ome'), { position: 'Pos1' });
    expect([wells.stems.length, wells.files]).toEqual([6, [expect.stringContaining('Pos1')]]);
  });

  test.each([
    [['00_cp_masks.png', '00_outlines.png', '01_cp_masks.png'], []],
    [['mask_0.png', 'man_seg001.png'], []],
    [['key.png'], ['key.png']],
    [['00.png'], ['00.png']],
    [[], ['01.jpg']],
  ])('%j beside the frames, with %j given as masks', async (beside, given) => {
    const folder = await writeFrames(['00.jpg', '01.jpg', '02.jpg', ...beside]);
    expect((await open(folder, { exclude: given.map((name) => join(folder, name)) })).stems).toEqual([
      '00',
      '01',
      '02',
    ]);
  });

  test('frames of masks are frames, and an odd name is pointed out', async () => {
    const clip = await open(
      await writeFrames(['face_mask_1.png', 'face_mask_2.png', 'face_mask_3.png', 'z.png']),
    );
    expect([clip.stems.length, clip.warnings]).toEqual([
      4,
      [expect.stringMatching(/unlike the rest.*z.png/)],
    ]);
  });
});
