import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readMarks } from '../../src-main/media/marks-files';
import { openClip } from '../../src-main/media/open-clip';
import { disc, ffmpeg, imageOf, newFolder, open, writeFrames } from './support';
import { wrapFfmpeg } from './videos';

describe('a sound file of a kind that is not read is named, with the remedy', () => {
  const HEIC = Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic');
  test.each([
    ['a.jpg', HEIC, /HEIC.*Convert it to JPEG/],
    ['a.NEF', 'MM\0*\0\0\0\x08', /camera raw.*Develop/],
    ['a.png', '8BPS\0\x01', /Photoshop/],
    ['a', `${' '.repeat(128)}DICM`, /DICOM.*OME-TIFF/],
    ['a.czi', 'ZISRAWFILE', /CZI/],
    ['a.tga', '\0\0\x02', /Targa/],
    ['a.zip', 'PK\x03\x04', /archive.*Unpack/],
  ])('%s', async (name, content, said) => {
    const path = join(newFolder(), name);
    writeFileSync(path, content);
    const { message } = await openClip(path).catch((error) => error);
    expect([message, message.includes('damaged')]).toEqual([expect.stringMatching(said), false]);
  });

  test("a TIFF's compression, a video's container and its codec", async () => {
    const folder = await writeFrames(['0.tif'], (image) => image.tiff({ compression: 'none' }));
    const [tiff, flash, avi] = ['0.tif', 'a.swf', 'a.avi'].map((name) => join(folder, name));
    for (const path of [flash, avi]) ffmpeg('-i', tiff, path);
    const patch = (path, from, to) =>
      writeFileSync(path, readFileSync(path, 'latin1').replaceAll(from, to), 'latin1');
    patch(tiff, '\x03\x01\x03\0\x01\0\0\0\x01\0', '\x03\x01\x03\0\x01\0\0\0\x50\xc3');
    patch(avi, 'FMP4', 'ZZZZ');
    await expect(openClip(tiff)).rejects.toThrow(
      /0.tif: it is a TIFF with Zstandard, which is not read. Save/,
    );
    await expect(openClip(flash)).rejects.toThrow(/calls swf, which is not read.*MP4/);
    await expect(openClip(avi)).rejects.toThrow(/no decoder for ZZZZ/);
  });

  test('among frames, unless it is the twin of one', async () => {
    const folder = await writeFrames(['IMG_1.JPG', 'IMG_2.JPG', 'IMG_5.JPG']);
    for (const name of ['IMG_3.HEIC', 'IMG_4.HEIC', 'IMG_1.CR2', 'IMG_2.exr'])
      writeFileSync(join(folder, name), HEIC);
    const { warnings, timePoints } = await open(folder);
    expect(timePoints).toEqual([0, 1, 4]);
    expect(warnings).toEqual([
      expect.stringMatching(/IMG_3.HEIC and 1 more are passed over. Each is HEIC.*Convert/),
      expect.stringMatching(/gap/),
    ]);
  });

  test("a renderer's passes beside the frames are no frames", async () => {
    const folder = await writeFrames(['rgb1.png', 'rgb2.png']);
    for (const name of ['depth1.exr', 'depth2.exr', 'normal1.exr']) writeFileSync(join(folder, name), '');
    expect(await open(folder)).toMatchObject({
      stems: ['rgb1', 'rgb2'],
      warnings: [expect.stringMatching(/depth1.exr and 2 more.*select them/)],
    });
  });

  test.skipIf(process.platform === 'win32')('where ffmpeg lacks the decoder', async () => {
    wrapFfmpeg('case "$*" in *-decoders*) exit;; esac');
    await expect(openClip(join(import.meta.dirname, 'fixtures/bright.exr'))).rejects.toThrow(
      /no decoder for OpenEXR/,
    );
  });
});

test.each(['libvpx', 'libvpx-vp9'])('the alpha of a WebM from %s is its matte', async (codec) => {
  const folder = newFolder();
  await imageOf(disc(0).flatMap((inside, i) => [i % 200, 20, 20, 255 * inside])).toFile(
    join(folder, '0.png'),
  );
  ffmpeg(
    '-i',
    join(folder, '0.png'),
    '-c:v',
    codec,
    '-auto-alt-ref',
    '0',
    '-pix_fmt',
    'yuva420p',
    join(folder, 'a.webm'),
  );
  const marks = await readMarks(await open(join(folder, '0.png')), { masks: join(folder, 'a.webm') });
  expect([...marks.get(0).mask]).toEqual(disc(0));
});
