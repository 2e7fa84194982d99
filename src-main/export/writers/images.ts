// The formats that are an image for each frame.
import { writeFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Clip, ColourSpace } from '../../media/clip';
import { codePointsOf, shownTags, WIDE_PRIMARIES } from '../../media/colour/tags';
import { encodeExr } from '../encoders/exr';
import { encodePng, type PngImage } from '../encoders/png';
import { binaryMask, cutout, indexedMask, matteAlpha, plane, softCutout } from '../pictures';
import { settle } from '../settle';
import { isListed, type ExportFrame, type OpenWriter } from '../writer';

/** A file of fewer bytes is written sooner than another thread can open, fill and close it. */
const SMALL_FILE = 2 ** 17;

type Drawn = PngImage | Promise<PngImage>;
type Encode<Rest extends unknown[]> = (frame: ExportFrame, clip: Clip, ...rest: Rest) => Promise<Buffer>;

/** A file named STEM for each frame. */
function filePerFrame(extension: string, encode: Encode<[]>): OpenWriter {
  return async ({ path, clip }) => {
    await mkdir(path, { recursive: true });
    return {
      async write(frame) {
        const [file, bytes] = [join(path, `${frame.stem}.${extension}`), await encode(frame, clip)];
        // Two stems that a file system takes for one must fail, not leave a frame out.
        await (bytes.length < SMALL_FILE ? writeFileSync : writeFile)(file, bytes, { flag: 'wx' });
      },
    };
  };
}

/** Those in a folder named ID for each object. */
function filePerObject(extension: string, encode: Encode<[object: number]>): OpenWriter {
  return async (setup) => {
    await mkdir(setup.path);
    const writers = await settle(
      setup.objects.map(({ id }, object) =>
        filePerFrame(extension, (frame, clip) => encode(frame, clip, object))({
          ...setup,
          path: join(setup.path, String(id)),
        }),
      ),
    );
    return {
      // One object at a time, since each may take a full-size buffer.
      async write(frame) {
        for (const [object, { id }] of setup.objects.entries())
          if (isListed(setup, id, frame.index)) await writers[object].write?.(frame);
      },
    };
  };
}

const perFrame = (draw: (frame: ExportFrame, clip: Clip) => Drawn): OpenWriter =>
  filePerFrame('png', async (frame, clip) => encodePng(await draw(frame, clip)));
const perObject = (draw: (frame: ExportFrame, object: number, clip: Clip) => Drawn): OpenWriter =>
  filePerObject('png', async (frame, clip, object) => encodePng(await draw(frame, object, clip)));

/** Ordinary video is near enough to sRGB to go without a tag. */
function colourOf(tags: Clip['colourTags'], space?: ColourSpace): PngImage['colour'] {
  if (space && 'profile' in space) return space;
  const codes = codePointsOf(tags);
  return space || WIDE_PRIMARIES[codes.primaries] ? codes : undefined;
}

export const openMasks = perFrame(({ maps }) => indexedMask(maps));
export const openFrames = perFrame(async ({ pixels }, { colourTags }) => ({
  ...(await pixels()),
  colour: colourOf(shownTags(colourTags)),
}));
export const openProbability = perObject(({ maps }, object) => plane(maps, object, 'probability'));
export const openInterval = perObject(({ maps }, object) => plane(maps, object, 'interval'));
export const openBinary = perObject(({ maps }, object) => binaryMask(maps, object));
export const openCutouts = perObject(async ({ maps, picture }, object, { colourTags }) => ({
  ...cutout(maps, object, await picture()),
  colour: colourOf(colourTags, (await picture()).colourSpace),
}));
export const openAlpha = perObject(async ({ maps, mattes }, object) =>
  matteAlpha(maps, (await mattes())[object]),
);
export const openSoftCutouts = perObject(async ({ maps, mattes, picture }, object, { colourTags }) => ({
  ...softCutout(maps, (await mattes())[object]),
  colour: colourOf(colourTags, (await picture()).colourSpace),
}));
export const openExr = filePerObject('exr', async ({ mattes }, clip, object) =>
  encodeExr(clip, (await mattes())[object]),
);
