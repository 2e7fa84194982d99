// A simulated culture: cells that wander, jostle, grow, divide, and cross the frame's border.
import type { Size } from '../geometry';
import { Random } from '../sampler/random';

export interface DishOptions extends Size {
  readonly frames: number;
  /** About how many cells the first frame shows. */
  readonly cells: number;
  /** In pixels: that of a grown cell. */
  readonly radius: number;
  /** The mean number of frames from one division to the next. */
  readonly cycle: number;
  /** In radii a frame. */
  readonly speed: number;
  readonly seed: number;
}

/** One cell in one frame: an ellipse. */
export interface Body {
  readonly id: number;
  readonly parent: number;
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly angle: number;
  /** The root of its length over its width. */
  readonly stretch: number;
  /** From 0 to 1: how tightly it is gathered, as it is around a division. */
  readonly gathered: number;
  /** From 0 to 1. Daughters take after their mother. */
  readonly stain: number;
}

interface Living {
  readonly id: number;
  readonly parent: number;
  readonly born: number;
  readonly due: number;
  readonly size: number;
  readonly stretch: number;
  readonly stain: number;
  readonly heading: [number, number];
  x: number;
  y: number;
  angle: number;
}

/** The share of its velocity that a cell keeps from one frame to the next. */
const PERSISTENCE = 0.7;
/** In radii: how far beyond the frame cells live. */
const OUTSIDE = 3;

function bodyOf(cell: Living, frame: number): Body {
  const { id, parent, x, y, angle, stain, born, due } = cell;
  const gathered = Math.exp(-Math.min(frame - born, due - 1 - frame) / 2);
  const grown = 0.8 + 0.2 * Math.min(1, (frame - born) / 12);
  const radius = cell.size * grown * (1 - 0.2 * gathered);
  return { id, parent, x, y, angle, stain, gathered, radius, stretch: cell.stretch + 0.15 * gathered };
}

/** Pushes apart the cells that overlap. */
function jostle(cells: Living[], frame: number): void {
  const radii = cells.map((cell) => bodyOf(cell, frame).radius);
  for (let i = 0; i < cells.length; i++) {
    for (let j = 0; j < i; j++) {
      const [a, b] = [cells[i], cells[j]];
      const room = 1.05 * (radii[i] + radii[j]);
      if (Math.abs(a.x - b.x) > room || Math.abs(a.y - b.y) > room) continue;
      const push = Math.max(0, room / (Math.hypot(a.x - b.x, a.y - b.y) + 0.01) - 1) / 2;
      const [dx, dy] = [push * (a.x - b.x), push * (a.y - b.y)];
      [a.x, a.y, b.x, b.y] = [a.x + dx, a.y + dy, b.x - dx, b.y - dy];
    }
  }
}

/** For each frame, its cells, some of which lie outside it. */
export function growDish({
  width,
  height,
  frames,
  cells,
  radius,
  cycle,
  speed,
  seed,
}: DishOptions): Body[][] {
  const random = new Random(seed);
  const between = (low: number, high: number): number => low + (high - low) * random.uniform();
  const margin = OUTSIDE * radius;
  let lastId = 0;
  const newCell = (x: number, y: number, born: number, mother?: Living): Living => ({
    id: ++lastId,
    parent: mother?.id ?? 0,
    born,
    due: Math.max(3, born + Math.round(cycle * between(0.8, 1.2))),
    size: radius * between(0.85, 1.15),
    stretch: between(1, 1.25),
    stain: mother ? Math.min(1, mother.stain * between(0.9, 1.1)) : Math.sqrt(between(0.03, 1)),
    heading: [0, 0],
    x,
    y,
    angle: mother?.angle ?? between(0, Math.PI),
  });
  const count = Math.round((cells * (width + 2 * margin) * (height + 2 * margin)) / (width * height));
  let living = Array.from({ length: count }, () =>
    newCell(
      between(-margin, width + margin),
      between(-margin, height + margin),
      -Math.ceil(between(0, 0.8) * cycle),
    ),
  );
  for (let round = 0; round < 5; round++) jostle(living, 0);
  return Array.from({ length: frames }, (_, frame) => {
    living = living.flatMap((cell) => {
      if (frame < cell.due) return cell;
      const reach = radius * between(0.6, 1);
      const [dx, dy] = [-reach * Math.sin(cell.angle), reach * Math.cos(cell.angle)];
      return [1, -1].map((side) => newCell(cell.x + side * dx, cell.y + side * dy, frame, cell));
    });
    const kick = speed * radius * Math.sqrt((1 - PERSISTENCE ** 2) / 2);
    for (const cell of living) {
      for (const axis of [0, 1])
        cell.heading[axis] = PERSISTENCE * cell.heading[axis] + kick * random.normal();
      cell.x = Math.max(-margin, Math.min(width + margin, cell.x + cell.heading[0]));
      cell.y = Math.max(-margin, Math.min(height + margin, cell.y + cell.heading[1]));
      cell.angle += 0.08 * random.normal();
    }
    for (let round = 0; round < 2; round++) jostle(living, frame);
    return living.map((cell) => bodyOf(cell, frame));
  });
}
