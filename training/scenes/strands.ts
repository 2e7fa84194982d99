// Things a few pixels wide: ropes and rods that belong to an object, and twigs in front of it.
import type { Point } from '../../src-main/geometry';
import type { Dice } from './dice';
import { put, type Canvas, type Layer } from './layers';
import { sweeping, type Course } from './paths';

interface Strand {
  /** In sizes of the host, from where the strands are held. */
  readonly start: Point;
  readonly length: number;
  readonly angle: (t: number) => number;
  /** In pixels. */
  readonly radius: number;
}

function drawLine(
  canvas: Canvas,
  from: Point,
  to: Point,
  radius: number,
  shade: (i: number, alpha: number) => void,
): void {
  const isSteep = Math.abs(to.y - from.y) > Math.abs(to.x - from.x);
  const [along, across] = isSteep ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const sides = { x: canvas.width, y: canvas.height };
  const slope = (to[across] - from[across]) / (to[along] - from[along]);
  const half = radius * Math.hypot(1, slope) + 0.5;
  const last = Math.min(sides[along], Math.max(from[along], to[along]));
  for (let a = Math.max(0, Math.round(Math.min(from[along], to[along]))); a < last; a++) {
    const middle = from[across] + slope * (a - from[along]);
    for (let b = Math.max(0, Math.ceil(middle - half)); b < Math.min(sides[across], middle + half); b++)
      shade(isSteep ? a * canvas.width + b : b * canvas.width + a, Math.min(1, half - Math.abs(b - middle)));
  }
}

function layerOf(strands: readonly Strand[], held: Course, id: number, behind: boolean, dice: Dice): Layer {
  const level = dice.between(10, 245);
  const colour = new Float32Array(3).map(() => level + 25 * dice.normal());
  const opacity = dice.chance(0.5) ? 1 : dice.between(0.25, 1);
  const mixed = new Float32Array(3);
  return (canvas, t) => {
    const { x, y, size } = held(t);
    for (const { start, length, angle, radius } of strands) {
      const from = { x: x + size * start.x, y: y + size * start.y };
      const to = {
        x: from.x + size * length * Math.cos(angle(t)),
        y: from.y + size * length * Math.sin(angle(t)),
      };
      drawLine(canvas, from, to, radius, (i, alpha) => {
        for (let c = 0; c < 3; c++) mixed[c] = opacity * colour[c] + (1 - opacity) * canvas.data[3 * i + c];
        put(canvas, i, mixed, alpha, id, behind);
      });
    }
  };
}

export function ropes(host: Course, dice: Dice): Layer {
  const [heading, length, radius] = [dice.between(0, 7), dice.scale(1, 6), dice.scale(0.6, 2.5)];
  const sway = dice.wave(40);
  const strands = Array.from({ length: 1 + dice.below(4) }, (): Strand => {
    const own = heading + 0.2 * dice.normal();
    const start = { x: 0.1 * dice.normal(), y: 0.1 * dice.normal() };
    return { start, length, angle: (t) => own + 0.25 * sway(t), radius };
  });
  return layerOf(strands, host, 1, true, dice);
}

export function twigs(host: Course, middle: number, dice: Dice): Layer {
  const strands: Strand[] = [];
  const grow = (start: Point, angle: number, radius: number): void => {
    const length = dice.between(0.2, 0.8);
    strands.push({ start, length, angle: () => angle, radius });
    const end = { x: start.x + length * Math.cos(angle), y: start.y + length * Math.sin(angle) };
    for (let forks = radius > 1 ? 2 : 0; forks > 0; forks--)
      grow(end, angle + 0.7 * dice.normal(), radius * dice.between(0.55, 0.8));
  };
  const heading = dice.between(0, 7);
  grow({ x: -Math.cos(heading), y: -Math.sin(heading) }, heading, dice.between(2.5, 7));
  const path = sweeping(host, host(middle).size, middle, dice);
  return layerOf(strands, (t) => path(t) ?? host(t), 0, false, dice);
}
