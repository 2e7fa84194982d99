// What a camera does to a canvas: colour, light, noise, mirroring.
import { blur } from '../../src-main/evidence/image/filters';
import { cellCount, type Size } from '../../src-main/evidence/image/region';
import type { Frame } from '../../src-main/media/clip';
import type { Dice } from './dice';
import type { Layer } from './layers';

/** A generated clip with exact truth. */
export interface Scene extends Size {
  readonly count: number;
  render(t: number): { frame: Frame; ids: Uint8Array };
}

const NOISE_TABLE = 2 ** 16;

/** Rows of a matrix from red, green and blue to the film's channels. */
function colourMatrix(dice: Dice, grey: boolean): number[][] {
  const order = dice.chance(0.6) ? [0, 1, 2] : dice.pick([[2, 1, 0], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1]]);
  const saturation = grey ? 0 : dice.scale(0.5, 1.4);
  return order.map((source) => {
    const gain = grey ? 1 : dice.scale(0.9, 1.1);
    return [0, 1, 2].map((c) => gain * ((1 - saturation) / 3 + (c === source ? saturation : 0)));
  });
}

export function film(size: Size, count: number, layers: readonly Layer[], dice: Dice, grain: number, grey: boolean): Scene {
  const [{ width, height }, pixels] = [size, cellCount(size)];
  const matrix = colourMatrix(dice, grey).slice(0, grey ? 1 : 3);
  const [mirrored, soft, contrast] = [dice.chance(0.5), dice.chance(0.08), dice.chance(0.1) ? dice.scale(0.25, 1) : dice.scale(0.8, 1.15)];
  const [light, flicker] = [dice.wave(25), dice.chance(0.3) ? dice.between(0, 0.45) : 0];
  const tints = matrix.map(() => dice.wave(25));
  const noise = Float32Array.from({ length: NOISE_TABLE }, () => grain * dice.normal() + 0.5);
  return {
    ...size,
    count,
    render(t) {
      const canvas = { ...size, planes: [0, 1, 2].map(() => new Float32Array(pixels)), ids: new Uint8Array(pixels) };
      for (const layer of layers) layer(canvas, t);
      const [red, green, blue] = soft ? canvas.planes.map((plane) => blur(plane, size, 1)) : canvas.planes;
      const channels = matrix.length as 1 | 3;
      const data = new Uint8ClampedArray(channels * pixels);
      let bits = Math.imul(t + 1, 0x9e3779b1);
      matrix.forEach((weights, c) => {
        const gain = contrast * Math.exp(flicker * (light(t) + 0.3 * tints[c](t)));
        const [r, g, b] = weights.map((weight) => weight * gain);
        for (let row = 0; row < height; row++) {
          const step = mirrored ? -channels : channels;
          let to = (row * width + (mirrored ? width - 1 : 0)) * channels + c;
          for (let i = row * width; i < (row + 1) * width; i++, to += step) {
            bits = (Math.imul(bits, 1664525) + 1013904223) | 0;
            data[to] = r * red[i] + g * green[i] + b * blue[i] + noise[bits >>> 16];
          }
        }
      });
      for (let row = 0; mirrored && row < height; row++) canvas.ids.subarray(row * width, (row + 1) * width).reverse();
      return { frame: { ...size, channels, data: new Uint8Array(data.buffer) }, ids: canvas.ids };
    },
  };
}
