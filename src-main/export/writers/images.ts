// The formats that are a PNG for each frame.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { encodePng, type PngImage } from '../encoders/png';
import { binaryMask, cutout, indexedMask, plane } from '../pictures';
import { settle } from '../settle';
import type { ExportFrame, OpenWriter } from '../writer';

type Picture = PngImage | Promise<PngImage>;

/** `STEM.png` for each frame. */
function perFrame(picture: (frame: ExportFrame) => Picture): OpenWriter {
  return async ({ path }) => {
    await mkdir(path, { recursive: true });
    return {
      async write(frame) {
        // Two stems that a file system takes for one must fail, not leave a frame out.
        await writeFile(join(path, `${frame.stem}.png`), await encodePng(await picture(frame)), {
          flag: 'wx',
        });
      },
    };
  };
}

/** `ID/STEM.png` for each object and frame. */
function perObject(picture: (frame: ExportFrame, object: number) => Picture): OpenWriter {
  return async (job) => {
    await mkdir(job.path);
    const writers = await settle(
      job.objects.map(({ id }, object) =>
        perFrame((frame) => picture(frame, object))({ ...job, path: join(job.path, String(id)) }),
      ),
    );
    return {
      // One object at a time, since each takes a full-size buffer.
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
export const openCutouts = perObject(async ({ maps, pixels }, object) =>
  cutout(maps, object, await pixels()),
);
