import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { Size } from '../../geometry';
import type { Matte } from '../../matte/mattes';
import type { Frame } from '../../media/clip';
import { toSrgb } from '../../media/colour/to-srgb';
import { type Rgb, rgbOf } from '../../palette';
import type { FrameMaps } from '../../segment/result';
import { cutSound } from '../encoders/sound';
import { encodeVideo, KINDS, type VideoEncoder, type VideoKind } from '../encoders/video';
import { paintHeatmap, paintOverlay } from '../paint';
import { atFullSize, matteAlpha, softCutout } from '../pictures';
import { playbackOf } from '../playback';
import { settle } from '../settle';
import type { ExportFrame, OpenWriter, WriterSetup } from '../writer';

/** Each takes an ffmpeg process. The mattes of further objects wait on disk, and are encoded one by one. */
const VIDEOS_AT_ONCE = 4;

/** What starts a format's videos, which share one cut of the source's sound. */
async function encoderFor(
  kind: VideoKind,
  { path, clip, signal, defer, warn }: WriterSetup,
): Promise<(file: string) => Promise<VideoEncoder>> {
  let sound = clip.sound && `${path}.sound`;
  if (clip.sound) {
    const cut = cutSound(sound!, clip.sound, playbackOf(clip).seconds, KINDS[kind].sound);
    signal?.addEventListener('abort', cut.stop);
    await cut
      .finish()
      .catch(() => {
        signal?.throwIfAborted();
        warn(`${basename(clip.path)}: ffmpeg cannot convert its sound, so ${basename(path)} is silent.`);
        sound = undefined;
      })
      .finally(() => signal?.removeEventListener('abort', cut.stop));
  }
  return async (file) => {
    const encoder = await encodeVideo(file, kind, clip, sound);
    defer(encoder.stop);
    return encoder;
  };
}

function video(paint: (frame: Frame, maps: FrameMaps, colours: readonly Rgb[]) => Uint8Array): OpenWriter {
  return async (setup) => {
    const colours = setup.objects.map(({ color }) => rgbOf(color));
    const encoder = await (await encoderFor('picture', setup))(setup.path);
    return {
      append: async ({ pixels, maps }) => encoder.add(paint(await pixels(), maps, colours)),
      finish: encoder.finish,
    };
  };
}

/** A video cannot carry a colour profile, so the colours go through it. */
async function withoutProfile({ picture }: ExportFrame, matte: Matte): Promise<Matte> {
  const { box, colours } = matte;
  const colourSpace = colours && (await picture()).colourSpace;
  if (!colourSpace || !('profile' in colourSpace)) return matte;
  const { data } = await toSrgb({ ...box, channels: 3, data: colours, colourSpace });
  return { ...matte, colours: data as Uint16Array };
}

function videoPerObject(
  kind: VideoKind,
  extension: string,
  paint: (frame: Size, matte: Matte) => Uint16Array,
): OpenWriter {
  return async (setup) => {
    const { path, clip, objects, signal } = setup;
    await mkdir(path);
    const encode = await encoderFor(kind, setup);
    const start = (id: number): Promise<VideoEncoder> => encode(join(path, `${id}.${extension}`));
    const spool = (id: number, index: number): string => `${path}.${id}.${index}`;
    const encoders = await settle(objects.slice(0, VIDEOS_AT_ONCE).map(({ id }) => start(id)));
    return {
      async write(frame) {
        for (const matte of (await frame.mattes()).slice(VIDEOS_AT_ONCE))
          await writeFile(spool(matte.id, frame.index), serialize(await withoutProfile(frame, matte)));
      },
      async append(frame) {
        const mattes = await frame.mattes();
        await settle(
          encoders.map(async (encoder, object) =>
            encoder.add(paint(clip, await withoutProfile(frame, mattes[object]))),
          ),
        );
      },
      async finish() {
        await settle(encoders.map((encoder) => encoder.finish()));
        for (const { id } of objects.slice(VIDEOS_AT_ONCE)) {
          const encoder = await start(id);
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
