import { readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ffmpegPath } from '../../src-main/media/ffmpeg';
import { openClip } from '../../src-main/media/open-clip';
import { Cursor } from '../../src-main/media/video/cursor';
import { VideoReader } from '../../src-main/media/video/reader';
import { scanVideo } from '../../src-main/media/video/scan';
import { ffmpeg, HEIGHT, newFolder, open, plane, WIDTH } from './support';

const FRAMES = 60;
const ALL = [...Array(FRAMES).keys()];

/** Each frame shows its number in binary, as bars across its upper half. */
function video(name, ...flags) {
  const folder = newFolder('100% [vidéo]');
  const bars = (t) => plane((x, y) => (y < HEIGHT / 2 && (t >> (x >> 3)) & 1 ? 230 : 20));
  writeFileSync(join(folder, 'raw'), Uint8Array.from(ALL.flatMap(bars)));
  const input = ['-f', 'rawvideo', '-pix_fmt', 'gray', '-s', `${WIDTH}x${HEIGHT}`, '-i', join(folder, 'raw')];
  ffmpeg(...input, '-g', '10', '-pix_fmt', 'yuv420p', ...flags, join(folder, name));
  return join(folder, name);
}

function numberIn({ data, channels }) {
  const half = data instanceof Uint16Array ? 32768 : 128;
  return [0, 1, 2, 3, 4, 5].reduce(
    (sum, bit) => sum + (Number(data[(8 * WIDTH + 8 * bit + 4) * channels] > half) << bit),
    0,
  );
}

async function numbersAt(reader, order) {
  const numbers = [];
  for (const index of order) numbers.push(numberIn(await reader.read(index)));
  return numbers;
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
    const scanned = await scanVideo(video(name, ...flags), {});
    expect(scanned.stamps.length).toBe(FRAMES);
    const reader = new VideoReader(scanned, 0, 0);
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
  const scanned = await scanVideo(video('a.mp4'), {});
  const start = vi.spyOn(Cursor, 'start');
  for (const [order, most] of [
    [ALL, 1],
    [[...ALL].reverse(), 6],
  ]) {
    start.mockClear();
    const reader = new VideoReader(scanned, 0);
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
    await expect(clip.read(3)).rejects.toThrow(/a.mp4: frame 3 cannot be read/);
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
