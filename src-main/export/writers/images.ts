// The formats that are a PNG for each frame.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { planeOf } from '../../segment/planes';
import { encodePng, type PngImage } from '../encoders/png';
import { VOC_PALETTE } from '../palette';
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

function planes(name: 'probability' | 'interval'): OpenWriter {
  return perObject(({ maps: { width, height, objects } }, object) => ({
    width,
    height,
    data: planeOf(objects[object], name),
    box: objects[object].box,
  }));
}

export const openMasks = perFrame(({ maps: { width, height, ids } }) => ({
  width,
  height,
  data: ids,
  palette: VOC_PALETTE,
}));
export const openProbability = planes('probability');
export const openInterval = planes('interval');
