import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Size } from '../../geometry';
import type { Matte } from '../../matte/mattes';
import type { Frame } from '../../media/clip';
import { type Rgb, rgbOf } from '../../palette';
import type { FrameMaps } from '../../segment/result';
import { encodeVideo, type VideoKind } from '../encoders/video';
import { paintHeatmap, paintOverlay } from '../paint';
import { atFullSize, matteAlpha, softCutout } from '../pictures';
import { settle } from '../settle';
import type { OpenWriter } from '../writer';

/** Each takes an ffmpeg process. The mattes of further objects wait on disk, and are encoded one by one. */
const VIDEOS_AT_ONCE = 4;

function video(paint: (frame: Frame, maps: FrameMaps, colours: readonly Rgb[]) => Uint8Array): OpenWriter {
  return async ({ path, clip, objects, defer }) => {
    const colours = objects.map(({ color }) => rgbOf(color));
    const encoder = encodeVideo(path, 'picture', clip);
    defer(encoder.stop);
    return {
      append: async ({ pixels, maps }) => encoder.add(paint(await pixels(), maps, colours)),
      finish: encoder.finish,
    };
  };
}

function videoPerObject(
  kind: VideoKind,
  extension: string,
  paint: (frame: Size, matte: Matte) => Uint16Array,
): OpenWriter {
  return async ({ path, clip, objects, signal, defer }) => {
    await mkdir(path);
    const start = (id: number): ReturnType<typeof encodeVideo> => {
      const encoder = encodeVideo(join(path, `${id}.${extension}`), kind, clip);
      defer(encoder.stop);
      return encoder;
    };
    const spool = (id: number, index: number): string => `${path}.${id}.${index}`;
    const encoders = objects.slice(0, VIDEOS_AT_ONCE).map(({ id }) => start(id));
    return {
      async write({ index, mattes }) {
        for (const matte of (await mattes()).slice(VIDEOS_AT_ONCE))
          await writeFile(spool(matte.id, index), serialize(matte));
      },
      async append(frame) {
        const mattes = await frame.mattes();
        await settle(encoders.map((encoder, object) => encoder.add(paint(clip, mattes[object]))));
      },
      async finish() {
        await settle(encoders.map((encoder) => encoder.finish()));
        for (const { id } of objects.slice(VIDEOS_AT_ONCE)) {
          const encoder = start(id);
          for (const index of clip.stems.keys()) {
            signal?.throwIfAborted();
            await encoder.add(paint(clip, deserialize(await readFile(spool(id, index)))));
            await rm(spool(id, index));
          }
          await encoder.finish();
        }
      },
    };
  };
}

export const openOverlay = video(paintOverlay);
export const openHeatmap = video(paintHeatmap);
export const openMatte = videoPerObject('matte', 'mp4', (frame, matte) =>
  atFullSize(matteAlpha(frame, matte)),
);
export const openProres = videoPerObject('cutout', 'mov', (frame, matte) =>
  atFullSize(softCutout(frame, matte, 16)),
);
