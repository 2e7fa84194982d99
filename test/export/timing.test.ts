import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import packaged from '@ffmpeg-installer/ffmpeg';
import { parse } from 'csv-parse/sync';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ffmpeg, HEIGHT, newFolder, open, plane, WIDTH, writeFrames } from '../media/support';
import { writeTiff } from '../media/tiff-files';
import { exported, sceneOf } from './support';

afterEach(() => vi.unstubAllEnvs());

/** Exports a square that moves 3 pixels a frame, with the timing of a real source. */
async function exportedFrom(source, formats, options?, changes?) {
  const { stems, times, timescale, timePoints, timecode, fieldOrder, sound, ...rest } = await open(
    source,
    options,
  );
  const { frameRate, exactFrameRate, frameInterval, warnings } = rest;
  const labels = stems.map((_, t) => plane((x, y) => +(x >= 3 * t && x < 3 * t + 9 && y > 9 && y < 20)));
  const pictures = labels.map((ids) => Uint8Array.from(ids, (id) => 40 + 160 * id));
  const timing = {
    times,
    timescale,
    timePoints,
    timecode,
    fieldOrder,
    sound,
    frameRate,
    exactFrameRate,
    frameInterval,
  };
  const out = await exported(formats, { ...sceneOf(WIDTH, HEIGHT, labels, pictures, timing), ...changes });
  const column = (name) =>
    parse(out.text('measurements.csv'), { columns: true }).map((row) => Number(row[name]));
  return { ...out, column, warnings: warnings.join(' ') };
}

function video(name, ...flags) {
  const path = join(newFolder(), name);
  ffmpeg('-f', 'lavfi', '-i', `testsrc=s=${WIDTH}x${HEIGHT}:r=30:d=0.2`, ...flags, path);
  return path;
}

const TICKS = [0, 1, 2, 5, 8, 9];
const uneven = (name) =>
  video(
    name,
    '-vf',
    `setpts='${TICKS.map((tick, n) => `eq(N,${n})*${tick}`).join('+')}'`,
    '-vsync',
    'vfr',
    '-bf',
    '0',
  );

const played = (path) =>
  String(spawnSync(packaged.path, ['-i', path, '-vf', 'showinfo', '-f', 'null', '-']).stderr);
const timesIn = (path) => [...played(path).matchAll(/pts_time:(\S+)/g)].map(([, time]) => Number(time));
const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));
const VIDEOS = { matte: 'matte/1.mp4', prores: 'prores/1.mov', overlay: 'overlay.mp4' };

describe('measurements have true times and speeds', () => {
  test.each(['a.mp4', 'a.mkv', 'a.avi', 'a.gif'])('in %s, whose frame rate varies', async (name) => {
    const { column, warnings } = await exportedFrom(uneven(name), ['measurements']);
    expect(column('time_s')).toEqual(near(TICKS.map((tick) => tick / 30)));
    const slow = column('speed_px_per_s').slice(3, 5);
    expect(slow).toEqual(near([30, 30], -0.5));
    expect(warnings).toMatch(/unevenly spaced/);
  });

  test('a range starts at 0, and an interval that is given goes over time stamps', async () => {
    const path = uneven('a.mp4');
    const range = await exportedFrom(path, ['measurements'], { range: { first: 2 } });
    expect(range.column('time_s')).toEqual(near([0, 0.1, 0.2, 7 / 30], 5));
    const calibration = { frameInterval: { value: 2, unit: 'h' } };
    const given = await exportedFrom(path, ['measurements'], {}, { calibration });
    expect(given.column('time_h')).toEqual([0, 2, 4, 6, 8, 10]);
  });

  test('time stamps that are only rounded are even', async () => {
    const clip = await open(video('a.mkv'));
    expect([clip.times, clip.exactFrameRate, clip.warnings]).toEqual([undefined, [30, 1], []]);
  });

  test.each([
    ['t0 t1 t2 t6 t7', [0, 5, 10, 30, 35], /3 missing frames, the first after t2/],
    ['a_10_c1 a_20_c1 a_40_c1', [0, 5, 15], /a missing frame after a_20_c1/],
    ['f0 f5 f10 f15', [0, 5, 10, 15], /^$/],
    ['at1250 at1255 at1300 at1305', [0, 5, 10, 15], /^$/],
    ['20240130 20240131 20240201', [0, 5, 10], /^$/],
    ['f0 f4 f14 f18', [0, 5, 10, 15], /jump by 4 to 10.*evenly spaced/],
  ])('in a folder of %s', async (names, minutes, said) => {
    const folder = await writeFrames(names.split(' ').map((name) => `${name}.png`));
    const calibration = { frameInterval: { value: 5, unit: 'min' } };
    const { column, warnings } = await exportedFrom(folder, ['measurements'], {}, { calibration });
    expect(column('time_min')).toEqual(minutes);
    expect(column('speed_px_per_min').slice(1)).toEqual(
      near(minutes.slice(1).map((at, i) => 3 / (at - minutes[i]))),
    );
    expect(warnings).toMatch(said);
  });

  const SECONDS = [30, 90, 150, 630];
  const ome = (pixels, body) =>
    `<OME><Image><Pixels DimensionOrder="XYCZT" ${pixels}>${body}</Pixels></Image></OME>`;
  const stamped = SECONDS.map(
    (time, t) => `<Plane TheT="${t}" TheZ="0" TheC="0" DeltaT="${1000 * time}" DeltaTUnit="ms"/>`,
  );
  const stack = (pages) => writeTiff(join(newFolder(), 'run.tif'), pages);
  const files = (pages) => {
    const folder = newFolder();
    pages.forEach((page, t) => writeTiff(join(folder, `t${t}.tif`), [page]));
    return folder;
  };
  const microManager = SECONDS.map((time) => ({ 51123: JSON.stringify({ 'ElapsedTime-ms': 1000 * time }) }));
  const metaMorph = ['23:59:30', '00:00:30', '00:01:30', '00:09:30'].map((time, t) => ({
    270: `<MetaData><PlaneInfo><prop id="acquisition-time-local" type="time" value="${t ? 20240201 : 20240131} ${time}.250"/></PlaneInfo></MetaData>`,
  }));

  test.each([
    [
      "OME's planes, over its plan",
      () =>
        stack([
          { 270: ome('SizeT="4" TimeIncrement="1" TimeIncrementUnit="min"', stamped.join('')) },
          {},
          {},
          {},
        ]),
      'time_min',
      60,
    ],
    [
      "OME's planes alone",
      () => stack([{ 270: ome('SizeT="4"', stamped.join('')) }, {}, {}, {}]),
      'time_ms',
      0.001,
    ],
    [
      'an OME file for each time point',
      () => files(SECONDS.map((time) => ({ 270: ome('SizeT="1"', `<Plane TheT="0" DeltaT="${time}"/>`) }))),
      'time_s',
      1,
    ],
    ["Micro-Manager's stack", () => stack(microManager), 'time_s', 1],
    ["Micro-Manager's files", () => files(microManager), 'time_s', 1],
    ["MetaMorph's files", () => files(metaMorph), 'time_s', 1],
  ])('from %s', async (_, source, name, unit) => {
    const { column, warnings } = await exportedFrom(source(), ['measurements']);
    expect(column(name)).toEqual(
      near(
        SECONDS.map((time) => (time - 30) / unit),
        4,
      ),
    );
    expect(warnings).toMatch(/from 60 to 480 s apart/);
  });

  test('where an OME set lacks a time point', async () => {
    const blocks = [0, 1, 3].map((t, page) => `<TiffData FirstT="${t}" IFD="${page}"/>`).join('');
    const { column } = await exportedFrom(
      stack([{ 270: ome('SizeT="4" TimeIncrement="2"', blocks) }, {}, {}]),
      ['measurements'],
    );
    expect(column('time_s')).toEqual([0, 2, 6]);
  });
});

