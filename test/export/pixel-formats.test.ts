import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { describe, expect, test, vi } from 'vitest';
import { paintHeatmap, paintOverlay } from '../../src-main/export/paint';
import { ffmpegPath } from '../../src-main/media/ffmpeg';
import { sharp } from '../../src-main/media/sharp';
import {
  clip,
  expected,
  exported,
  grid,
  HEIGHT,
  OBJECTS,
  result,
  STEMS,
  temporaryFolder,
  WIDTH,
} from './support';

const FRAMES = [...STEMS.keys()];
const PAIRS = FRAMES.flatMap((frame) =>
  OBJECTS.map(({ id }, object) => ({ frame, object, file: `${id}/${STEMS[frame]}.png` })),
);
const samples = (bytes, Type) => [...new Type(Uint8Array.from(bytes).buffer)];
const deepGrey = {
  width: WIDTH,
  height: HEIGHT,
  channels: 1,
  data: Uint16Array.from(grid((x, y) => 4000 * x + y)),
};

describe('PNG formats', () => {
  test('masks hold ids under the VOC palette', async () => {
    const { bytes } = await exported(['masks']);
    for (const frame of FRAMES) {
      const { data, depth, palette } = decode(bytes(`masks/${STEMS[frame]}.png`));
      expect([depth, ...data]).toEqual([8, ...expected.ids(frame)]);
      expect([0, 1, 2, 7, 15, 20, 255].map((id) => palette[id].join())).toEqual([
        '0,0,0',
        '128,0,0',
        '0,128,0',
        '128,128,128',
        '192,128,128',
        '0,64,128',
        '224,224,192',
      ]);
    }
  });

  test.each(['probability', 'interval'])(
    '%s is 16-bit grey at full size, as libpng reads it',
    async (name) => {
      const { bytes } = await exported([name]);
      for (const { frame, object, file } of PAIRS) {
        const image = sharp(bytes(`${name}/${file}`));
        expect(await image.metadata()).toMatchObject({ space: 'grey16', width: WIDTH, height: HEIGHT });
        const raw = await image.toColourspace('grey16').raw({ depth: 'ushort' }).toBuffer();
        expect(samples(raw, Uint16Array)).toEqual(expected[name](frame, object));
      }
    },
  );

  test('binary masks, cut-outs and frames', async () => {
    const { bytes } = await exported(['binary', 'cutouts', 'frames']);
    for (const { frame, object, file } of PAIRS) {
      const [mask, rgb] = [expected.mask(frame, object), expected.rgb(frame)];
      expect([...decode(bytes(`binary/${file}`)).data]).toEqual(mask.map((inside) => 255 * inside));
      expect([...decode(bytes(`cutouts/${file}`)).data]).toEqual(
        mask.flatMap((inside, i) => (inside ? [...rgb.slice(3 * i, 3 * i + 3), 255] : [0, 0, 0, 0])),
      );
      expect([...decode(bytes(`frames/${STEMS[frame]}.png`)).data]).toEqual(rgb);
    }
  });

  test('a cut-out of 16-bit grey keeps its depth', async () => {
    const { bytes } = await exported(['cutouts'], { clip: { ...clip, read: async () => deepGrey } });
    const at = 4 * (2 * WIDTH + 3);
    expect([...decode(bytes(`cutouts/1/${STEMS[0]}.png`)).data.slice(at, at + 4)]).toEqual([
      12002, 12002, 12002, 65535,
    ]);
  });
});

