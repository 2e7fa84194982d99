import type { Frame } from '../media/clip';

/** Colour differences count more than brightness, which texture and shading change too. */
const CHROMA_GAIN = 2.5;

/**
 * Writes the colour at a place between pixels to `target`, as brightness and two colour differences on a scale
 * of 255.
 */
export function sampleColour(frame: Frame, x: number, y: number, target: Float32Array, at: number): void {
  const { width, height, channels, data } = frame;
  const column = Math.min(Math.max(x, 0), width - 1);
  const row = Math.min(Math.max(y, 0), height - 1);
  const right = column - Math.floor(column);
  const down = row - Math.floor(row);
  const first = (Math.floor(row) * width + Math.floor(column)) * channels;
  const beside = right > 0 ? channels : 0;
  const below = down > 0 ? width * channels : 0;
  const scale = data.BYTES_PER_ELEMENT === 1 ? 1 : 1 / 257;
  for (let c = 0, i = first; c < channels; c++, i++) {
    const upper = data[i] + right * (data[i + beside] - data[i]);
    const lower = data[i + below] + right * (data[i + below + beside] - data[i + below]);
    target[at + c] = scale * (upper + down * (lower - upper));
  }
  const red = target[at];
  const green = channels === 1 ? red : target[at + 1];
  const blue = channels === 1 ? red : target[at + 2];
  target[at] = (red + green + blue) / 3;
  target[at + 1] = (CHROMA_GAIN * (red - blue)) / 2;
  target[at + 2] = (CHROMA_GAIN * (2 * green - red - blue)) / 3;
}
