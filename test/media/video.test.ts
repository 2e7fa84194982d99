import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ffmpegPath } from '../../src-main/media/ffmpeg';
import { openClip } from '../../src-main/media/open-clip';
import { Cursor } from '../../src-main/media/video/cursor';
import { logReader } from '../../src-main/media/video/log';
import { probeVideo } from '../../src-main/media/video/probe';
import { VideoReader } from '../../src-main/media/video/reader';
import { scanVideo } from '../../src-main/media/video/scan';
import { StampList } from '../../src-main/media/video/stamps';
import { ffmpeg, HEIGHT, newFolder, open, WIDTH } from './support';
import { ALL, FRAMES, numberIn, stallScan, video, wrapFfmpeg } from './videos';

async function numbersAt(reader, order) {
  const numbers = [];
  for (const index of order) numbers.push(numberIn(await reader.read(index)));
  return numbers;
}

async function scanned(path) {
  const [{ signal }, list] = [new AbortController(), new StampList()];
  const header = await probeVideo(path, signal);
  await scanVideo(header, list, {}, signal);
  return { header, list };
}

afterEach(() => void (vi.restoreAllMocks(), vi.unstubAllEnvs()));

describe('every frame comes once, in any order', () => {
  test.each([
    ['b-frames.mp4'],
    ['variable-rate.mkv', '-vf', 'setpts=(N*(N+4)/100+5)/TB', '-vsync', 'vfr'],
    ['repeated-times.mkv', '-vf', 'setpts=floor(N/2)/10/TB', '-vsync', 'passthrough'],
    ['a.webm', '-c:v', 'libvpx', '-deadline', 'realtime'],
    ['a.avi', '-bf', '2'],
    ['unseekable.h264'],
    ['deep.mkv', '-c:v', 'ffv1', '-pix_fmt', 'gray16le'],
  ])('%s', async (name, ...flags) => {
    const { header, list } = await scanned(video(name, ...flags));
    expect(list.stamps.length).toBe(FRAMES);
    const reader = new VideoReader(header, list, 0, 0);
    const order = [41, 40, 39, 59, ...ALL];
    expect(await numbersAt(reader, order).finally(() => reader.close())).toEqual(order);
  });

  test('with the packaged ffmpeg, a range and a turn', async () => {
    const sideways = video('sideways.mp4', '-vf', 'transpose=1');
    // The track's matrix, as a phone held upright writes it.
    const bytes = readFileSync(sideways);
    [0, -0x10000, 0, 0x10000, 0].forEach((value, i) =>
      bytes.writeInt32BE(value, bytes.indexOf('tkhd') + 44 + 4 * i),
    );
    writeFileSync(sideways, bytes);
    vi.stubEnv('PATH', '');
    expect(ffmpegPath()).toMatch(/@ffmpeg-installer|\/bin\/ffmpeg/);
    const clip = await open(sideways, { range: { first: 33, last: 35 } });
    expect(clip).toMatchObject({
      width: WIDTH,
      height: HEIGHT,
      frameRate: 25,
      stems: ['00033', '00034', '00035'],
    });
    expect((await Promise.all([2, 0, 1].map(clip.read))).map(numberIn)).toEqual([35, 33, 34]);
  });
});

test('ffmpeg starts once for a walk forwards, and once for many frames backwards', async () => {
  const { header, list } = await scanned(video('a.mp4'));
  const start = vi.spyOn(Cursor, 'start');
  for (const [order, most] of [
    [ALL, 1],
    [[...ALL].reverse(), 6],
  ]) {
    start.mockClear();
    const reader = new VideoReader(header, list, 0);
    expect(await numbersAt(reader, order).finally(() => reader.close())).toEqual(order);
    expect(start.mock.calls.length).toBeLessThanOrEqual(most);
  }
});

