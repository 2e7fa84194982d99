// The ground of the koi example: pebbles under green water, and a few lily pads.
import { hash, lit, mix, noise, ramp, type Colour } from './texture';

export const POND_SIZE = { width: 730, height: 390 };
const WATER: Colour = [14, 84, 92];
const STONES: readonly Colour[] = [
  [150, 165, 150],
  [96, 132, 138],
  [190, 178, 140],
  [70, 104, 112],
  [128, 150, 118],
];
/** Column, row, radius and the direction of the notch. */
const LILY_PADS = [
  [62, 52, 46, 0.7],
  [140, 30, 27, 2.4],
  [655, 338, 52, 3.9],
  [572, 362, 30, 5.2],
  [688, 44, 33, 2],
];

/** Layers of stones, the smallest first: how far apart they lie in pixels, and the share of places taken. */
const LAYERS = [
  [11, 1],
  [19, 0.9],
  [31, 0.7],
  [52, 0.35],
];

function paintStones(pixels: Uint8ClampedArray): void {
  const { width, height } = POND_SIZE;
  LAYERS.forEach(([spacing, taken], layer) => {
    for (let row = -1; row * spacing < height; row++) {
      for (let column = -1; column * spacing < width; column++) {
        const [chance, dx, dy, size, turn, tint] = [0, 1, 2, 3, 4, 5].map((k) =>
          hash(column, row, 6 * layer + k),
        );
        if (chance > taken) continue;
        const [cx, cy, radius] = [
          (column + dx) * spacing,
          (row + dy) * spacing,
          spacing * (0.36 + 0.2 * size),
        ];
        const [cos, sin] = [Math.cos(Math.PI * turn), Math.sin(Math.PI * turn)];
        const stone = lit(STONES[Math.floor(tint * STONES.length)], 0.62 + 0.13 * layer);
        paintAround(pixels, cx, cy, 1.4 * radius, (x, y, under) => {
          const away = Math.sqrt((x * cos + y * sin) ** 2 + 1.8 * (y * cos - x * sin) ** 2) / radius;
          const light =
            1 - 0.3 * away * away * away - (0.16 * (x + y)) / radius + 0.1 * hash(x | 0, y | 0, row + column);
          const shaded = lit(under, 0.55 + 0.45 * ramp(0.9, 1.35, away));
          return mix(shaded, lit(stone, light), ramp(1 + 0.8 / radius, 1 - 0.8 / radius, away));
        });
      }
    }
  });
}

/** `colourAt` is given offsets from the centre, and the colour that is there. */
function paintAround(
  pixels: Uint8ClampedArray,
  cx: number,
  cy: number,
  reach: number,
  colourAt: (x: number, y: number, under: Colour) => Colour,
): void {
  const { width, height } = POND_SIZE;
  for (let y = Math.max(0, Math.ceil(cy - reach)); y < Math.min(height, cy + reach); y++) {
    for (let x = Math.max(0, Math.ceil(cx - reach)); x < Math.min(width, cx + reach); x++) {
      const at = 3 * (y * width + x);
      const colour = colourAt(x - cx, y - cy, [pixels[at], pixels[at + 1], pixels[at + 2]]);
      for (let c = 0; c < 3; c++) pixels[at + c] = colour[c];
    }
  }
}

function paintWater(pixels: Uint8ClampedArray): void {
  paintAround(pixels, 0, 0, POND_SIZE.width, (x, y, under) => {
    const depth = noise(x / 190, y / 150, 30);
    const ripple = noise(x / 46 + noise(x / 25, y / 25, 31) / 2, y / 34, 32);
    const gleam = ramp(0.1, 0, Math.abs(ripple - 0.5)) * (1 - depth);
    return lit(mix(under, WATER, 0.42 + 0.33 * depth), 1.05 + 0.28 * gleam);
  });
}

function paintLilyPads(pixels: Uint8ClampedArray): void {
  for (const [cx, cy, radius, notch] of LILY_PADS) {
    paintAround(pixels, cx, cy, radius + 24, (x, y, under) => {
      const [away, angle] = [Math.hypot(x, y), Math.atan2(y, x) - notch];
      const outside = Math.max(
        away - radius - Math.sin(7 * angle),
        (0.09 - Math.abs(Math.sin(angle / 2))) * 2 * away,
      );
      const vein = ramp(1.6, 0, (Math.abs(Math.sin(7 * angle)) * away) / 7);
      const leaf = mix(
        [112, 168, 78],
        [58, 122, 62],
        0.7 * (away / radius) ** 2 + 0.3 * noise(x / 9, y / 9, cx),
      );
      const shaded = lit(under, 0.6 + 0.4 * ramp(-8, 10, Math.hypot(x - 7, y - 10) - radius));
      return mix(shaded, lit(leaf, 1 + 0.14 * vein), ramp(0.8, -0.8, outside));
    });
  }
}

let painted: Uint8ClampedArray | undefined;

/** RGB, row by row. */
export function pond(): Uint8ClampedArray {
  if (!painted) {
    painted = new Uint8ClampedArray(3 * POND_SIZE.width * POND_SIZE.height).fill(40);
    for (const paint of [paintStones, paintWater, paintLilyPads]) paint(painted);
  }
  return painted;
}
