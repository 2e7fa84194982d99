// What a camera does to a canvas: colour, light, noise, mirroring.
import { cellCount, type Size } from '../../src-main/evidence/image/region';
import { hash } from '../../src-main/examples/texture';
import type { Level } from '../../src-main/marks/marks';
import type { Frame } from '../../src-main/media/clip';
import type { Dice } from './dice';
import type { Canvas, Layer } from './layers';

/** What is known of the truth of a photograph. */
export interface Traits {
  /** What a lone click would mean by object 1, and by objects 1 and 2 together. */
  readonly levels?: readonly Level[];
  /** Whether its outlines are polygons, which only come near the real ones. */
  readonly isCoarse?: boolean;
}

/** A generated clip with its truth. */
export interface Scene extends Size, Traits {
  readonly count: number;
  render(t: number): { frame: Frame; ids: Uint8Array };
}

/** A power of two. */
const NOISE_TABLE = 2 ** 16;
const ORDERS = [
  [2, 1, 0],
  [1, 0, 2],
  [0, 2, 1],
  [1, 2, 0],
  [2, 0, 1],
];
/** Under coloured light, the channels say much the same. */
const CAST_ORDERS = [
  [0, 0, 0],
  [1, 1, 1],
  [0, 0, 1],
  [0, 1, 1],
  [0, 1, 2],
];

/** Writes one channel of a frame. `curve` maps each level of the canvas's channel `source`. */
function develop(
  canvas: Canvas,
  source: number,
  curve: Int16Array,
  noise: Int16Array,
  frame: Frame,
  channel: number,
  mirrored: boolean,
  salt: number,
): void {
  const [{ width, height, data }, { channels, data: target }] = [canvas, frame];
  const step = mirrored ? -channels : channels;
  for (let row = 0; row < height; row++) {
    const start = Math.floor(hash(row, channel, salt) * NOISE_TABLE);
    let to = (row * width + (mirrored ? width - 1 : 0)) * channels + channel;
    for (let column = 0, from = 3 * row * width + source; column < width; column++, from += 3, to += step) {
      const level = curve[data[from]] + noise[(start + column) & (NOISE_TABLE - 1)];
      target[to] = level < 0 ? 0 : level > 255 ? 255 : level;
    }
  }
}

export function film(
  size: Size,
  count: number,
  layers: readonly Layer[],
  dice: Dice,
  grain: number,
  grey: boolean,
  keepsColours = false,
): Scene {
  const [cast, dark] = [!keepsColours && dice.chance(0.15), !keepsColours && dice.chance(0.2)];
  const order = grey
    ? [1]
    : cast
      ? dice.pick(CAST_ORDERS)
      : keepsColours || dice.chance(0.55)
        ? [0, 1, 2]
        : dice.pick(ORDERS);
  const [mirrored, gamma] = [dice.chance(0.5), dark ? dice.scale(1.4, 2.4) : dice.scale(0.7, 1.4)];
  const contrast = dice.chance(0.1) ? dice.scale(0.25, 1) : dice.scale(0.8, 1.15);
  const [light, flicker] = [
    dice.wave(dice.chance(0.25) ? 2 : 25),
    dice.chance(0.3) ? dice.between(0, 0.45) : 0,
  ];
  const [switched, step] = [2 + dice.below(count), dice.chance(0.12) ? dice.scale(0.25, 2) : 1];
  const tints = order.map(() => ({
    steady: cast ? dice.scale(0.35, 1.4) : dice.scale(0.88, 1.12),
    changing: dice.wave(25),
  }));
  const noise = new Int16Array(NOISE_TABLE);
  for (let i = 0; i < NOISE_TABLE; i++) noise[i] = Math.round(grain * dice.normal());
  const data = new Uint8ClampedArray(3 * cellCount(size));
  return {
    ...size,
    count,
    render(t) {
      const canvas = { ...size, data, ids: new Uint8Array(cellCount(size)) };
      for (const layer of layers) layer(canvas, t);
      const frame: Frame = {
        ...size,
        channels: grey ? 1 : 3,
        data: new Uint8Array(order.length * cellCount(size)),
      };
      order.forEach((source, c) => {
        const gain =
          contrast *
          (t < switched ? 1 : step) *
          tints[c].steady *
          Math.exp(flicker * (light(t) + 0.3 * tints[c].changing(t)));
        const curve = new Int16Array(256).map((_, level) => Math.round(255 * gain * (level / 255) ** gamma));
        develop(canvas, source, curve, noise, frame, c, mirrored, t);
      });
      for (let start = 0; mirrored && start < canvas.ids.length; start += size.width)
        canvas.ids.subarray(start, start + size.width).reverse();
      return { frame, ids: canvas.ids };
    },
  };
}
