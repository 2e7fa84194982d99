import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src-main/input-error';
import { openImageFile } from '../../src-main/media/stills/image-file';
import { imageJSeries } from '../../src-main/media/tiff/descriptions';
import { layoutOf } from '../../src-main/media/tiff/layout';
import { decodeSamples } from '../../src-main/media/tiff/samples';
import { fixture, newFolder, open } from './support';

/** As in fixtures/make-tiffs.py. */
const valuesOf = (t) =>
  Array.from({ length: 19 * 21 }, (_, i) => 3 * (i % 21) + 7 * Math.floor(i / 21) + 20 * t);

test.each([
  ['big-endian-deflate'],
  ['bigtiff-tiled'],
  ['white-is-zero'],
  ['sideways'],
  ['imagej-one-header'],
  ['imagej-slices'],
  ['with-thumbnail'],
  ['signed', (value) => value - 100],
  ['half-float', (value) => value / 4],
  ['float-lzw-predictor', (value) => value / 4],
  ['planar-rgb', (value) => [value, value + 1, value + 2]],
  ['ome-channels', (value) => [value, value + 3000]],
  ['planar-tiled', (value) => [value, value + 1, value + 2].map((sample) => sample % 256)],
])('%s gives its exact samples', async (name, stored = (value) => value) => {
  const picture = await openImageFile(fixture(name));
  expect([picture.frames, picture.width, picture.height]).toEqual([3, 21, 19]);
  for (const t of [2, 0, 1])
    expect([...(await picture.read(t, 'frame')).data]).toEqual(valuesOf(t).flatMap(stored));
});

test("a composite's channels are scaled apart", async () => {
  const { data } = await (await open(fixture('ome-channels'))).read(1);
  expect(Math.abs(data[600] - data[601])).toBeLessThan(500);
  expect(data[600]).toBeGreaterThan(20_000);
});

test.each(['signed', 'imagej-one-header', 'bigtiff-tiled'])(
  '%s, cut anywhere, is never a shorter clip',
  async (name) => {
    const [whole, path] = [readFileSync(fixture(name)), join(newFolder(), 'cut.tif')];
    for (let length = 5; length < whole.length - 100; length += 97) {
      writeFileSync(path, whole.subarray(0, length));
      await expect(open(path), `${length} bytes`).rejects.toThrow(InputError);
    }
  },
);

test('a stack of many channels and nothing else is a stack of frames', () => {
  const framesIn = (pages) => {
    const description = Buffer.from(`ImageJ=1.11a\nimages=${pages}\nchannels=${pages}\n`);
    return layoutOf('a.tif', [imageJSeries({ description })], pages, {}).frames.length;
  };
  expect([framesIn(3), framesIn(12)]).toEqual([1, 12]);
});

test('pages that form a loop are refused', async () => {
  const [bytes, path] = [readFileSync(fixture('signed')), join(newFolder(), 'loop.tif')];
  bytes.writeUInt32LE(8, 10 + 12 * bytes.readUInt16LE(8));
  writeFileSync(path, bytes);
  await expect(openImageFile(path)).rejects.toThrow(/loop.tif.*loop/);
});

test('packed samples of any depth', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 9, max: 15 }),
      fc.array(fc.nat(2 ** 15), { minLength: 1 }),
      (bits, numbers) => {
        const row = numbers.map((number) => number % 2 ** bits);
        const digits = row.map((value) => value.toString(2).padStart(bits, '0')).join('');
        const bytes = digits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, '0'), 2));
        const coding = { bits, format: 'unsigned', predictor: 'none', perRow: row.length, perPixel: 1 };
        expect([...decodeSamples(Buffer.from([...bytes, ...bytes]), coding)]).toEqual([...row, ...row]);
      },
    ),
    { seed: 1 },
  );
});
