// The still images that are made of a frame's result.
import { type Box, enclosingBox, NO_BOX, type Size } from '../geometry';
import type { Matte } from '../matte/mattes';
import { maskOf } from '../matte/patch';
import type { Frame } from '../media/clip';
import { VOC_PALETTE } from '../palette';
import { planeOf } from '../segment/planes';
import type { FrameMaps } from '../segment/result';
import type { PngImage } from './encoders/png';

/** An image that is 0 outside a box. */
type Cropped<Data extends PngImage['data'] = PngImage['data']> = PngImage & {
  readonly box: Box;
  readonly data: Data;
};

/** Ids past 254 are too many for a palette, and make a 16-bit grey image. */
export function indexedMask({ width, height, ids, measurements }: FrameMaps): PngImage {
  const rows = measurements.reduce((box, { bounds }) => enclosingBox(box, bounds ?? NO_BOX), NO_BOX);
  const data = ids.subarray(rows.y * width, (rows.y + rows.height) * width);
  return {
    width,
    height,
    data,
    box: { ...rows, x: 0, width },
    ...(data instanceof Uint8Array && { palette: VOC_PALETTE }),
  };
}

export function plane(
  { width, height, objects }: FrameMaps,
  object: number,
  name: 'probability' | 'interval',
): PngImage {
  return { width, height, data: planeOf(objects[object], name), box: objects[object].box };
}

/** 255 on the object, within its bounds. */
export function binaryMask(maps: FrameMaps, object: number): Cropped {
  const { id, bounds } = maps.measurements[object];
  return { width: maps.width, height: maps.height, ...maskOf(maps, id, bounds ?? NO_BOX, 255) };
}

/** RGBA at the frame's depth. Colour is cleared too outside the object, so that no background is given away. */
export function cutout(maps: FrameMaps, object: number, { channels, data: pixels }: Frame): Cropped {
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

export function matteAlpha({ width, height }: Size, { box, alpha }: Matte): Cropped<Uint16Array> {
  return { width, height, data: alpha, box };
}

/** RGBA whose colour is not multiplied by alpha, at the colours' own depth unless 16 bits are asked for. */
export function softCutout(frame: Size, matte: Matte, depth: 16): Cropped<Uint16Array>;
export function softCutout(frame: Size, matte: Matte): Cropped;
export function softCutout({ width, height }: Size, { box, alpha, colours }: Matte, depth?: 16): Cropped {
  if (!colours) throw new Error('The matte was made without colours.');
  const data = new (depth || colours instanceof Uint16Array ? Uint16Array : Uint8Array)(4 * alpha.length);
  const gain = data.BYTES_PER_ELEMENT > colours.BYTES_PER_ELEMENT ? 257 : 1;
  const step = data.BYTES_PER_ELEMENT === 1 ? 257 : 1;
  for (let i = 0; i < alpha.length; i++) {
    data[4 * i + 3] = Math.round(alpha[i] / step);
    for (let c = 0; c < 3 && data[4 * i + 3] > 0; c++) data[4 * i + c] = gain * colours[3 * i + c];
  }
  return { width, height, channels: 4, data, box };
}

export function atFullSize({ width, height, channels = 1, data, box }: Cropped<Uint16Array>): Uint16Array {
  const full = new Uint16Array(width * height * channels);
  const row = box.width * channels;
  for (let y = 0; y < box.height; y++) {
    full.set(data.subarray(y * row, (y + 1) * row), ((box.y + y) * width + box.x) * channels);
  }
  return full;
}
