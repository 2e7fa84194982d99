// What a large clip plays as. Unlike a thumbnail it is made anew for every frame shown, so speed goes before smoothness.
import type { Frame } from '../media/clip';

/** The frame with a pixel for each square of `step` by `step`: the mean of two on its diagonal. */
export function reducedFrame({ width, height, channels, data }: Frame, step: number): Frame {
  const [columns, rows] = [width, height].map((side) => Math.max(1, Math.floor(side / step)));
  const means = new (data instanceof Uint16Array ? Uint16Array : Uint8Array)(columns * rows * channels);
  const diagonal = (Math.min(step, width, height) - 1) * (width + 1) * channels;
  for (let row = 0, to = 0; row < rows; row++) {
    let from = row * step * width * channels;
    for (const end = to + columns * channels; to < end; from += step * channels)
      for (let at = from; at < from + channels; at++) means[to++] = (data[at] + data[at + diagonal] + 1) >> 1;
  }
  return { width: columns, height: rows, channels, data: means };
}
