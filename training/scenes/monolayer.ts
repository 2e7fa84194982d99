import type { Size } from '../../src-main/evidence/image/region';
import { noise, ramp } from '../../src-main/examples/texture';
import type { Dice } from './dice';
import type { Layer } from './layers';

/** A cell covers what lies within its radius, unless that is nearer to another. */
interface Site {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly shade: number;
  readonly salt: number;
  readonly id: number;
}

/** Where a pixel lies in its cell, in pixels. */
interface Place {
  readonly site: Site;
  readonly x: number;
  readonly y: number;
  /** From the outline; below 0 outside. */
  readonly depth: number;
}

function placeOf(sites: readonly Site[], x: number, y: number): Place {
  let [site, best, second] = [sites[0], -Infinity, -Infinity];
  for (const other of sites) {
    const depth = other.radius - Math.sqrt((x - other.x) ** 2 + (y - other.y) ** 2);
    second = Math.max(second, Math.min(best, depth));
    if (depth <= best) continue;
    best = depth;
    site = other;
  }
  return { site, x: x - site.x, y: y - site.y, depth: Math.min(best, (best - second) / 2) };
}

/** Pixels along each side of the blocks that share a short list of cells. */
const BLOCK = 16;

/** Cells that touch all round, seen in relief, with a halo or by their membranes. A few are marked. */
export function monolayer(size: Size, dice: Dice): Layer {
  const spacing = size.height / dice.between(2.5, 6);
  const [columns, rows] = [size.width, size.height].map((side) => Math.ceil(side / spacing));
  const marked = [columns + 1, columns + 2, 2 * columns + 1, 2 * columns + 2].slice(0, 1 + dice.below(4));
  const [pace, reach, vacancy] = [dice.scale(6, 30), dice.between(0.55, 0.85), dice.between(0, 0.35)];
  const courses = Array.from({ length: columns * rows }, (_, i) => i)
    .filter((i) => marked.includes(i) || !dice.chance(vacancy))
    .map((i) => {
      const [across, down, swell] = [dice.wave(pace), dice.wave(pace), dice.wave(pace)];
      const own = { shade: dice.normal(), salt: dice.word(), id: marked.indexOf(i) + 1 };
      return (t: number): Site => ({
        ...own,
        x: spacing * ((i % columns) + 0.5 + 0.28 * across(t)),
        y: spacing * (Math.floor(i / columns) + 0.5 + 0.28 * down(t)),
        radius: spacing * reach * (1 + 0.15 * swell(t)),
      });
    });
  const some = (chance: number, most: number): number =>
    dice.chance(chance) ? dice.between(0.3, 1) * most : 0;
  const [floor, lamp, salt] = [dice.between(60, 150), dice.between(0, 7), dice.word()];
  const relief = some(0.6, 140);
  const membrane = relief ? dice.sign() * some(0.4, 35) : dice.sign() * dice.between(25, 80);
  const [body, variety, nucleus] = [dice.sign() * some(0.4, 40), some(0.5, 12), dice.sign() * some(0.4, 35)];
  const [granules, grain, rim] = [some(0.9, 70), dice.scale(1.5, 7), dice.scale(1, 1.5 + spacing / 25)];
  const [bend, churn] = [spacing * dice.between(0.1, 0.5), dice.between(0, 0.15)];

  return ({ width, height, data, ids }, t) => {
    const sites = courses.map((course) => course(t));
    const [levels, thickness] = [new Float32Array(ids.length), new Float32Array(ids.length)];
    const draw = (near: readonly Site[], column: number, row: number): void => {
      const [u, v] = [(2 * column) / spacing + t / 40, (2 * row) / spacing];
      const [bentX, bentY] = [noise(u, v, salt) - 0.5, noise(u, v, salt + 1) - 0.5];
      const { site, x, y, depth } = placeOf(near, column + bend * bentX, row + bend * bentY);
      const inside = ramp(-rim / 2, rim, depth);
      const core = ramp(0.22, 0.16, Math.sqrt(x * x + y * y) / spacing);
      const spots = (noise(x / grain + churn * t, y / grain, site.salt) - 0.5) * inside * (1 - 0.7 * core);
      // An outline fades in places.
      const edge = 0.25 + ramp(0.2, 0.7, noise(2 * u, 2 * v, salt + 2));
      const i = row * width + column;
      thickness[i] = rim * edge * ramp(-rim / 2, 2 * rim, depth) + (granules / 140) * grain * spots;
      levels[i] =
        floor +
        inside * (body + variety * site.shade + nucleus * core) +
        (relief ? 0.2 : 1) * granules * spots +
        edge * membrane * Math.exp(-((depth / rim) ** 2));
      ids[i] = depth > 0 ? site.id : 0;
    };
    for (let top = 0; top < height; top += BLOCK)
      for (let left = 0; left < width; left += BLOCK) {
        const away = (site: Site): number => Math.hypot(site.x - left, site.y - top);
        const near = [...sites].sort((a, b) => away(a) - away(b)).slice(0, 9);
        for (let row = top; row < Math.min(height, top + BLOCK); row++)
          for (let column = left; column < Math.min(width, left + BLOCK); column++) draw(near, column, row);
      }
    const [alongX, alongY] = [relief * Math.cos(lamp), relief * Math.sin(lamp)];
    for (let i = 0; i < levels.length; i++) {
      const slopeX = i % width ? thickness[i] - thickness[i - 1] : 0;
      const slopeY = i < width ? 0 : thickness[i] - thickness[i - width];
      data.fill(levels[i] + alongX * slopeX + alongY * slopeY, 3 * i, 3 * i + 3);
    }
  };
}