describe.each(['system', 'packaged'])('videos of the %s ffmpeg', (which) => {
  const exportedVideos = async (source, options?) => {
    if (which === 'packaged') vi.stubEnv('PATH', '');
    const { folder } = await exportedFrom(source, Object.keys(VIDEOS), options);
    return Object.values(VIDEOS).map((name) => join(folder, name));
  };

  test('show each frame when its source does', async () => {
    const source = uneven('a.mp4');
    for (const path of await exportedVideos(source)) expect(timesIn(path)).toEqual(timesIn(source));
  });

  test('hold a frame through a gap', async () => {
    for (const path of await exportedVideos(await writeFrames(['1.png', '2.png', '5.png', '6.png'])))
      expect(timesIn(path)).toEqual([0, 0.04, 0.16, 0.2]);
  });

  test('keep the timecode, fields and sound of a range', async () => {
    // The tone starts with frame 3.
    const tone = ['-f', 'lavfi', '-i', "aevalsrc='gte(t,0.1001)*sin(5000*t)/2':s=48000:d=1"];
    const fields = ['-vf', 'setfield=bff', '-flags', '+ildct', '-r', '30000/1001', '-c:v', 'prores_ks'];
    const source = video('a.mov', ...tone, ...fields, '-c:a', 'pcm_s16le', '-timecode', '10:20:59;28');
    for (const path of await exportedVideos(source, { range: { first: 2, last: 4 } })) {
      expect(played(path)).toMatch(/timecode *: 10:21:00;02/);
      expect(played(path)).toMatch(/ i:B /);
      const samples = new Int16Array(Uint8Array.from(ffmpeg('-i', path, '-f', 's16le', '-')).buffer);
      expect(samples.findIndex((value) => Math.abs(value) > 5000) / 48_000).toBeCloseTo(1 / 30, 2);
      // AAC comes in blocks of 21 ms.
      expect(Math.abs(samples.length / 48_000 - 0.1)).toBeLessThan(0.025);
    }
  });
});

test('sound that cannot be converted costs a warning, not the export', async () => {
  const ids = plane((x) => +(x < 9));
  const sound = { path: video('silent.mp4'), streams: [1], start: 0 };
  const { json, folder } = await exported(
    ['overlay'],
    sceneOf(WIDTH, HEIGHT, [ids], [Uint8Array.from(ids)], { sound }),
  );
  expect(json('run.json').warnings).toEqual([expect.stringMatching(/overlay.mp4 is silent/)]);
  expect(timesIn(join(folder, 'overlay.mp4'))).toEqual([0]);
});
