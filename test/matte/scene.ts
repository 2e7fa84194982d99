import { normalCdf } from '../../src-main/sampler/normal';
import { Random } from '../../src-main/sampler/random';

export const SIZE = { width: 121, height: 101 };
export const [FRONT, BACK] = [
  [210, 70, 50],
  [40, 160, 90],
];

export const over = (value, { width, height } = SIZE) =>
  Array.from({ length: width * height }, (_, i) => value(i % width, Math.floor(i / width)));

export const fromCentre = (x, y) => Math.hypot(x - 60.3, y - 50.2);

/** The alpha of a disc of radius 30 whose edge has a Gaussian blur. */
export const disc = (blur) => (x, y) => normalCdf((30 - fromCentre(x, y)) / blur);

/** The object over a mottled background, with sensor noise. */
export function shot(alpha, { seed = 1, texture = 14, noise = 1.5 } = {}) {
  const random = new Random(seed);
  const pixels = over((x, y) => {
    const mottle =
      texture * Math.sin(0.9 * x + 2 * Math.sin(0.31 * y)) * Math.sin(0.7 * y + 2 * Math.sin(0.23 * x));
    const share = alpha(x, y);
    return FRONT.map(
      (front, c) => share * front + (1 - share) * (BACK[c] + mottle) + noise * random.normal() + 0.5,
    );
  });
  return { ...SIZE, channels: 3, data: Uint8Array.from(pixels.flat()) };
}

export const labelled = (id, size = SIZE) => ({ ...size, ids: Uint8Array.from(over(id, size)) });

/** A matte's alpha over the whole frame, from 0 to 1. */
export const alphaOf = ({ box, alpha }) =>
  over((x, y) => {
    const [column, row] = [x - box.x, y - box.y];
    return column >= 0 && row >= 0 && column < box.width && row < box.height
      ? alpha[row * box.width + column] / 65535
      : 0;
  });

export const difference = (a, b) => a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0);
