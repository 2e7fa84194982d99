import type { Frame } from '../../media/clip';
import type { FrameMaps } from '../../segment/result';
import { encodeVideo } from '../encoders/video';
import { paintHeatmap, paintOverlay } from '../paint';
import { type Rgb, rgbOf } from '../../palette';
import { DEFAULT_FRAME_RATE, type OpenWriter } from '../writer';

function video(paint: (frame: Frame, maps: FrameMaps, colours: readonly Rgb[]) => Uint8Array): OpenWriter {
  return async ({ path, clip, objects, defer }) => {
    const colours = objects.map(({ color }) => rgbOf(color));
    const encoder = encodeVideo(path, clip.width, clip.height, clip.frameRate ?? DEFAULT_FRAME_RATE);
    defer(encoder.stop);
    return {
      append: async ({ pixels, maps }) => encoder.add(paint(await pixels(), maps, colours)),
      finish: encoder.finish,
    };
  };
}

export const openOverlay = video(paintOverlay);
export const openHeatmap = video(paintHeatmap);
