// A simulated culture under a microscope.
import { median } from '../culture/cell';
import type { Size } from '../geometry';
import { middlePixel, stamp, stencilOfRuns, stencilsByValue } from '../marks/stencil';
import { growDish, type Body, type DishOptions } from './dish';
import type { ExampleScene } from './scene';
import { hash, noise, ramp } from './texture';

export interface CultureOptions extends DishOptions {
  /** Stained nuclei on black, or whole cells that differ from a grey ground only by their grain and a faint rim. */
  readonly look: 'stained' | 'unstained';
}

export interface CultureScene extends Omit<ExampleScene, 'truth'> {
  grey(frame: number): Uint8Array;
  truth(frame: number): Uint16Array;
  /** By id: the cell's mother, or 0. */
  parents(): Map<number, number>;
}

/** In a cell's radii: how far its light reaches. */
const GLOW = 1.35;

/** Visits the pixels near a cell with their place in it, and their distance from its middle, which is 1 on its outline. */
function forEachNear(
  { x, y, radius, angle, stretch, id }: Body,
  { width, height }: DishOptions,
  visit: (at: number, distance: number, u: number, v: number) => void,
): void {
  const [cos, sin, reach] = [
    Math.cos(angle) / radius,
    Math.sin(angle) / radius,
    1.15 * GLOW * radius * stretch,
  ];
  for (let row = Math.max(0, Math.ceil(y - reach)); row < Math.min(height, y + reach); row++) {
    for (let column = Math.max(0, Math.ceil(x - reach)); column < Math.min(width, x + reach); column++) {
      const u = (cos * (column - x) + sin * (row - y)) / stretch;
      const v = (cos * (row - y) - sin * (column - x)) * stretch;
      const distance = Math.sqrt(u * u + v * v) * (0.9 + 0.2 * noise(u + 9, v + 9, id));
      if (distance < GLOW) visit(row * width + column, distance, u, v);
    }
  }
}

function lightOf(
  { look, radius }: CultureOptions,
  body: Body,
  distance: number,
  u: number,
  v: number,
): number {
  const { id, stain, gathered } = body;
  const inside = 1 - ramp(1 - 1.5 / radius, 1 + 1.5 / radius, distance);
  if (look === 'unstained') {
    const grain = noise((radius * u) / 3 + 99, (radius * v) / 3 + 99, id) - 0.5;
    return (
      55 * inside * grain * (0.5 + 0.5 * distance) - 16 * stain * Math.exp(-(((distance - 1) / 0.05) ** 2))
    );
  }
  const mottling =
    0.55 + 0.35 * noise(1.5 * u + 9, 1.5 * v + 9, id + 1) + 0.25 * noise(4 * u + 9, 4 * v + 9, id + 2);
  return 150 * stain * (1 + 0.5 * gathered) * (inside * mottling + 0.06 * (1 - ramp(0.9, GLOW, distance)));
}

export function cultureScene(options: CultureOptions): CultureScene {
  const { width, height, frames, look, seed } = options;
  let grown: Body[][] | undefined;
  const dish = (): Body[][] => (grown ??= growDish(options));
  function truth(frame: number): Uint16Array {
    const [ids, nearest] = [new Uint16Array(width * height), new Float32Array(width * height).fill(1)];
    for (const body of dish()[frame]) {
      forEachNear(body, options, (at, distance) => {
        if (distance < nearest[at]) [ids[at], nearest[at]] = [body.id, distance];
      });
    }
    return ids;
  }
  function grey(frame: number): Uint8Array {
    const [light, ids] = [new Float32Array(width * height), truth(frame)];
    for (const body of dish()[frame]) {
      forEachNear(body, options, (at, distance, u, v) => {
        light[at] += (ids[at] && ids[at] !== body.id ? 0.1 : 1) * lightOf(options, body, distance, u, v);
      });
    }
    const levels = new Uint8ClampedArray(light.length);
    for (let at = 0; at < light.length; at++) {
      const level = light[at] + (look === 'stained' ? 14 : 120) + (8 * (at % width)) / width;
      levels[at] =
        level + (hash(at, frame, seed) + hash(at, frame, seed + 1) - 1) * (5 + 0.7 * Math.sqrt(level));
    }
    return new Uint8Array(levels.buffer);
  }
  return {
    ...{ width, height, frames, grey, truth },
    parents: () => new Map(dish().flatMap((bodies) => bodies.map(({ id, parent }) => [id, parent] as const))),
    pixels(frame) {
      const levels = grey(frame);
      return new Uint8Array(3 * levels.length).map((_, i) => levels[Math.floor(i / 3)]);
    },
  };
}

export const CULTURE_OPTIONS: CultureOptions = {
  ...{ width: 640, height: 400, frames: 48 },
  ...{ cells: 22, radius: 13, cycle: 28, speed: 0.2, seed: 4, look: 'stained' },
};

const SCENE = cultureScene(CULTURE_OPTIONS);
/** How many cells the example's marks click on. */
const CLICKS = 5;

/** Its ids fit a byte. */
export const CULTURE: ExampleScene = {
  ...SCENE,
  truth: (frame) => Uint8Array.from(SCENE.truth(frame)),
  marks: () => new Map([[0, { strokes: clicksOn(SCENE.truth(0), SCENE, CLICKS) }]]),
};

/** Strokes with a dot on each of so many cells, those of middling size first. */
export function clicksOn(ids: ArrayLike<number>, size: Size, count: number): Uint8Array {
  const cells = [...stencilsByValue(ids, size).values()];
  const typical = median(cells.map(({ area }) => area));
  const strokes = new Uint8Array(ids.length);
  cells
    .sort((a, b) => Math.abs(a.area - typical) - Math.abs(b.area - typical))
    .slice(0, count)
    .forEach((cell, i) => {
      const { x, y } = middlePixel(cell);
      stamp(strokes, size, stencilOfRuns({ x: x - 1, y: y - 1, width: 3, height: 3 }, [0, 9]), i + 1);
    });
  return strokes;
}
