import { spawnSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import packaged from '@ffmpeg-installer/ffmpeg';
import fc from 'fast-check';
import { decode } from 'fast-png';
import sharp from 'sharp';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { encodeExr } from '../../src-main/export/encoders/exr';
import { encodePng } from '../../src-main/export/encoders/png';
import { TO_LIGHT, toneMapped } from '../../src-main/media/colour/curves';
import { ffmpegCodecs } from '../../src-main/media/ffmpeg';
import { readMarks } from '../../src-main/media/marks-files';
import {
  disc,
  ffmpeg,
  HEIGHT,
  imageOf,
  newFolder,
  open,
  pixelsOf,
  WIDTH,
  writeFrames,
} from '../media/support';
import { exported, sceneOf, SEED } from './support';

afterEach(() => vi.unstubAllEnvs());

const [PAINT, GROUND] = [
  [235, 200, 90],
  [40, 60, 100],
];
const [INSIDE, OUTSIDE] = [14 * WIDTH + 14, WIDTH * HEIGHT - 1];
const rgbAt = ({ data, channels }, at) =>
  [...data.subarray(at * channels, at * channels + 3)].map((value) => value / 257);
const within = (most, wanted) => (found) => wanted.every((value, c) => Math.abs(found[c] - value) <= most);
const exportOf = (clip, formats) =>
  exported(formats, {
    ...sceneOf(
      WIDTH,
      HEIGHT,
      clip.stems.map(() => disc(0)),
      [],
    ),
    clip,
  });
const streamOf = (path) => /Video: .*/.exec(String(spawnSync(packaged.path, ['-i', path]).stderr))[0];
const firstFrameOf = (path) => ({
  channels: 3,
  data: new Uint16Array(
    Uint8Array.from(
      ffmpeg('-i', path, '-vf', 'scale=in_color_matrix=auto', '-pix_fmt', 'rgb48le', '-f', 'rawvideo', '-'),
    ).buffer,
  ),
});

describe('HDR', () => {
  test("the curves have ITU's and Kodak's reference points", () => {
    const white = [
      TO_LIGHT.pq(0.5807),
      (1000 / 203) * TO_LIGHT.hlg(0.75) ** 1.2,
      TO_LIGHT.cineon(685 / 1023),
    ];
    expect(white).toEqual(Array(3).fill(expect.closeTo(1, 2)));
    expect([TO_LIGHT.pq(1) * 203, TO_LIGHT.hlg(1), TO_LIGHT.cineon(95 / 1023)]).toEqual(
      [10_000, 1, 0].map((value) => expect.closeTo(value, 4)),
    );
  });

  test('tone mapping keeps all light in order, and below white', () => {
    const property = fc.property(
      fc.double({ min: 0, max: 50, noNaN: true }),
      (light) => toneMapped(light) < toneMapped(light + 0.01) && toneMapped(light) < 1,
    );
    fc.assert(property, SEED);
  });

  /** sRGB as HLG, by BT.2408's way for graphics: BT.2087's matrix, the display undone, and the camera's curve. */
  function asHlg(rgb) {
    const [r, g, b] = rgb.map((value) => 0.203 * ((value / 255 + 0.055) / 1.055) ** 2.4);
    const wide = [
      0.6274 * r + 0.3293 * g + 0.0433 * b,
      0.0691 * r + 0.9195 * g + 0.0114 * b,
      0.0164 * r + 0.088 * g + 0.8956 * b,
    ];
    const gain = (0.2627 * wide[0] + 0.678 * wide[1] + 0.0593 * wide[2]) ** (-0.2 / 1.2);
    const signal = (e) =>
      e <= 1 / 12 ? Math.sqrt(3 * e) : 0.17883277 * Math.log(12 * e - 0.28466892) + 0.55991073;
    return wide.map((light) => Math.round(255 * signal(gain * light)));
  }
  const FROM_SRGB =
    'zscale=tin=iec61966-2-1:pin=bt709:min=gbr:rin=full:t=smpte2084:p=bt2020:m=bt2020nc:r=tv:npl=203';

  test.each([
    ['smpte2084', 'yuv420p10le', 16, (rgb) => rgb, FROM_SRGB],
    ['smpte2084', 'yuv420p', 16, (rgb) => rgb, FROM_SRGB],
    ['arib-std-b67', 'yuv420p10le', 18, asHlg, 'scale=out_color_matrix=bt2020'],
  ])(
    '%s in %s is shown tone-mapped, and cut out as it is, with tags',
    async (transfer, layout, code, encoded, filter) => {
      const [still, path] = ['0.png', 'hdr.mkv'].map((name) => join(newFolder(), name));
      await imageOf(disc(0).flatMap((inside) => encoded(inside ? PAINT : GROUND))).toFile(still);
      const tags = `-color_primaries bt2020 -color_trc ${transfer} -colorspace bt2020nc`.split(' ');
      ffmpeg('-i', still, '-vf', `${filter},format=${layout}`, '-c:v', 'ffv1', ...tags, path);
      const clip = await open(path);
      const shown = await clip.read(0);
      // The paint is above the knee, and a little darker for it.
      expect(rgbAt(shown, INSIDE)).toSatisfy(within(5, [230, 196, 88]));
      expect(rgbAt(shown, OUTSIDE)).toSatisfy(within(5, GROUND));

      const { bytes, folder: out } = await exportOf(clip, [
        'cutouts',
        'soft-cutouts',
        'frames',
        'overlay',
        'prores',
      ]);
      const { data, white } = await clip.readSamples(0);
      const own = [...data.subarray(3 * INSIDE, 3 * INSIDE + 3)].map((value) => (255 * value) / white);
      for (const name of ['cutouts/1/00000.png', 'soft-cutouts/1/00000.png']) {
        expect(rgbAt(decode(bytes(name)), INSIDE)).toSatisfy(within(0.01, own));
        expect(bytes(name).includes(Buffer.from([...Buffer.from('cICP'), 9, code, 0, 1]))).toBe(true);
      }
      expect(rgbAt(await (await open(join(out, 'cutouts/1'))).read(0), INSIDE)).toSatisfy(
        within(1, rgbAt(shown, INSIDE)),
      );
      expect(bytes('frames/00000.png').includes('cICP')).toBe(false);
      expect(streamOf(join(out, 'overlay.mp4'))).toMatch(/\(tv, bt709\)/);
      expect(streamOf(join(out, 'prores/1.mov'))).toMatch(`bt2020/${transfer}`);
    },
  );
});

test.each(['png', 'tif'])(
  'a 16-bit %s is shown through its profile, and cut out with it',
  async (extension) => {
    const path = join(newFolder(), `a.${extension}`);
    const wide = imageOf(pixelsOf(0)).withIccProfile('p3');
    const { icc: profile } = await sharp(await wide.clone().png().toBuffer()).metadata();
    const stored = decode(await wide.png().toBuffer()).data;
    const data = Uint16Array.from(stored, (value) => 257 * value);
    const png = await encodePng({ width: WIDTH, height: HEIGHT, channels: 3, data, colour: { profile } });
    if (extension === 'png') writeFileSync(path, png);
    else await sharp(png).keepIccProfile().toColourspace('rgb16').tiff({ compression: 'lzw' }).toFile(path);
    const clip = await open(path);
    expect(rgbAt({ data, channels: 3 }, INSIDE)).not.toSatisfy(within(10, PAINT));
    expect(rgbAt(await clip.read(0), INSIDE)).toSatisfy(within(2, PAINT));

    const { bytes, folder } = await exportOf(clip, ['cutouts', 'prores']);
    expect(rgbAt(decode(bytes('cutouts/1/a.png')), INSIDE)).toEqual(rgbAt({ data, channels: 3 }, INSIDE));
    expect((await sharp(bytes('cutouts/1/a.png')).metadata()).icc).toEqual(profile);
    expect(rgbAt(firstFrameOf(join(folder, 'prores/1.mov')), INSIDE)).toSatisfy(within(3, PAINT));
  },
);

describe.each(['system', 'packaged'])('film frames, with the %s ffmpeg', (which) => {
  const exr = (name) => join(import.meta.dirname, '../media/fixtures', `${name}.exr`);
  const use = () => which === 'packaged' && vi.stubEnv('PATH', '');

  test("OpenEXR's linear light is shown as sRGB, and measured as it is", async () => {
    use();
    const folder = newFolder();
    ['half-piz', 'float-zip'].forEach((name, i) =>
      copyFileSync(exr(name), join(folder, `plate.%d.${1001 + i}.exr`)),
    );
    const clip = await open(folder);
    for (const frame of [0, 1]) {
      expect(rgbAt(await clip.read(frame), 0)).toSatisfy(within(0.5, PAINT));
      expect(rgbAt(await clip.read(frame), 15)).toSatisfy(within(0.5, GROUND));
      expect((await clip.readSamples(frame)).data[0]).toBeCloseTo(0.8308, 3);
    }
  });

  test('light above 1 stays apart, or it is said that ffmpeg clips it', async () => {
    use();
    const clip = await open(exr('bright'));
    const [{ data }, floats] = [await clip.read(0), (await ffmpegCodecs()).encoders.has('exr')];
    expect([data[0] - data[45] > 10_000, /clips OpenEXR/.test(clip.warnings.join())]).toEqual([
      floats,
      !floats,
    ]);
  });

  test.each(['gbrp10le', 'gbrp12le', 'rgb48be', 'rgb24'])('DPX in %s', async (layout) => {
    use();
    const folder = newFolder();
    ffmpeg('-i', join(await writeFrames(['0.png']), '0.png'), '-pix_fmt', layout, join(folder, 'a.dpx'));
    const { data, channels } = await (await open(folder)).read(0);
    expect(
      rgbAt(
        { channels, data: layout === 'rgb24' ? Uint16Array.from(data, (value) => 257 * value) : data },
        INSIDE,
      ),
    ).toSatisfy(within(1, PAINT));
  });

  test('a matte that is written as OpenEXR comes back', async () => {
    use();
    const clip = await open(await writeFrames(['0.png']));
    const { folder } = await exportOf(clip, ['exr']);
    expect([...(await readMarks(clip, { masks: join(folder, 'exr') })).get(0).mask]).toEqual(disc(0));
  });
});

test('a logarithmic DPX goes through its curve, and has its rate and timecode', async () => {
  const path = join(newFolder(), 'a.dpx');
  const [pixels, header] = [Buffer.alloc(4 * 8 * 2), Buffer.alloc(2048)];
  // White, and 18% grey.
  for (let i = 0; i < 16; i++) pixels.writeUInt32BE((i < 8 ? 685 : 468) * 0x401004, 4 * i);
  header.write('SDPX');
  for (const [at, word] of Object.entries({
    4: 2048,
    660: 2 ** 32 - 1,
    772: 8,
    776: 2,
    800: 0x3201010a,
    804: 0x10000,
    1920: 0x01020304,
  }))
    header.writeUInt32BE(word, Number(at));
  header.writeFloatBE(23.976, 1724);
  writeFileSync(path, Buffer.concat([header, pixels]));
  const clip = await open(path);
  expect(clip).toMatchObject({
    timecode: '01:02:03:04',
    exactFrameRate: [24000, 1001],
    warnings: [expect.stringMatching(/Cineon/)],
  });
  expect(rgbAt(await clip.read(0), 0)).toSatisfy(within(1, [255, 255, 255]));
  expect(rgbAt(await clip.read(0), 8)).toSatisfy(within(1, [118, 118, 118]));
});

test("an OpenEXR matte holds every share to half a float's precision", async () => {
  const [size, box] = [
    { width: 260, height: 300 },
    { x: 3, y: 21, width: 256, height: 256 },
  ];
  const alpha = Uint16Array.from({ length: 65_536 }, (_, i) => i);
  const path = join(newFolder(), 'a.exr');
  writeFileSync(path, await encodeExr(size, { box, alpha }));
  const found = new Uint16Array(
    Uint8Array.from(ffmpeg('-i', path, '-pix_fmt', 'rgba64le', '-f', 'rawvideo', '-')).buffer,
  );
  const wrong = found.findIndex((value, i) => {
    const [x, y] = [((i >> 2) % size.width) - box.x, Math.floor((i >> 2) / size.width) - box.y];
    const wanted = x >= 0 && x < 256 && y >= 0 && y < 256 ? 256 * y + x : 0;
    // This ffmpeg reads the smallest floats as 0.
    return Math.abs(value - wanted) > 4 + wanted / 2000;
  });
  expect([found.length, wrong]).toEqual([4 * 260 * 300, -1]);
});

test("of an OpenEXR's layers the main one is read, through its primaries, with its rate and timecode", async () => {
  const bytes = (Type, ...values) => Buffer.from(Type.from(values).buffer);
  const attribute = (name, type, ...parts) => [
    Buffer.from(`${name}\0${type}\0`),
    bytes(Int32Array, Buffer.concat(parts).length),
    ...parts,
  ];
  // The paint in ACEScg, by the Academy's matrix.
  const values = {
    'Albedo.B': 0,
    'Albedo.G': 0,
    'Albedo.R': 0,
    'View.Combined.B': 0.1693,
    'View.Combined.G': 0.589,
    'View.Combined.R': 0.7103,
  };
  const channels = Object.keys(values).flatMap((name) => [
    Buffer.from(`${name}\0`),
    bytes(Int32Array, 2, 0, 1, 1),
  ]);
  const header = Buffer.concat([
    bytes(Int32Array, 20_000_630, 2),
    ...attribute('channels', 'chlist', ...channels, Buffer.of(0)),
    ...attribute(
      'chromaticities',
      'chromaticities',
      bytes(Float32Array, 0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767),
    ),
    ...attribute('compression', 'compression', Buffer.of(0)),
    ...['dataWindow', 'displayWindow'].flatMap((name) => attribute(name, 'box2i', Buffer.alloc(16))),
    ...attribute('framesPerSecond', 'rational', bytes(Int32Array, 48, 1)),
    ...attribute('timeCode', 'timecode', bytes(Int32Array, 0x01020304, 0)),
    Buffer.of(0),
  ]);
  const path = join(newFolder(), 'a.exr');
  writeFileSync(
    path,
    Buffer.concat([
      header,
      bytes(Int32Array, header.length + 8, 0, 0, 24),
      bytes(Float32Array, ...Object.values(values)),
    ]),
  );
  const clip = await open(path);
  expect(clip).toMatchObject({
    frameRate: 48,
    timecode: '01:02:03:04',
    warnings: [expect.stringMatching(/layer View.Combined/)],
  });
  expect(rgbAt(await clip.read(0), 0)).toSatisfy(within(0.5, PAINT));
});
