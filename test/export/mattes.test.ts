import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import packaged from '@ffmpeg-installer/ffmpeg';
import { decode } from 'fast-png';
import { afterEach, expect, test, vi } from 'vitest';
import { makeMattes } from '../../src-main/matte/mattes';
import { alphaOf, difference, disc, fromCentre, FRONT, labelled, shot, SIZE } from '../matte/scene';
import { exported, grid, sceneOf } from './support';

const frame = shot(disc(2), { texture: 3 });
const labels = labelled((x, y) => +(fromCentre(x, y) < 30));
const wanted = alphaOf(makeMattes(frame, labels, [{ id: 1 }])[0]);
const scene = (changes?) =>
  sceneOf(SIZE.width, SIZE.height, [labels.ids, labels.ids], [frame.data, frame.data], changes);
const channel = (data, c, count = 4) => [...data].filter((_, i) => i % count === c);
/** A pixel that is about half object. */
const EDGE = 50 * SIZE.width + 90;

function decoded(path, ...words) {
  const { stdout, stderr } = spawnSync(packaged.path, ['-i', path, ...words, '-f', 'rawvideo', '-'], {
    maxBuffer: 1e8,
  });
  return { data: new Uint16Array(Uint8Array.from(stdout).buffer), info: String(stderr) };
}

afterEach(() => vi.unstubAllEnvs());

test('alpha and soft cut-outs hold the matte, while the hard cut-outs stay hard', async () => {
  const { bytes } = await exported(['alpha', 'soft-cutouts', 'cutouts'], scene());
  const alpha = decode(bytes('alpha/1/1.png'));
  expect([alpha.depth, alpha.channels]).toEqual([16, 1]);
  expect([...alpha.data].map((value) => value / 65535)).toEqual(wanted);
  const soft = decode(bytes('soft-cutouts/1/1.png')).data;
  expect(channel(soft, 3)).toEqual(wanted.map((share) => Math.round(255 * share)));
  expect(difference(FRONT, soft.subarray(4 * EDGE))).toBeLessThan(25);
  expect([...soft.subarray(0, 4)]).toEqual([0, 0, 0, 0]);
  expect(channel(decode(bytes('cutouts/1/1.png')).data, 3)).toEqual([...labels.ids].map((id) => 255 * id));
});

test("cut-outs of a dark deep clip keep the source's exposure", async () => {
  const [dark, shown] = [60, 257].map((gain) => Uint16Array.from(frame.data, (value) => gain * value));
  const readSamples = async () => ({ ...frame, data: dark, white: 65535 });
  const { bytes } = await exported(
    ['cutouts', 'soft-cutouts'],
    sceneOf(SIZE.width, SIZE.height, [labels.ids], [shown], { readSamples }),
  );
  const middle = 50 * SIZE.width + 60;
  for (const format of ['cutouts', 'soft-cutouts']) {
    const { data } = decode(bytes(`${format}/1/0.png`));
    expect([...data.subarray(4 * middle, 4 * middle + 4)]).toEqual([
      ...dark.subarray(3 * middle, 3 * middle + 3),
      65535,
    ]);
  }
});

test.each(['system', 'packaged'])(
  "the %s ffmpeg writes videos with the source's rate, pixel shape and colour tags",
  async (which) => {
    if (which === 'packaged') vi.stubEnv('PATH', '');
    const colourTags = { primaries: 'bt2020', transfer: 'arib-std-b67' };
    const source = {
      frameRate: 24000 / 1001,
      exactFrameRate: [24000, 1001],
      pixelAspect: [4, 3],
      colourTags,
    };
    const { folder } = await exported(['matte', 'prores', 'overlay'], scene(source));
    for (const name of ['matte/1.mp4', 'prores/1.mov', 'overlay.mp4']) {
      const { info } = decoded(join(folder, name), '-vf', 'showinfo', '-pix_fmt', 'gray16le');
      expect(info).toMatch(/frame_rate: 24000\/1001/);
      expect(info).toMatch(/sar:4\/3/);
      expect(info).toMatch(name.startsWith('prores') ? /bt2020nc\/bt2020\/arib-std-b67/ : /\(tv, bt709/);
    }

    const { width, height } = SIZE;
    const prores = decoded(
      join(folder, 'prores/1.mov'),
      '-vf',
      'scale=in_color_matrix=bt2020',
      '-pix_fmt',
      'rgba64le',
    );
    expect(prores.info).toMatch(/ap4h/);
    expect(prores.data).toHaveLength(2 * 4 * width * height);
    const colour = [...prores.data.subarray(4 * EDGE, 4 * EDGE + 3)].map((value) => value / 257);
    expect(difference(FRONT, colour)).toBeLessThan(25);
    const matte = decoded(join(folder, 'matte/1.mp4'), '-vf', `format=gray16le,crop=${width}:${height}:0:0`);
    for (const [found, error] of [
      [channel(prores.data, 3), 0.002],
      [[...matte.data], 0.005],
    ]) {
      const shares = found.map((value) => value / 65535);
      expect(difference(wanted, shares) / wanted.length).toBeLessThan(error);
      expect(shares[0]).toBeLessThan(0.0001);
      // ffmpeg widens white from 8 bits to 255 / 256.
      expect(shares[50 * width + 60]).toBeGreaterThan(0.996);
    }
  },
);

test('each of many objects gets its own video', async () => {
  const ids = grid((x) => 1 + Math.floor(x / 8), 48, 16);
  const picture = Uint8Array.from(ids, (id) => 40 * id);
  const { folder } = await exported(['matte'], sceneOf(48, 16, [ids, ids], [picture, picture]));
  expect(readdirSync(folder).sort()).toEqual(['matte', 'run.json']);
  for (const id of [1, 5, 6]) {
    const { data } = decoded(join(folder, `matte/${id}.mp4`), '-pix_fmt', 'gray16le');
    expect([...data].map((value) => value > 32768)).toEqual([...ids, ...ids].map((own) => own === id));
  }
});
