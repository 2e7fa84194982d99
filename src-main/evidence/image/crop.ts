import { floats } from '../../kernels/scratch-planes';
import type { Frame } from '../../media/clip';
import { scaled } from './filters';
import { padded, regionBounds, type Region } from './region';
import { resample } from './resample';

/** The pixels of a frame that one region needs. Workers get these, so that an object's cost follows its size. */
export interface Crop {
  readonly left: number;
  readonly top: number;
  readonly pixels: Frame;
}

export function cropFor(frame: Frame, region: Region): Crop {
  const reach = Math.max(1, region.stepX, region.stepY);
  const { left, top, right, bottom } = padded(regionBounds(region), reach, frame);
  const [width, height, channels] = [right - left, bottom - top, frame.channels];
  const data = new (frame.data.BYTES_PER_ELEMENT === 1 ? Uint8Array : Uint16Array)(width * height * channels);
  for (let row = 0; row < height; row++) {
    const start = ((top + row) * frame.width + left) * channels;
    data.set(frame.data.subarray(start, start + width * channels), row * width * channels);
  }
  return { left, top, pixels: { width, height, channels, data } };
}

export const uncropped = (pixels: Frame): Crop => ({ left: 0, top: 0, pixels });

/** Red, green and blue on a region, from 0 to 255, plane after plane. Grey fills all three. */
export function coloursOn({ left, top, pixels }: Crop, region: Region): Float32Array {
  const planes = resample(pixels, { ...region, x: region.x - left, y: region.y - top });
  const count = planes[0].length;
  const colours = floats(3 * count);
  for (let c = 0; c < 3; c++) colours.set(planes[c % planes.length], c * count);
  return pixels.data.BYTES_PER_ELEMENT === 2 ? scaled(colours, 1 / 257) : colours;
}
