import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { encode } from 'fast-png';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { VOC_PALETTE } from '../../src-main/palette';
import { readMarks } from '../../src-main/media/marks-files';
import { disc, HEIGHT, imageOf, meanError, newFolder, open, plane, WIDTH, writeFrames } from './support';

const CLIP = {
  path: '/footage/meadow',
  width: WIDTH,
  height: HEIGHT,
  stems: ['a01', 'a02', 'a03'],
  files: [],
};
const [FIRST, SECOND] = [disc(0), disc(3)];
const painted = (ground, first, second = ground) =>
  FIRST.flatMap((on, i) => (on ? first : SECOND[i] ? second : ground));
const indexed = (data, palette) =>
  encode({ width: WIDTH, height: HEIGHT, channels: 1, data: Uint8Array.from(data), palette });
const [BLACK, WHITE, RED, GREEN, CLEAR] = [
  [0, 0, 0],
  [255, 255, 255],
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 0, 0],
];

async function read(image, kind = 'masks') {
  const path = join(newFolder(), 'key.png');
  writeFileSync(path, image instanceof Uint8Array ? image : await image.toBuffer());
  const { mask, strokes } = (await readMarks(CLIP, { [kind]: path })).get(0);
  return [...(mask ?? strokes)];
}

describe('one object, however it is saved, is object 1', () => {
  test.each([
    ['0 and 255', () => imageOf(painted(0, 255)).png()],
    ['0 and 1', () => imageOf(painted(0, 1)).png()],
    ['0 and 128', () => imageOf(painted(0, 128)).png()],
    ['16 bits', () => imageOf(painted(0, 65535), Uint16Array).png()],
    ['RGB', () => imageOf(painted(BLACK, WHITE)).png()],
    ['opaque RGBA', () => imageOf(painted(BLACK, WHITE)).ensureAlpha().png()],
    ['a soft edge', () => imageOf(painted(0, 255)).blur(1.2).png()],
    ['JPEG', () => imageOf(painted(BLACK, WHITE)).jpeg({ quality: 50 })],
    ['red JPEG', () => imageOf(painted(BLACK, RED)).jpeg()],
    ['soft red on white', () => imageOf(painted(WHITE, RED)).blur(1).png()],
    ['black on a clear layer', () => imageOf(painted(CLEAR, [0, 0, 0, 255])).png()],
    ['faint paint on a clear layer', () => imageOf(painted(CLEAR, [0, 0, 255, 70])).png()],
    [
      'a cut-out',
      () => imageOf(FIRST.flatMap((on, i) => [(i * 7) % 256, (i * 31) % 256, i % 256, 255 * on])).png(),
    ],
    ['a 1-bit palette', () => imageOf(painted(BLACK, WHITE)).png({ palette: true, colours: 2 })],
    ['a palette with white first', () => indexed(painted(1, 0), [WHITE, BLACK])],
    ['a palette with red first', () => indexed(painted(1, 0), [RED, BLACK])],
    [
      'a grey palette',
      () =>
        indexed(
          painted(0, 255),
          VOC_PALETTE.map((_, i) => [i, i, i]),
        ),
    ],
    ['GIF', () => imageOf(painted(BLACK, WHITE)).gif()],
    ['TIFF', () => imageOf(painted(0, 255)).tiff({ compression: 'lzw' })],
  ])('%s', async (_, make) => {
    expect(meanError(await read(make()), FIRST)).toBeLessThan(0.006);
  });
});