describe('a damaged video is never a shorter clip', () => {
  test.each([['index-last.mp4'], ['index-first.mp4', '-movflags', 'faststart'], ['a.mkv'], ['a.avi']])(
    'cut off: %s',
    async (name, ...flags) => {
      const path = video(name, ...flags);
      truncateSync(path, Math.floor(0.7 * readFileSync(path).length));
      await expect(openClip(path)).rejects.toThrow(new RegExp(`${name}: .*(cut off|damaged)`));
    },
  );

  test('what comes before the cut can be opened', async () => {
    const path = video('a.mkv', '-c:v', 'ffv1');
    truncateSync(path, Math.floor(0.7 * readFileSync(path).length));
    expect((await open(path, { range: { first: 0, last: 9 } })).stems.length).toBe(10);
  });

  test('a hole, sound alone, and a file that goes', async () => {
    const path = video('a.mp4');
    const clip = await open(path);
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.fill(0, bytes.indexOf('moov') - 500, bytes.indexOf('moov') - 300));
    await expect(openClip(path)).rejects.toThrow(/a.mp4: the video is damaged near frame/);
    ffmpeg('-f', 'lavfi', '-i', 'sine=d=0.1', path);
    await expect(openClip(path)).rejects.toThrow(/a.mp4: it has no video/);
    rmSync(path);
    await expect(clip.read(3)).rejects.toThrow(/a.mp4: frame 3 cannot be read. The file has changed or gone/);
  });
});

test('opening can be cancelled', async () => {
  const stop = new AbortController();
  const opening = openClip(video('a.mp4'), {
    signal: stop.signal,
    onProgress: () => stop.abort(new Error('stop')),
  });
  await expect(opening).rejects.toThrow('stop');
});

describe('a recording that starts between key frames', () => {
  test.each([
    ['h264.ts', '-sc_threshold', '0', '-bf', '0'],
    ['h264.mkv', '-sc_threshold', '0'],
    ['mpeg2.ts', '-c:v', 'mpeg2video', '-sc_threshold', '1000000000'],
  ])('%s opens at its first key frame', async (name, ...flags) => {
    const path = join(newFolder(), name);
    ffmpeg('-i', video(`whole-${name}`, ...flags), '-ss', '0.12', '-c', 'copy', '-copyinkf', path);
    const clip = await open(path);
    expect(clip.stems.length).toBe(FRAMES - 10);
    expect(await numbersAt(clip, [0, 1, 49, 25])).toEqual([10, 11, 59, 35]);
    if (name.endsWith('.ts'))
      expect(clip.warnings).toEqual([expect.stringMatching(/starts between key frames/)]);
  });
});

describe.skipIf(process.platform === 'win32')('a video that is opened early', () => {
  const early = { patience: 0 };

  test.each([
    ['a.mp4', []],
    ['variable-rate.mkv', ['-vf', 'setpts=(N*(N+4)/100+5)/TB', '-vsync', 'vfr']],
  ])('%s gives any frame before it is counted, and each once after', async (name, flags) => {
    const [path, release] = [video(name, ...flags), stallScan()];
    const clip = await open(path, { early: { ...early, frames: 55 } });
    expect(await numbersAt(clip, [0, 47, 46, 21])).toEqual([0, 47, 46, 21]);
    release();
    const checked = await clip.checked;
    expect(checked).toMatchObject({ same: false, fault: undefined });
    expect(checked.clip.stems.length).toBe(FRAMES);
    expect(await numbersAt(checked.clip, ALL)).toEqual(ALL);
  });

  test("the container's count holds where it is right", async () => {
    const clip = await open(video('a.mp4'), { early });
    expect(clip.stems.length).toBe(FRAMES);
    expect((await clip.checked).same).toBe(true);
  });

  test('a video that states no length gets one from its packets, before the scan ends', async () => {
    const [path, release] = [
      video('a.mkv', '-live', '1', '-vf', 'setpts=N*(N+4)/100/TB', '-vsync', 'vfr'),
      stallScan(),
    ];
    const { clip } = await (await open(path, { early })).checked;
    expect(numberIn(await clip.read(FRAMES - 1))).toBe(FRAMES - 1);
    release();
    expect((await clip.checked).same).toBe(true);
  });

  test('a cut is found later, and ends the clip', async () => {
    const path = video('a.mkv', '-c:v', 'ffv1');
    truncateSync(path, Math.floor(0.7 * readFileSync(path).length));
    const clip = await open(path, { early: { ...early, frames: FRAMES } });
    const { clip: sound, fault } = await clip.checked;
    expect(fault.message).toContain(`cut off at frame ${sound.stems.length}`);
    expect(numberIn(await sound.read(sound.stems.length - 1))).toBe(sound.stems.length - 1);
    await expect(clip.read(FRAMES - 1)).rejects.toBe(fault);
  });

  test('closing ends the count', async () => {
    const clip = await openClip(video('a.mp4'), { early });
    await clip.close();
    await expect(clip.checked).rejects.toThrow('closed');
  });
});

