import { setImmediate } from 'node:timers/promises';
import type { Frame } from './clip';
import type { Levels } from './levels';
import type { Raster } from './source';

/** Pixels converted between turns of the event loop, which also serves the window. */
const SLICE = 2 ** 19;
const BYTE_LEVELS: Levels = { black: 0, white: 255 };

/** Scales one channel, of every so many samples, into another. */
function stretch(
  source: Raster['data'],
  stored: number,
  target: Frame['data'],
  channels: number,
  black: number,
  gain: number,
  full: number,
): void {
  for (let from = 0, to = 0; from < source.length; from += stored, to += channels) {
    const value = (source[from] - black) * gain + 0.5;
    // NaN fails the comparison and becomes black.
    target[to] = value > 0 ? (value < full ? value : full) : 0;
  }
}

/** Brings a raster to its clip's channels and, given a deep clip's levels, to 16 bits. */
export async function toFrame(raster: Raster, channels: 1 | 3, levels?: readonly Levels[]): Promise<Frame> {
  const { width, height, channels: stored, data: samples } = raster;
  const shallow = samples instanceof Uint8Array;
  if (shallow && !levels && stored === channels) return { width, height, channels, data: samples };
  const pixels = width * height;
  const data = new (levels ? Uint16Array : Uint8Array)(pixels * channels);
  const full = levels ? 65535 : 255;
  for (let start = 0; start < pixels; start += SLICE) {
    if (start > 0) await setImmediate();
    const end = Math.min(pixels, start + SLICE);
    for (let c = 0; c < channels; c++) {
      const { black, white } = shallow || !levels ? BYTE_LEVELS : levels[c];
      const source = samples.subarray(start * stored + Math.min(c, stored - 1), end * stored);
      stretch(
        source,
        stored,
        data.subarray(start * channels + c),
        channels,
        black,
        full / (white - black),
        full,
      );
    }
  }
  return { width, height, channels, data };
}
