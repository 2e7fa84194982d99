import { joined } from '../../kernels/scratch-planes';
import type { Frame } from '../../media/clip';
import { scaled } from './filters';
import { padded, regionBounds, type Bounds, type Region } from './region';
import { resampleChannels } from './resample';

/** The pixels of a frame that one region needs. Workers get these, so that an object's cost follows its size. */
export interface Crop {
  readonly left: number;
  readonly top: number;
  readonly pixels: Frame;
}

/** The frame within bounds of whole pixels. Whole rows are not copied. */
export function pixelsIn(frame: Frame, { left, top, right, bottom }: Bounds): Frame {
  const [width, height, channels] = [right - left, bottom - top, frame.channels];
  if (width === frame.width)
    return {
      width,
      height,
      channels,
      data: frame.data.subarray(top * width * channels, bottom * width * channels),
    };
  const data = new (frame.data.BYTES_PER_ELEMENT === 1 ? Uint8Array : Uint16Array)(width * height * channels);
  for (let row = 0; row < height; row++) {
    const start = ((top + row) * frame.width + left) * channels;
    data.set(frame.data.subarray(start, start + width * channels), row * width * channels);
  }
  return { width, height, channels, data };
}

/** A crop takes whole rows if they are at most so many times as long as needed: fresh memory costs more than those. */
const WIDE = 5;

export function cropFor(frame: Frame, region: Region): Crop {
  const needed = padded(regionBounds(region), Math.max(1, region.stepX, region.stepY), frame);
  const isWide = WIDE * (needed.right - needed.left) > frame.width;
  const bounds = isWide ? { ...needed, left: 0, right: frame.width } : needed;
  return { left: bounds.left, top: bounds.top, pixels: pixelsIn(frame, bounds) };
}

export const uncropped = (pixels: Frame): Crop => ({ left: 0, top: 0, pixels });

/** Red, green and blue on a region, from 0 to 255, plane after plane. Grey fills all three. */
export function coloursOn({ left, top, pixels }: Crop, region: Region): Float32Array {
  const planes = resampleChannels(pixels, { ...region, x: region.x - left, y: region.y - top });
  const colours = pixels.channels === 3 ? planes : joined([planes, planes, planes]);
  return pixels.data.BYTES_PER_ELEMENT === 2 ? scaled(colours, 1 / 257) : colours;
}