describe('stacks', () => {
  const STACKS = [
    ['masks', Uint8Array, expected.ids],
    ['probability-1', Uint16Array, (frame) => expected.probability(frame, 0)],
    ['interval-7', Uint16Array, (frame) => expected.interval(frame, 1)],
  ];

  test.each(STACKS)('%s.tif has a page a frame, as libtiff reads it', async (name, Type, plane) => {
    const tiff = (await exported(['tiff'], { clip: { ...clip, frameRate: 4 } })).bytes(`tiff/${name}.tif`);
    const [space, depth] = Type === Uint8Array ? ['b-w', 'uchar'] : ['grey16', 'ushort'];
    const image = sharp(tiff, { pages: -1 });
    expect(await image.metadata()).toMatchObject({ pages: 3, width: WIDTH, pageHeight: HEIGHT, depth });
    expect(samples(await image.toColourspace(space).raw({ depth }).toBuffer(), Type)).toEqual(
      FRAMES.flatMap(plane),
    );
    expect(tiff.toString('latin1')).toContain('images=3\nframes=3\nfinterval=0.25\n');
  });

  test.each(STACKS)('%s.npy is byte for byte what numpy.save writes', async (name, Type, plane) => {
    const npy = (await exported(['npy'])).bytes(`npy/${name}.npy`);
    const header = `{'descr': '${Type === Uint8Array ? '|u1' : '<u2'}', 'fortran_order': False, 'shape': (3, 11, 15), }`;
    expect(npy.toString('latin1', 0, 128)).toBe(`\x93NUMPY\x01\x00v\x00${header.padEnd(117)}\n`);
    expect(samples(npy.subarray(128), Type)).toEqual(FRAMES.flatMap(plane));
  });
});

describe('videos', () => {
  const pixel = (rgb, x, y, width = WIDTH) => [...rgb.slice(3 * (y * width + x), 3 * (y * width + x + 1))];

  test('the overlay outlines and tints an object, and leaves the rest and the source alone', async () => {
    const frame = await clip.read(0);
    const rgb = paintOverlay(frame, await result.maps(0), [
      [255, 0, 0],
      [0, 0, 255],
    ]);
    expect([pixel(rgb, 2, 2), pixel(rgb, 4, 2), pixel(rgb, 1, 2), pixel(rgb, 11, 9)]).toEqual([
      [255, 0, 0],
      [150, 109, 0],
      [50, 182, 0],
      [0, 0, 255],
    ]);
    expect([...frame.data]).toEqual(expected.rgb(0));
  });

  test('the heatmap goes from the dimmed picture through red and yellow to white', () => {
    const upper = Uint16Array.of(0, 16384, 32768, 65535);
    const objects = [{ box: { x: 0, y: 0, width: 4, height: 1 }, lower: new Uint16Array(4), upper }];
    const frame = { width: 4, height: 1, channels: 1, data: new Uint16Array(4).fill(101 * 257) };
    expect([...paintHeatmap(frame, { width: 4, height: 1, objects })]).toEqual([
      50, 50, 50, 255, 128, 0, 255, 255, 0, 255, 255, 255,
    ]);
  });

  test.each([
    ['the ffmpeg on PATH', process.env.PATH],
    ['the packaged ffmpeg', ''],
  ])(
    '%s writes each frame once, in order and in its colours, whatever the folder is called',
    async (_, path) => {
      const reader = ffmpegPath();
      vi.stubEnv('PATH', path);
      const folder = join(temporaryFolder(), '-take 1; 100%d');
      await exported(['overlay', 'heatmap'], { folder, clip: { ...clip, frameRate: 30000 / 1001 } }).finally(
        vi.unstubAllEnvs,
      );
      const read = (name) =>
        execFileSync(reader, ['-v', 'error', '-i', name, '-f', 'rawvideo', '-pix_fmt', 'rgb24', '-'], {
          cwd: folder,
        });
      // The odd sides are padded.
      const size = 3 * (WIDTH + 1) * (HEIGHT + 1);
      const overlay = read('overlay.mp4');
      expect([overlay.length, read('heatmap.mp4').length]).toEqual([3 * size, 3 * size]);
      for (const frame of FRAMES) {
        const [found, wanted] = [
          pixel(overlay.subarray(frame * size), 12, 1, WIDTH + 1),
          pixel(expected.rgb(frame), 12, 1),
        ];
        for (const c of [0, 1, 2]) expect(Math.abs(found[c] - wanted[c])).toBeLessThan(22);
      }
    },
  );
});
