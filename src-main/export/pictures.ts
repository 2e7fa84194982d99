// The still images that are made of a frame's result.
import type { Frame } from '../media/clip';
import { planeOf } from '../segment/planes';
import type { Box, FrameMaps } from '../segment/result';
import type { PngImage } from './encoders/png';
import { VOC_PALETTE } from '../palette';

const NOWHERE: Box = { x: 0, y: 0, width: 0, height: 0 };

export function indexedMask({ width, height, ids }: Pick<FrameMaps, 'width' | 'height' | 'ids'>): PngImage {
  return { width, height, data: ids, palette: VOC_PALETTE };
}

export function plane(
  { width, height, objects }: FrameMaps,
  object: number,
  name: 'probability' | 'interval',
): PngImage {
  return { width, height, data: planeOf(objects[object], name), box: objects[object].box };
}

/** 255 on the object, within its bounds. */
export function binaryMask(
  { width, height, ids, measurements }: FrameMaps,
  object: number,
): PngImage & { box: Box } {
  const { id, bounds } = measurements[object];
  const box = bounds ?? NOWHERE;
  const data = new Uint8Array(box.width * box.height);
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let x = 0, at = (box.y + y) * width + box.x; x < box.width; x++, i++, at++) {
      if (ids[at] === id) data[i] = 255;
    }
  }
  return { width, height, data, box };
}

/** RGBA at the frame's depth. Colour is cleared too outside the object, so that no background is given away. */
export function cutout(maps: FrameMaps, object: number, { channels, data: pixels }: Frame): PngImage {
  const { width, height, data: mask, box } = binaryMask(maps, object);
  const data =
    pixels instanceof Uint8Array ? new Uint8Array(4 * mask.length) : new Uint16Array(4 * mask.length);
  const opaque = 256 ** data.BYTES_PER_ELEMENT - 1;
  for (let y = 0, i = 0; y < box.height; y++) {
    for (let x = 0, at = (box.y + y) * width + box.x; x < box.width; x++, i++, at++) {
      if (!mask[i]) continue;
      for (let c = 0; c < 3; c++) data[4 * i + c] = pixels[channels === 1 ? at : 3 * at + c];
      data[4 * i + 3] = opaque;
    }
  }
  return { width, height, channels: 4, data, box };
}