describe('several objects', () => {
  test('indices are ids, exactly', async () => {
    const values = fc.uint8Array({ minLength: 1, maxLength: 300, max: 254, size: 'max' });
    const property = fc.asyncProperty(values, async (ids) => {
      const data = plane((x, y) => ids[(x + WIDTH * y) % ids.length]);
      expect(await read(indexed(data, VOC_PALETTE))).toEqual(data);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test.each([
    ['grey ids', () => imageOf(painted(0, 2, 7)).png(), 2, 7],
    ["VOC's colours", () => imageOf(painted(BLACK, VOC_PALETTE[2], VOC_PALETTE[5])).png(), 2, 5],
    ["VOC's void", () => indexed(painted(0, 3, 255), VOC_PALETTE), 3, 0],
    ['shades', () => imageOf(painted(0, 128, 255)).png(), 1, 2],
    [
      'soft colours',
      () =>
        imageOf(painted(BLACK, GREEN, RED))
          .blur(0.8)
          .png(),
      1,
      2,
    ],
  ])('%s', async (_, make, first, second) => {
    expect(meanError(await read(make()), painted(0, first, second))).toBeLessThan(0.006);
  });

  test.each([
    ['indexed', () => indexed(painted(0, 1, 255), VOC_PALETTE)],
    ['grey', () => imageOf(painted(0, 1, 255)).png()],
    ['red and white on black', () => imageOf(painted(BLACK, RED, WHITE)).png()],
    ['red and black on a clear layer', () => imageOf(painted(CLEAR, [255, 0, 0, 255], [0, 0, 0, 255])).png()],
  ])('strokes: %s', async (_, make) => {
    expect(await read(make(), 'marks')).toEqual(painted(0, 1, 255));
  });

  test('a colour is the same object in every file', async () => {
    const folder = newFolder();
    await imageOf(painted(BLACK, RED)).toFile(join(folder, 'a01.png'));
    await imageOf(painted(BLACK, GREEN, RED)).toFile(join(folder, 'a02.png'));
    expect([...(await readMarks(CLIP, { masks: folder })).get(1).mask]).toEqual(painted(0, 2, 1));
  });

  test('more labels than a byte holds keep their values', async () => {
    const cells = plane((x, y) => 1000 + (x >> 1) + WIDTH * (y >> 1));
    expect(await read(imageOf(cells, Uint16Array).png())).toEqual(cells);
  });

  test('a photograph and another size are refused', async () => {
    await expect(read(imageOf(plane((x, y) => [4 * x, 6 * y, x + y]).flat()).png())).rejects.toThrow(
      /key.png: .*photograph/,
    );
    await expect(read(imageOf(painted(0, 255)).resize(28).png())).rejects.toThrow(
      /key.png: its size is 28 x 20/,
    );
  });
});

describe('which frame a file is for', () => {
  const framesOf = async (clip, options) => [...(await readMarks(clip, options)).keys()];
  const masks = (...names) => writeFrames(names, () => imageOf(painted(0, 255)));

  test.each([
    ['A02.PNG', 1],
    ['a03_mask.png', 2],
    ['a02.jpg.png', 1],
    ['key3.png', 0],
  ])('%s alone', async (name, frame) => {
    expect(await framesOf(CLIP, { masks: join(await masks(name), name) })).toEqual([frame]);
  });

  test('a folder goes by name or number, and must have nothing astray', async () => {
    expect(await framesOf(CLIP, { masks: await masks('a01.png', '3.png') })).toEqual([0, 2]);
    await expect(framesOf(CLIP, { masks: await masks('a01.png', 'a09.png') })).rejects.toThrow(
      /a09.png: no frame/,
    );
    await expect(framesOf(CLIP, { masks: await masks('a01.png', '1.png') })).rejects.toThrow(/same frame/);
    await expect(framesOf(CLIP, { masks: newFolder('none') })).rejects.toThrow(/none: there are no images/);
  });

  test('a mask outside the range is not moved into it', async () => {
    const clip = await open(await writeFrames(['0.png', '1.png', '2.png']), { range: { first: 1 } });
    const folder = await masks('0.png', '2.png');
    expect(await framesOf(clip, { masks: folder })).toEqual([1]);
    await expect(framesOf(clip, { masks: join(folder, '0.png') })).rejects.toThrow(
      /0.png: .*outside the range/,
    );
  });

  test("a stack's empty pages are not key frames", async () => {
    const path = join(newFolder(), 'labels.tif');
    const raw = { width: WIDTH, height: 3 * HEIGHT, channels: 1, pageHeight: HEIGHT };
    const pages = Uint8Array.from([0, 4, 0].flatMap((id) => painted(0, id)));
    await sharp(pages, { raw }).toColourspace('b-w').tiff({ compression: 'deflate' }).toFile(path);
    expect(await readMarks(CLIP, { masks: path })).toEqual(
      new Map([[1, { mask: Uint8Array.from(painted(0, 4)) }]]),
    );
  });
});
