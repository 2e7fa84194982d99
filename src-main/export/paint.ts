// The frames of the exported videos, as 8-bit RGB.
import type { Frame } from '../media/clip';
import { FULL_SCALE, planeOf, type PlaneName } from '../segment/planes';
import type { FrameMaps } from '../segment/result';
import type { Rgb } from '../palette';

const TINT_OPACITY = 0.4;
/** The outline's width, as a share of the frame's shorter side: 2 pixels at 480p. */
const OUTLINE_SHARE = 1 / 240;
/** The picture under a heatmap keeps this much of its brightness. */
const BACKDROP_BRIGHTNESS = 0.5;
/** The interval width from which the heat hides the picture. */
const OPAQUE_WIDTH = 0.25;

/** Each object tinted and outlined in its colour. */
export function paintOverlay(
  frame: Frame,
  { width, height, ids, measurements }: FrameMaps,
  colours: readonly Rgb[],
): Uint8Array {
  const rgb = toRgb(frame);
  const reach = Math.max(1, Math.round(Math.min(width, height) * OUTLINE_SHARE));
  for (const [object, { id, bounds }] of measurements.entries()) {
    if (!bounds) continue;
    const outside = (x: number, y: number): boolean =>
      x >= 0 && x < width && y >= 0 && y < height && ids[y * width + x] !== id;
    for (let y = bounds.y; y < bounds.y + bounds.height; y++) {
      for (let x = bounds.x; x < bounds.x + bounds.width; x++) {
        if (outside(x, y)) continue;
        const edge =
          outside(x - reach, y) || outside(x + reach, y) || outside(x, y - reach) || outside(x, y + reach);
        blend(rgb, y * width + x, colours[object], edge ? 1 : TINT_OPACITY);
      }
    }
  }
  return rgb;
}

/** The widest interval of any object, from red through yellow to white, over the frame in dim grey. */
export function paintHeatmap(frame: Frame, maps: FrameMaps): Uint8Array {
  const rgb = toRgb(frame);
  for (const [pixel, scaled] of highestOf(maps, 'interval').entries()) {
    const at = 3 * pixel;
    const luma = 0.2126 * rgb[at] + 0.7152 * rgb[at + 1] + 0.0722 * rgb[at + 2];
    rgb[at] = rgb[at + 1] = rgb[at + 2] = BACKDROP_BRIGHTNESS * luma;
    if (scaled === 0) continue;
    const width = scaled / FULL_SCALE;
    const heat: Rgb = [255, 255 * Math.min(1, 2 * width), 255 * Math.max(0, 2 * width - 1)];
    blend(rgb, pixel, heat, Math.min(1, width / OPAQUE_WIDTH));
  }
  return rgb;
}

/** For each pixel, the highest value that any object has there. */
export function highestOf({ width, height, objects }: FrameMaps, name: PlaneName): Uint16Array {
  const highest = new Uint16Array(width * height);
  for (const object of objects) {
    const { box } = object;
    const values = planeOf(object, name);
    for (let y = 0, i = 0; y < box.height; y++) {
      for (let x = 0, at = (box.y + y) * width + box.x; x < box.width; x++, i++, at++) {
        highest[at] = Math.max(highest[at], values[i]);
      }
    }
  }
  return highest;
}

function toRgb({ width, height, channels, data }: Frame): Uint8Array {
  if (channels === 3 && data instanceof Uint8Array) return Uint8Array.from(data);
  const rgb = new Uint8Array(3 * width * height);
  const shift = 8 * (data.BYTES_PER_ELEMENT - 1);
  for (let i = 0; i < rgb.length; i++) rgb[i] = data[channels === 3 ? i : Math.floor(i / 3)] >> shift;
  return rgb;
}

function blend(rgb: Uint8Array, pixel: number, colour: Rgb, opacity: number): void {
  for (let c = 0, at = 3 * pixel; c < 3; c++, at++) rgb[at] += Math.round(opacity * (colour[c] - rgb[at]));
}
