import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { encode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { importMarks } from '../../src-main/media/marks-files';
import {
  disc,
  ffmpeg,
  fixture,
  HEIGHT,
  imageOf,
  meanError,
  newFolder,
  open,
  plane,
  WIDTH,
  writeFrames,
} from './support';

const stemsOf = (length, nameOf = (t) => String(t).padStart(5, '0')) =>
  Array.from({ length }, (_, t) => nameOf(t));
const CLIP = { path: '/footage/meadow', width: WIDTH, height: HEIGHT, stems: stemsOf(12), files: [] };
const png = (values, Type = Uint8Array, palette?) =>
  encode({
    width: WIDTH,
    height: HEIGHT,
    channels: values.length / (WIDTH * HEIGHT),
    depth: 8 * Type.BYTES_PER_ELEMENT,
    data: Type.from(values),
    palette,
  });
const [LEFT, RIGHT] = [disc(0), disc(3)];
const two = (first, second) => LEFT.map((on, i) => (on ? first : RIGHT[i] * second));

/** Masks for the first frames. */
async function imported(...files) {
  const folder = newFolder();
  files.forEach((file, t) => writeFileSync(join(folder, `${CLIP.stems[t]}.png`), file));
  const { planes, ...rest } = await importMarks(CLIP, { masks: folder });
  return { masks: [...planes].map(([, { mask }]) => [...mask]), ...rest };
}

describe('small cells are labels', () => {
  const cells = (width, height, gap, label = (k) => k) =>
    plane((x, y) => {
      const [column, row] = [Math.floor(x / (width + gap)), Math.floor(y / (height + gap))];
      const inside = column < 8 && row < 5 && x % (width + gap) < width && y % (height + gap) < height;
      return inside ? label(1 + column + 8 * row) : 0;
    });

  test('of any size, apart or touching', async () => {
    const side = fc.integer({ min: 1, max: 5 });
    const property = fc.asyncProperty(
      side,
      side,
      fc.nat(2),
      fc.boolean(),
      async (width, height, gap, deep) => {
        fc.pre(gap > 0 || Math.min(width, height) > 1);
        const labels = cells(width, height, gap);
        expect((await imported(png(labels, deep ? Uint16Array : Uint8Array))).masks).toEqual([labels]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('with large labels, or in colours', async () => {
    expect(
      (
        await imported(
          png(
            cells(5, 2, 2, (k) => 1000 + 7 * k),
            Uint16Array,
          ),
        )
      ).masks,
    ).toEqual([cells(5, 2, 2)]);
    const colours = cells(5, 2, 2).flatMap((k) => (k ? [100 + 3 * k, 200, (k * 37) % 256] : [0, 0, 0]));
    expect((await imported(png(colours))).masks).toEqual([cells(5, 2, 2)]);
  });

  test.each([0.7, 1.5, 3])('but an edge blurred by %d is soft, and that is said', async (sigma) => {
    const { masks, warnings } = await imported(await imageOf(two(255, 0)).blur(sigma).png().toBuffer());
    expect(meanError(masks[0], disc(0))).toBeLessThan(0.015);
    expect(warnings).toEqual([expect.stringMatching(/soft edge/)]);
  });
});

describe('a label is the same object in every mask', () => {
  test.each([
    [
      'ids',
      Uint16Array,
      [
        [5, 0],
        [5, 60],
      ],
      [
        [5, 0],
        [5, 60],
      ],
      {},
    ],
    [
      'ids in bytes',
      Uint8Array,
      [
        [0, 60],
        [5, 60],
      ],
      [
        [0, 60],
        [5, 60],
      ],
      {},
    ],
    [
      'large labels',
      Uint16Array,
      [
        [900, 1],
        [300, 255],
      ],
      [
        [4, 1],
        [3, 2],
      ],
      { 255: 2, 300: 3, 900: 4 },
    ],
    [
      'shades',
      Uint8Array,
      [
        [0, 255],
        [128, 255],
      ],
      [
        [0, 2],
        [1, 2],
      ],
      { 128: 1, 255: 2 },
    ],
    [
      'void',
      Uint8Array,
      [
        [0, 255],
        [2, 255],
      ],
      [
        [0, 0],
        [2, 0],
      ],
      {},
    ],
    [
      'white and 1',
      Uint8Array,
      [
        [255, 0],
        [1, 0],
      ],
      [
        [1, 0],
        [1, 0],
      ],
      {},
    ],
  ])('%s', async (_, Type, labels, ids, map) => {
    const { masks, idMap } = await imported(...labels.map((pair) => png(two(...pair), Type)));
    expect(masks).toEqual(ids.map((pair) => two(...pair)));
    expect(Object.fromEntries(idMap.map(({ label, id }) => [label, id]))).toEqual(map);
  });

  test('any labels map one to one', async () => {
    const label = fc.oneof(fc.nat(300), fc.nat(65_534));
    const property = fc.asyncProperty(
      fc.array(fc.tuple(label, label), { minLength: 1, maxLength: 4 }),
      async (pairs) => {
        fc.pre(pairs.some(([first, second]) => first && second && first !== second));
        const { masks } = await imported(...pairs.map((pair) => png(two(...pair), Uint16Array)));
        const links = pairs.flatMap((pair, t) =>
          pair.map((value, k) => [value, masks[t][14 * WIDTH + 14 + 24 * k]]),
        );
        const counts = [([a]) => a, ([, b]) => b, String].map(
          (keyOf) => new Set([[0, 0], ...links].map(keyOf)).size,
        );
        expect(new Set(counts).size).toBe(1);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('palettes that an optimiser made for each file', async () => {
    const [black, red, green] = [
      [0, 0, 0],
      [255, 0, 0],
      [0, 255, 0],
    ];
    const { masks } = await imported(
      png(two(0, 1), Uint8Array, [black, green]),
      png(two(1, 2), Uint8Array, [black, red, green]),
    );
    expect(masks).toEqual([two(0, 1), two(2, 1)]);
  });
});

describe('inverted masks', () => {
  const SQUARE = plane((x, y) => Number(x >= 8 && x < 18 && y >= 5 && y < 15));
  test.each([
    ['mask-imagej', 0],
    ['mask-white-is-zero', 1],
    ['mask-white-is-zero-shown-white', 0],
  ])('%s', async (name, said) => {
    const { planes, warnings } = await importMarks(CLIP, { masks: fixture(name) });
    expect([[...new Map(planes).get(0).mask], warnings.length]).toEqual([SQUARE, said]);
  });

  test("ImageJ's PNG is read by its values, and plain black on white is pointed out", async () => {
    const table = Array.from({ length: 256 }, (_, i) => Array(3).fill(255 - i));
    expect(
      (
        await imported(
          png(
            SQUARE.map((on) => 255 * on),
            Uint8Array,
            table,
          ),
        )
      ).masks,
    ).toEqual([SQUARE]);
    expect((await imported(png(SQUARE.map((on) => 255 - 255 * on)))).warnings).toEqual([
      expect.stringMatching(/invert it/),
    ]);
  });
});

describe('a mask that is given alone', () => {
  async function place(name, clip = CLIP, frame?) {
    const path = join(newFolder(), name);
    writeFileSync(path, png(two(255, 0)));
    const { planes, warnings } = await importMarks(clip, { masks: path, frame });
    return [[...new Map(planes).keys()], warnings.length];
  }

  test.each([
    ['00009_cp_masks.png', 9, 0],
    ['frame_000009.png', 9, 1],
    ['clip2_frame9_obj1.png', 9, 1],
    ['man_seg009.png', 9, 1],
    ['9.png', 9, 1],
    ['mask2.png', 0, 1],
    ['task-31-annotation-4-by-1-tag-ball-3.png', 0, 1],
  ])('%s goes to frame %d', async (name, frame, said) => expect(await place(name)).toEqual([[frame], said]));

  test.each([
    ['/data/cell_003.mp4', 'cell_003.png', 0],
    ['/data/cell_003/frames', 'cell_003_mask.png', 0],
    ['/data/t40.tif', 't40.png', 0],
    ['/data/cell_003.mp4', 'cell_003_00009.png', 9],
  ])("the number in the name of %s is no frame's: %s goes to %d", async (path, name, frame) => {
    expect((await place(name, { ...CLIP, path }))[0]).toEqual([frame]);
  });

  test("the number is that of the frames' own counter", async () => {
    const clip = { ...CLIP, stems: stemsOf(12, (t) => `well3_t${t + 1}_ch00`) };
    expect(await place('well3_t10_ch01_mask.png', clip)).toEqual([[9], 1]);
  });

  test('a frame that is not there is refused, unless the caller names one', async () => {
    await expect(place('frame_000040.png')).rejects.toThrow(/no frame has this name/);
    expect(await place('frame_000040.png', CLIP, 3)).toEqual([[3], 0]);
    const range = await open(await writeFrames(['a_00.png', 'a_01.png', 'a_02.png']), {
      range: { first: 2 },
    });
    await expect(place('frame_1.png', range)).rejects.toThrow(/outside the range/);
  });
});

test("the frames' own folder gives the masks beside them, and Label Studio's names are refused", async () => {
  const folder = await writeFrames(['0.png', '1.png', '2.png']);
  writeFileSync(join(folder, '1_cp_masks.png'), png(two(1, 2)));
  expect((await importMarks(await open(folder), { masks: folder })).frames).toEqual([1]);
  const studio = newFolder();
  writeFileSync(join(studio, 'task-31-annotation-4-by-1-tag-ball-0.png'), png(two(255, 0)));
  await expect(importMarks(CLIP, { masks: studio })).rejects.toThrow(/task-31.*Label Studio/);
});

test.each([
  ['matte.mp4', (on) => [255 * on, 255 * on, 255 * on, 255], '-pix_fmt', 'yuv420p'],
  ['deep.mov', (on) => [255 * on, 255 * on, 255 * on, 255], '-c:v', 'prores_ks'],
  ['alpha.mov', (on) => [90, 200, 30, 255 * on], '-c:v', 'qtrle'],
])('%s is a key for every frame, an empty one too', async (name, pixelOf, ...flags) => {
  const [folder, truth] = [newFolder(), [disc(0), plane(() => 0), disc(2)]];
  truth.forEach((mask, t) => writeFileSync(join(folder, `${t}.png`), png(mask.flatMap(pixelOf))));
  ffmpeg('-i', join(folder, '%d.png'), ...flags, join(folder, name));
  const { planes } = await importMarks({ ...CLIP, stems: stemsOf(3) }, { masks: join(folder, name) });
  truth.forEach((mask, t) => expect(meanError(new Map(planes).get(t).mask, mask)).toBeLessThan(0.003));
  await expect(importMarks(CLIP, { masks: join(folder, name) })).rejects.toThrow(
    /3 pages or frames.*12 frames/,
  );
});
