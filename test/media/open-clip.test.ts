import { mkdirSync, readFileSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src-main/input-error';
import { LIMITS } from '../../src-main/limits';
import { inFrameOrder } from '../../src-main/media/natural-order';
import { openClip } from '../../src-main/media/open-clip';
import { indicesIn } from '../../src-main/media/source';
import {
  disc,
  ffmpeg,
  HEIGHT,
  imageOf,
  meanError,
  newFolder,
  open,
  pixelsOf,
  WIDTH,
  writeFrames,
} from './support';

async function expectClean(clip, tolerance, frames = [0, 1]) {
  expect([clip.width, clip.height, clip.stems.length]).toEqual([WIDTH, HEIGHT, frames.length]);
  for (const [index, frame] of frames.entries()) {
    const { data } = await clip.read(index);
    const bytes = data instanceof Uint16Array ? Array.from(data, (value) => value / 257) : data;
    expect(meanError(bytes, pixelsOf(frame))).toBeLessThanOrEqual(tolerance);
  }
}

describe('each way of saving a frame gives the same pixels', () => {
  const sideways = (image) => image.rotate(270).withMetadata({ orientation: 6 });
  test.each([
    ['PNG', 'png', 0, (image) => image],
    ['palette', 'png', 0, (image) => image.png({ palette: true })],
    ['interlaced, with alpha', 'png', 0, (image) => image.ensureAlpha().png({ progressive: true })],
    ['an unused alpha of zeros', 'png', 0, (image) => image.ensureAlpha(0)],
    ['16 bits', 'png', 1, (image) => image.toColourspace('rgb16')],
    ['a wide-gamut profile', 'png', 1, (image) => image.withIccProfile('p3')],
    ['PNG named as JPEG', 'jpg', 0, (image) => image.png()],
    ['capital extension', 'JPG', 4, (image) => image.jpeg({ quality: 95 })],
    ['EXIF rotation', 'jpg', 4, (image) => sideways(image).jpeg({ quality: 95 })],
    ['EXIF mirroring', 'png', 0, (image) => image.flop().withMetadata({ orientation: 2 })],
    ['CMYK with a profile', 'jpg', 12, (image) => image.toColourspace('cmyk').withIccProfile('cmyk')],
    ['WebP', 'webp', 0, (image) => image.webp({ lossless: true })],
    ['AVIF', 'avif', 2, (image) => image.avif({ quality: 90, effort: 0 })],
    ['GIF', 'gif', 0, (image) => image],
    ['TIFF with JPEG inside', 'tif', 5, (image) => image.tiff({ quality: 95 })],
    ['tiled, rotated TIFF', 'tiff', 0, (image) => sideways(image).tiff({ compression: 'lzw', tile: true })],
  ])('%s', async (_, extension, tolerance, save) => {
    await expectClean(await open(await writeFrames([`0.${extension}`, `1.${extension}`], save)), tolerance);
  });

  test.each([
    ['bgr24', 0],
    ['bgra', 0],
    ['rgb565le', 4],
  ])('BMP as %s', async (format, tolerance) => {
    const [source, folder] = [await writeFrames(['0.png', '1.png']), newFolder()];
    ffmpeg('-i', join(source, '%d.png'), '-pix_fmt', format, join(folder, '%d.bmp'));
    await expectClean(await open(folder), tolerance);
  });

  test.each(['gif', 'webp', 'apng'])('animated %s', async (extension) => {
    const source = await writeFrames(['0.png', '1.png', '2.png']);
    const path = join(newFolder(), `a.${extension}`);
    const pages = [0, 1, 2].map((frame) => join(source, `${frame}.png`));
    if (extension === 'apng') ffmpeg('-i', join(source, '%d.png'), path);
    else
      await sharp(pages, { join: { animated: true } })
        .toFormat(extension, { lossless: true, delay: [10, 900, 30] })
        .toFile(path);
    const clip = await open(path, { range: { first: 1 } });
    expect(clip.stems).toEqual(['00001', '00002']);
    await expectClean(clip, 0, [1, 2]);
    truncateSync(path, readFileSync(path).length - 40);
    await expect(openClip(path)).rejects.toThrow(path);
  });

  test('run-length BMP, which is stored bottom up', async () => {
    const header = Buffer.alloc(54);
    header.write('BM');
    for (const [at, value] of [
      [10, 66],
      [14, 40],
      [18, 4],
      [22, 2],
      [26, 0x80001],
      [30, 1],
    ])
      header.writeUInt32LE(value, at);
    const palette = [0, 0, 0, 0, 9, 9, 9, 0, 200, 200, 200, 0];
    const runs = [4, 1, 0, 0, 0, 3, 2, 0, 1, 0, 1, 2, 0, 1];
    const path = join(newFolder(), 'a.bmp');
    writeFileSync(path, Buffer.concat([header, Buffer.from([...palette, ...runs])]));
    expect([...(await (await open(path)).read(0)).data]).toEqual([200, 0, 9, 200, 9, 9, 9, 9]);
  });

  test('transparency shows grey, whatever lies under it', async () => {
    const path = join(newFolder(), 'a.png');
    await imageOf(disc(0).flatMap((inside, i) => (inside ? [0, 0, 0, 255] : [i % 256, 0, 9, 0]))).toFile(
      path,
    );
    const { data } = await (await open(path)).read(0);
    expect([...data]).toEqual(disc(0).flatMap((inside) => Array(3).fill(inside ? 0 : 128)));
  });

  test('a grey frame among colour ones gets three channels', async () => {
    const clip = await open(
      await writeFrames(['0.png', '1.png'], (image, t) => (t ? image : image.toColourspace('b-w'))),
    );
    const { channels, data } = await clip.read(0);
    expect([channels, data.length, data[1]]).toEqual([3, 3 * WIDTH * HEIGHT, data[0]]);
  });
});

describe('order', () => {
  test('any first number, padding, case and script', () => {
    const counting = fc.tuple(
      fc.nat(1e15),
      fc.nat(6),
      fc.constantFrom('', 'Shot-', 'plate.', 'v1.', '和平 ', 'take2_'),
    );
    fc.assert(
      fc.property(counting, ([first, padding, prefix]) => {
        const names = Array.from({ length: 12 }, (_, i) => {
          const name = `${prefix}${String(first + i).padStart(padding, '0')}.png`;
          return i % 3 ? name : name.toUpperCase();
        });
        expect(inFrameOrder([...names].reverse())).toEqual(names);
      }),
      { seed: 1 },
    );
  });

  test.each([
    [['t0.png', 't0.05.png', 't0.1.png', 't0.25.png', 't1.0.png']],
    [['a.png', 'a (2).png', 'a (10).png']],
  ])('%j', (names) => {
    expect(inFrameOrder([...names].reverse())).toEqual(names);
  });

  test('strays are skipped, and a range or a selection keeps names', async () => {
    const folder = await writeFrames(
      ['f9.png', 'f10.jpg', 'f11.png'],
      undefined,
      newFolder('和平 (1) 100% [x]'),
    );
    for (const name of ['.DS_Store', '._f9.png', 'Thumbs.db', 'Folder.jpg', 'notes.txt'])
      writeFileSync(join(folder, name), '\0');
    mkdirSync(join(folder, 'old.png'));
    expect((await open(folder)).stems).toEqual(['f9', 'f10', 'f11']);
    expect((await open(folder, { range: { first: 1, last: 7 } })).stems).toEqual(['f10', 'f11']);
    await expectClean(await open([join(folder, 'f11.png'), join(folder, 'f9.png')]), 0, [0, 2]);
  });
});

describe('refusals name the file and the cause', () => {
  const sized = (width, height) => (path) =>
    sharp({ create: { width, height, channels: 3, background: 'red' } }).toFile(path);
  test.each([
    ['0.png', /size is 9 x 7.*56 x 40/, sized(9, 7)],
    ['1.png', /empty/, (path) => writeFileSync(path, '')],
    ['1.png', /not an image/, (path) => writeFileSync(path, '<html>')],
    ['1.png', /limit/, sized(LIMITS.frameSide + 1, 1)],
    ['1.jpg', /same name as 1\./, sized(WIDTH, HEIGHT)],
    ['3.png', /no such file/, (path) => symlinkSync('gone', path)],
    [
      '3.tif',
      /holds 3 frames/,
      (path) => writeFileSync(path, readFileSync('test/media/fixtures/signed.tif')),
    ],
  ])('%s: %s', async (name, cause, spoil) => {
    const folder = await writeFrames(['0.png', '1.png', '2.png']);
    await spoil(join(folder, name));
    const error = await openClip(folder).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(name);
    expect(error.message).toMatch(cause);
  });

  test.each(['png', 'jpg', 'webp', 'tif', 'avif'])('a cut-off %s', async (extension) => {
    const path = join(await writeFrames([`a.${extension}`]), `a.${extension}`);
    truncateSync(path, readFileSync(path).length - 30);
    await expect(openClip(path).then((clip) => clip.read(0))).rejects.toThrow(`${path}: the file is damaged`);
  });

  test('a header that claims a huge picture', async () => {
    const path = join(newFolder(), 'a.bmp');
    const header = Buffer.alloc(54);
    header.write('BM');
    for (const [at, value] of [
      [14, 40],
      [18, 16_000],
      [22, 16_000],
      [28, 24],
    ])
      header.writeUInt32LE(value, at);
    writeFileSync(path, header);
    await expect(openClip(path)).rejects.toThrow(/a.bmp: 16000 x 16000 pixels is past the limit/);
  });

  test('too many frames, unless a range is given', () => {
    expect(() => indicesIn('clip', 2 ** 40, undefined)).toThrow(/clip: .*limit of 200,000 frames/);
    expect(indicesIn('clip', 2 ** 40, { first: 5, last: 6 })).toEqual([5, 6]);
  });

  test('no frames, a range past the end, a frame that goes, and a cancel', async () => {
    await expect(openClip(newFolder('nothing'))).rejects.toThrow(/nothing: there are no frames/);
    const folder = await writeFrames(['0.png', '1.png']);
    await expect(openClip(join(folder, '..'))).rejects.toThrow(/Open one of its folders, such as clip/);
    await expect(openClip(folder, { range: { first: 2 } })).rejects.toThrow(/last frame is 1/);
    await expect(openClip(folder, { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow('stop');
    const clip = await open(folder);
    rmSync(join(folder, '1.png'));
    await expect(clip.read(1)).rejects.toThrow(/1.png: there is no such file/);
  });
});
