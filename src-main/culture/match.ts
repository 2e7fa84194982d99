// Matches the cells of one frame to those seen before: each goes on, divides or ends. Costs are negative log-odds.
import type { Point, Size } from '../geometry';
import { assign, type Offer } from './assignment';
import { median, radiusOf, type Cell } from './cell';
import { nearbyAmong } from './nearby';

/** A track as it was last seen. */
export interface Head {
  readonly cell: Cell;
  /** In frames: 1 if that was the frame before. */
  readonly since: number;
  /** Where it is expected now. */
  readonly expected: Point;
  /** Frames since it was born of a division. */
  readonly age: number;
}

export interface Match {
  /** One cell, or two daughters. */
  readonly cells: readonly number[];
  /** The probability that the next best reading is the right one. */
  readonly doubt: number;
}

/** What the clip has shown so far, in pixels. */
export interface Scales {
  readonly radius: number;
  /** The median distance of a cell from where it was expected. */
  readonly step: number;
}

/** Of a track that starts or ends within the frame, of one that does so at its border, and of each frame of a gap. */
const COST = { birth: 7, death: 5, border: 2.5, gap: 1.5, division: 3.5 };
/** The spread of the logarithm of an area: from frame to frame, from a mother to both daughters, and between those. */
const AREA = { link: 0.15, division: 0.35, sisters: 0.3 };
/** In radii: the least spread of a position, and the spread of the daughters' middle about their mother's. */
const SPREAD = { link: 0.3, division: 0.6 };
/** In radii: daughters lie up to about this far apart. */
const SISTERS_APART = 3;
/** A cell seldom divides within so many frames of its birth. */
const YOUTH = { frames: 6, cost: 5 };
/** A cell is sought within so many spreads, and radii more, among at most so many others. */
const REACH = { spreads: 5, radii: 2.5, cells: 8 };

export const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** The negative log-density of Student's t, whose tails forgive the odd leap. */
const surprise = (spreads: number, weight: number): number => weight * Math.log(1 + (spreads * spreads) / 4);

export function isCutOff({ mask: { box } }: Cell, { width, height }: Size): boolean {
  return box.x < 2 || box.y < 2 || box.x + box.width > width - 2 || box.y + box.height > height - 2;
}

class Costs {
  constructor(
    private readonly size: Size,
    private readonly scales: Scales,
  ) {}

  spreadOf({ cell, since }: Head): number {
    return Math.hypot(
      this.scales.step * Math.sqrt(since),
      SPREAD.link * Math.max(radiusOf(cell), this.scales.radius),
    );
  }

  /** Of a track that starts or ends with this cell. */
  end(cell: Cell, within: number): number {
    const { width, height } = this.size;
    const room = Math.min(cell.x, cell.y, width - 1 - cell.x, height - 1 - cell.y);
    if (isCutOff(cell, this.size) || room < radiusOf(cell) + 2 * this.scales.step) return COST.border;
    return within * (1 - cell.doubt / 2);
  }

  link(head: Head, cell: Cell): number {
    const [from, to] = [head.cell, cell];
    const spread = AREA.link * (isCutOff(from, this.size) || isCutOff(to, this.size) ? 4 : 1);
    return (
      surprise(distance(head.expected, to) / this.spreadOf(head), 3) +
      surprise(Math.log(to.mask.area / from.mask.area) / spread, 1.5) +
      COST.gap * (head.since - 1)
    );
  }

  division(head: Head, a: Cell, b: Cell): number {
    const { cell: mother, expected, since, age } = head;
    const radius = Math.max(radiusOf(mother), this.scales.radius);
    const middle = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
    return (
      COST.division +
      surprise(distance(expected, middle) / Math.hypot(this.spreadOf(head), SPREAD.division * radius), 3) +
      surprise(Math.max(0, distance(a, b) / radius - SISTERS_APART), 3) +
      surprise(Math.log((a.mask.area + b.mask.area) / mother.mask.area) / AREA.division, 2) +
      surprise(Math.log(a.mask.area / b.mask.area) / AREA.sisters, 1.5) +
      COST.gap * (since - 1) +
      (age < YOUTH.frames ? YOUTH.cost : 0)
    );
  }
}