test("a complaint inside a frame's line is heard, and the frame is counted", () => {
  const [frames, faults] = [[], []];
  const read = logReader({ onFrame: ({ pts }) => frames.push(pts), onFault: (fault) => faults.push(fault) });
  const prefix = '[Parsed_showinfo_0 @ 0x1] [info] ';
  const head = (n) =>
    `${prefix}n: ${n} pts: ${n} pts_time:0 fmt:yuv420p cl:left sar:1/1 s:8x8 i:P iskey:1 type:I `;
  const tail = 'checksum:78AA4B09 plane_checksum:[A4938B43';
  [
    "[info] Input #0, matroska, from 'file:error, truncated.mkv':",
    '[info] Stream mapping:',
    `${head(0)}Output #0, null, to 'pipe:':`,
    `${prefix}${tail}]`,
    `${head(1)}File ended prematurely`,
    `${prefix}${tail}]`,
    `${head(2)}${tail}error while decoding MB 3 1`,
  ].forEach(read);
  expect(frames).toEqual([0, 1, 2]);
  expect(faults).toEqual([
    { cause: 'File ended prematurely', cutOff: true },
    { cause: 'error while decoding MB 3 1', cutOff: false },
  ]);
});

test.skipIf(process.platform === 'win32')("a failed conversion is ffmpeg's, not the file's", async () => {
  const clip = await open(video('a.mp4'));
  wrapFfmpeg('case "$*" in *rawvideo*) echo "[swscaler @ 0x1] [error] Unsupported input" >&2; exit 1;; esac');
  await expect(clip.read(0)).rejects.toThrow(/a.mp4: frame 0 .*could not convert it \(Unsupported input\)/);
});

describe('colour and shape', () => {
  const ORANGE = [230, 120, 30];
  const tags = (matrix, primaries, transfer) => [
    '-colorspace',
    matrix,
    '-color_primaries',
    primaries,
    '-color_trc',
    transfer,
  ];
  function orange(size, matrix, ...flags) {
    const path = join(newFolder(), 'a.mkv');
    const source = `color=0xe6781e:s=${size}:r=24000/1001:d=0.2,format=rgb24`;
    ffmpeg(
      '-f',
      'lavfi',
      '-i',
      source,
      '-vf',
      `scale=out_color_matrix=${matrix},setsar=4/3`,
      '-pix_fmt',
      'yuv420p',
      '-preset',
      'ultrafast',
      ...flags,
      path,
    );
    return open(path);
  }

  test.each([
    ['untagged SD is BT.601', '64x48', 'bt601', []],
    ['untagged HD is BT.709', '1280x16', 'bt709', []],
    ['HD that says BT.601 is that', '1280x16', 'bt601', ['-colorspace', 'smpte170m']],
    ['10-bit 4:2:0', '64x48', 'bt709', ['-pix_fmt', 'yuv420p10le', ...tags('bt709', 'bt709', 'bt709')]],
  ])('%s', async (name, size, matrix, flags) => {
    const clip = await orange(size, matrix, ...flags);
    const { data, white } = await clip.readSamples(0);
    ORANGE.forEach((value, c) => expect(Math.abs((255 * data[c]) / white - value)).toBeLessThan(4));
    expect(clip.warnings.length).toBe(Number(name.includes('untagged HD')));
  });

  test('untagged HD stays BT.601 for a version 1 project, whose key colours were picked so', async () => {
    const { path } = await orange('1280x16', 'bt601');
    const { data } = await (await open(path, { legacy: true })).read(0);
    ORANGE.forEach((value, c) => expect(Math.abs(data[c] - value)).toBeLessThan(4));
  });

  test('the rate is exact, and the aspect and tags are kept', async () => {
    expect(await orange('64x48', 'bt2020', ...tags('bt2020nc', 'bt2020', 'arib-std-b67'))).toMatchObject({
      exactFrameRate: [24000, 1001],
      pixelAspect: [4, 3],
      colourTags: { primaries: 'bt2020', transfer: 'arib-std-b67' },
    });
  });
});
