import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { deflateAmongZeros } from '../../src-main/export/encoders/deflate';
import { encodePng } from '../../src-main/export/encoders/png';
import { outline } from '../../src-main/export/encoders/polygon';
import { encodeRle } from '../../src-main/export/encoders/rle';
import { encodeTiffPage } from '../../src-main/export/encoders/tiff';
import { decodeRle, fillPolygon, grid, SEED } from './support';

const side = fc.integer({ min: 1, max: 14 });
const list = (length, max) => fc.array(fc.integer({ min: 0, max }), { minLength: length, maxLength: length });
const margins = fc.tuple(fc.nat(3), fc.nat(3), fc.nat(3), fc.nat(3));

/** Random samples in a box, and the whole image that is 0 around it. */
function boxed(max, channels = 1) {
  return fc.tuple(side, side, margins).chain(([boxWidth, boxHeight, [left, top, right, bottom]]) =>
    list(boxWidth * boxHeight * channels, max).map((samples) => {
      const [width, height] = [left + boxWidth + right, top + boxHeight + bottom];
      const pixel = (x, y) => {
        const inside = x >= left && x < left + boxWidth && y >= top && y < top + boxHeight;
        const at = ((y - top) * boxWidth + x - left) * channels;
        return inside ? samples.slice(at, at + channels) : Array(channels).fill(0);
      };
      const box = { x: left, y: top, width: boxWidth, height: boxHeight };
      return { width, height, box, samples, whole: grid(pixel, width, height).flat() };
    }),
  );
}

describe('PNG', () => {
  test.each([
    [1, Uint8Array],
    [1, Uint16Array],
    [3, Uint8Array],
    [4, Uint16Array],
  ])('of %i channels reads back, with 0 around its box', (channels, Samples) =>
    fc.assert(
      fc.asyncProperty(boxed(256 ** Samples.BYTES_PER_ELEMENT - 1, channels), async (image) => {
        const png = await encodePng({ ...image, channels, data: Samples.from(image.samples) });
        const read = decode(png, { checkCrc: true });
        expect([read.width, read.height, read.channels]).toEqual([image.width, image.height, channels]);
        expect(read.data).toEqual(Samples.from(image.whole));
      }),
      { ...SEED, numRuns: 40 },
    ),
  );
});

describe("COCO's runs", () => {
  // The strings are what the COCO API's own C encoder gives for these masks.
  test.each([
    ['nothing', 4, 3, () => false, '<'],
    ['everything', 4, 3, () => true, '0<'],
    ['a run over two columns', 4, 3, (x, y) => (x === 1 && y > 0) || (x === 2 && y === 0), '435'],
    [
      'a disc',
      64,
      48,
      (x, y) => (x - 30) ** 2 + (y - 20) ** 2 < 100,
      'PP19V12M4N0O2N2O0000000000000001N2N102L3NaS1',
    ],
    ['long runs', 854, 480, (x, y) => x >= 700 && x < 703 && y >= 100 * (x - 700), 'PTX:P?T3lLT3lLhbV2'],
  ])('match the reference for %s', (_, width, height, inside, counts) => {
    const ids = Uint8Array.from(grid((x, y) => (inside(x, y) ? 9 : 3), width, height));
    const rle = encodeRle({ width, height, ids }, { id: 9, bounds: { x: 0, y: 0, width, height } });
    expect(rle).toEqual({ size: [height, width], counts });
  });

  test('give back any mask', () =>
    fc.assert(
      fc.property(boxed(1), ({ width, height, box, whole }) => {
        const rle = encodeRle({ width, height, ids: Uint8Array.from(whole) }, { id: 1, bounds: box });
        expect(decodeRle(rle)).toEqual(whole);
      }),
      SEED,
    ));
});

describe('an outline', () => {
  test('holds exactly the pixels of any mask, with its holes and pieces, and stays in the frame', () =>
    fc.assert(
      fc.property(boxed(1), ({ width, height, box, samples, whole }) => {
        const points = outline(samples, box);
        expect(fillPolygon(points, width, height)).toEqual(whole);
        expect(points.every(([x, y]) => x >= 0 && x <= width && y >= 0 && y <= height)).toBe(true);
      }),
      SEED,
    ));

  test('has no points along a straight side', () => {
    expect(outline(Array(600).fill(1), { x: 0, y: 0, width: 30, height: 20 })).toHaveLength(8);
  });
});

test('a TIFF stack that would pass 4 GiB is refused', async () => {
  const stack = { width: 2, height: 2, pages: 9, description: '' };
  await expect(encodeTiffPage(stack, 5, 2 ** 32 - 64, new Uint8Array(4))).rejects.toThrow(/4 GiB/);
});

test('zeros that are left out of a zlib stream come back, with a true checksum', async () => {
  const zeros = fc.oneof(fc.nat(9), fc.nat(2_500_000));
  const property = fc.asyncProperty(
    zeros,
    fc.uint8Array({ maxLength: 10_000, size: 'max' }),
    zeros,
    fc.tuple(fc.nat(20_000), fc.nat(20_000)),
    async (before, core, after, [lead, trail]) => {
      const bytes = Buffer.concat([Buffer.alloc(lead), core, Buffer.alloc(trail)]);
      const whole = Buffer.concat([Buffer.alloc(before), bytes, Buffer.alloc(after)]);
      expect(inflateSync(await deflateAmongZeros(before, Buffer.from(bytes), after)).equals(whole)).toBe(
        true,
      );
    },
  );
  await fc.assert(property, { ...SEED, numRuns: 25 });
});

test('a small box anywhere in a large PNG has the pixels of the whole image', async () => {
  const [width, height] = [301, 200];
  const property = fc.asyncProperty(fc.nat(width - 9), fc.nat(height - 9), fc.nat(9), async (x, y, side) => {
    const data = Uint16Array.from({ length: side * side }, (_, i) => 65535 - 701 * i);
    const whole = new Uint16Array(width * height);
    data.forEach((value, i) => (whole[(y + Math.floor(i / side)) * width + x + (i % side)] = value));
    const png = await encodePng({ width, height, data, box: { x, y, width: side, height: side } });
    expect(decode(png).data.every((value, i) => value === whole[i])).toBe(true);
  });
  await fc.assert(property, { ...SEED, numRuns: 25 });
});