/** For each head, what became of it; undefined if it is not in this frame. */
export function match(
  heads: readonly Head[],
  cells: readonly Cell[],
  size: Size,
  scales: Scales,
): (Match | undefined)[] {
  const costs = new Costs(size, scales);
  const nearby = nearbyAmong(cells, 4 * (scales.radius + scales.step));
  const births = cells.map((cell) => costs.end(cell, COST.birth));
  const deaths = heads.map(({ cell }) => costs.end(cell, COST.death));
  // Each cost is relative to ending the track and starting new ones.
  const offers = heads.map((head, row) => {
    const reach =
      REACH.spreads * costs.spreadOf(head) + REACH.radii * Math.max(scales.radius, radiusOf(head.cell));
    return nearby(head.expected, reach)
      .map((column) => ({ column, cost: costs.link(head, cells[column]) - births[column] - deaths[row] }))
      .sort((a, b) => a.cost - b.cost)
      .slice(0, REACH.cells);
  });
  const costOf = (row: number, column: number): number =>
    column < 0 ? 0 : Math.min(0, offers[row].find((offer) => offer.column === column)?.cost ?? 0);
  const divisionCost = (row: number, a: number, b: number): number =>
    costs.division(heads[row], cells[a], cells[b]) - births[a] - births[b] - deaths[row];

  const divisions = new Map<number, Match>();
  const daughters = new Set<number>();
  const isOpen = ({ column, cost }: Offer): boolean => cost < 0 && !daughters.has(column);
  for (;;) {
    const taken = assign(
      offers.map((own, row) => (divisions.has(row) ? [] : own.filter(isOpen))),
      cells.length,
    );
    const owners = new Int32Array(cells.length).fill(-1);
    taken.forEach((column, row) => column >= 0 && (owners[column] = row));
    /** What it costs its owner to give up a cell, and to take instead a free one or `released`. */
    const yielding = (column: number, row: number, released: number, rival = -1): number => {
      const owner = owners[column];
      if (owner < 0 || owner === row) return 0;
      const free = offers[owner].filter(
        (offer) =>
          isOpen(offer) && offer.column !== rival && (owners[offer.column] < 0 || offer.column === released),
      );
      return (free[0]?.cost ?? 0) - costOf(owner, column);
    };
    const proposals = offers.flatMap((own, row) => {
      const near = divisions.has(row)
        ? []
        : own.map(({ column }) => column).filter((column) => !daughters.has(column));
      // A division explains a cell that nothing else does, or one that was taken for a cell that it is not.
      return near.flatMap((a) =>
        near
          .filter((b) => b !== a && (owners[b] < 0 || a === taken[row]))
          .map((b) => {
            const released = a === taken[row] || b === taken[row] ? -1 : taken[row];
            const others = yielding(a, row, released, b) + yielding(b, row, released, a);
            return { row, a, b, gain: costOf(row, taken[row]) - divisionCost(row, a, b) - others };
          }),
      );
    });
    proposals.sort((p, q) => q.gain - p.gain);
    const touched = new Set<number>();
    for (const { row, a, b, gain } of proposals) {
      if (!(gain > 0)) break;
      const rows = [row, owners[a], owners[b]].filter((own) => own >= 0);
      if (rows.some((own) => touched.has(own)) || daughters.has(a) || daughters.has(b)) continue;
      const rival = proposals.find(
        (other) => other.row !== row && [a, b].some((own) => owners[own] < 0 && other.b === own),
      );
      divisions.set(row, { cells: [a, b], doubt: doubtAt(gain - Math.max(0, rival?.gain ?? 0)) });
      for (const own of rows) touched.add(own);
      daughters.add(a).add(b);
    }
    if (touched.size > 0) continue;

    const nearMisses = new Map(proposals.toReversed().map(({ row, gain }) => [row, -gain]));
    return heads.map((_, row) => {
      const column = taken[row];
      if (column < 0) return divisions.get(row);
      const swaps = offers[row]
        .filter((offer) => isOpen(offer) && offer.column !== column)
        .map((offer) => offer.cost + yielding(offer.column, row, column));
      const margin = Math.min(0, ...swaps) - costOf(row, column);
      return { cells: [column], doubt: doubtAt(Math.min(margin, nearMisses.get(row) ?? Infinity)) };
    });
  }
}

const doubtAt = (margin: number): number => 1 / (1 + Math.exp(Math.max(0, margin)));

/** The shift that most cells share, as when the stage has moved: the densest of those from a head to a cell near it. */
export function commonShift(from: readonly Point[], to: readonly Point[], { radius, step }: Scales): Point {
  const tolerance = Math.max(radius / 2, step);
  const nearby = nearbyAmong(to, 10 * radius);
  const voters = from.filter((_, i) => i % Math.ceil(from.length / 60) === 0);
  const shifts = voters.flatMap((own) =>
    nearby(own, 10 * radius).map((i) => ({ x: to[i].x - own.x, y: to[i].y - own.y })),
  );
  const around = nearbyAmong(shifts, tolerance);
  const still = around({ x: 0, y: 0 }, tolerance);
  const best = shifts
    .map((shift) => around(shift, tolerance))
    .reduce((a, b) => (b.length > a.length ? b : a), still);
  if (best.length < Math.max(4, voters.length / 2, 2 * still.length)) return { x: 0, y: 0 };
  return { x: median(best.map((i) => shifts[i].x)), y: median(best.map((i) => shifts[i].y)) };
}
