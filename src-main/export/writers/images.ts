// The formats that are a PNG for each frame.
import { writeFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { encodePng, type PngImage } from '../encoders/png';
import { binaryMask, cutout, indexedMask, matteAlpha, plane, softCutout } from '../pictures';
import { settle } from '../settle';
import type { ExportFrame, OpenWriter } from '../writer';

/** A file of fewer bytes is written sooner than another thread can open, fill and close it. */
const SMALL_FILE = 2 ** 17;

type Drawn = PngImage | Promise<PngImage>;

/** `STEM.png` for each frame. */
function perFrame(draw: (frame: ExportFrame) => Drawn): OpenWriter {
  return async ({ path }) => {
    await mkdir(path, { recursive: true });
    return {
      async write(frame) {
        const [file, bytes] = [join(path, `${frame.stem}.png`), await encodePng(await draw(frame))];
        // Two stems that a file system takes for one must fail, not leave a frame out.
        await (bytes.length < SMALL_FILE ? writeFileSync : writeFile)(file, bytes, { flag: 'wx' });
      },
    };
  };
}

/** `ID/STEM.png` for each object and frame. */
function perObject(draw: (frame: ExportFrame, object: number) => Drawn): OpenWriter {
  return async (setup) => {
    await mkdir(setup.path);
    const writers = await settle(
      setup.objects.map(({ id }, object) =>
        perFrame((frame) => draw(frame, object))({ ...setup, path: join(setup.path, String(id)) }),
      ),
    );
    return {
      // One object at a time, since each may take a full-size buffer.
      async write(frame) {
        for (const writer of writers) await writer.write?.(frame);
      },
    };
  };
}

export const openMasks = perFrame(({ maps }) => indexedMask(maps));
export const openFrames = perFrame((frame) => frame.pixels());
export const openProbability = perObject(({ maps }, object) => plane(maps, object, 'probability'));
export const openInterval = perObject(({ maps }, object) => plane(maps, object, 'interval'));
export const openBinary = perObject(({ maps }, object) => binaryMask(maps, object));
export const openCutouts = perObject(async ({ maps, picture }, object) =>
  cutout(maps, object, await picture()),
);
export const openAlpha = perObject(async ({ maps, mattes }, object) =>
  matteAlpha(maps, (await mattes())[object]),
);
export const openSoftCutouts = perObject(async ({ maps, mattes }, object) =>
  softCutout(maps, (await mattes())[object]),
);
