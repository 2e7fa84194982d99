// Links cells into chains, a frame at a time. How far and how steadily they move is learnt on the way.
import type { Point, Size } from '../geometry';
import { median, radiusOf, type Cell } from './cell';
import { commonShift, match, type Head, type Match, type Scales } from './match';
import { nearbyAmong } from './nearby';

/** A cell with its links. */
export interface Node {
  readonly frame: number;
  cell: Cell;
  before?: Node;
  /** None, one, or two daughters. */
  after: Node[];
  /** Of the link from `before`. */
  doubt: number;
}

/** A track may be missing from so many frames in a row. */
export const LONGEST_GAP = 3;
/** The weight of a new frame in the running scales. */
const LEARNING = 0.3;

interface Open {
  readonly node: Node;
  readonly since: number;
  readonly age: number;
  /** Its last step, and the stage's steps since. */
  readonly velocity: Point;
  readonly drift: Point;
}

const STILL: Point = { x: 0, y: 0 };

/** Changes a frame's cells in the light of what they were matched to; the very same if there is nothing to change. */
export type Revision = (
  heads: readonly (Head & { readonly node: Node })[],
  matches: readonly (Match | undefined)[],
  cells: readonly Cell[],
) => readonly Cell[];

export class Linker {
  /** By frame. */
  readonly nodes: Node[][] = [];
  private open: Open[] = [];
  private scales?: Scales;
  /** Sums over links, whose ratio is the share of a step that is repeated in the next. */
  private readonly steadiness = { products: 0, squares: 1 };

  constructor(
    private readonly size: Size,
    private readonly revise?: Revision,
  ) {}

  /** Frames ascend. One that is left out is no gap. */
  add(frame: number, given: readonly Cell[]): void {
    let cells = given;
    let matches: (Match | undefined)[] = [];
    let shift = STILL;
    if (this.open.length > 0 && cells.length > 0) {
      this.scales ??= this.firstScales(cells);
      const recent = this.open
        .filter(({ since }) => since === 1)
        .map((own) => this.headOf(own, STILL).expected);
      shift = commonShift(recent, cells, this.scales);
      const heads = this.open.map((own) => this.headOf(own, shift));
      matches = match(heads, cells, this.size, this.scales);
      cells = this.revise?.(heads, matches, cells) ?? cells;
      if (cells !== given) matches = match(heads, cells, this.size, this.scales);
      this.learn(heads, matches, cells);
    }
    this.extend(frame, cells, matches, shift);
  }

  private headOf({ node, since, age, velocity, drift }: Open, shift: Point): Head & { node: Node } {
    const { cell } = node;
    const kept = Math.max(0, Math.min(1, this.steadiness.products / this.steadiness.squares));
    const steps = kept === 1 ? since : (kept * (1 - kept ** since)) / (1 - kept);
    const along = (axis: keyof Point): number =>
      cell[axis] + drift[axis] + shift[axis] + steps * velocity[axis];
    return { node, cell, since, age, expected: { x: along('x'), y: along('y') } };
  }

  /** Before anything is linked, a step is the way to the nearest cell. */
  private firstScales(cells: readonly Cell[]): Scales {
    const before = this.open.map(({ node }) => node.cell);
    const radius = median(before.map(radiusOf));
    const shift = commonShift(before, cells, { radius, step: 0 });
    const [nearby, reach] = [nearbyAmong(cells, 10 * radius), 10 * radius];
    const steps = before.map((own) => {
      const place = { x: own.x + shift.x, y: own.y + shift.y };
      return Math.min(
        reach,
        ...nearby(place, reach).map((i) => Math.hypot(cells[i].x - place.x, cells[i].y - place.y)),
      );
    });
    return { radius, step: median(steps) };
  }

  private learn(
    heads: readonly Head[],
    matches: readonly (Match | undefined)[],
    cells: readonly Cell[],
  ): void {
    const misses = heads.flatMap(({ expected, since }, i) => {
      const [only, sister] = (matches[i]?.cells ?? []).map((own) => cells[own]);
      return only && !sister && since === 1 ? Math.hypot(only.x - expected.x, only.y - expected.y) : [];
    });
    if (misses.length === 0) return;
    const { radius, step } = this.scales!;
    this.scales = {
      radius: radius + LEARNING * (median(cells.map(radiusOf)) - radius),
      step: step + LEARNING * (median(misses) - step),
    };
  }

  private extend(
    frame: number,
    cells: readonly Cell[],
    matches: readonly (Match | undefined)[],
    shift: Point,
  ): void {
    const nodes = (this.nodes[frame] = cells.map((cell): Node => ({ frame, cell, after: [], doubt: 0 })));
    const next = nodes.map((node): Open => ({
      node,
      since: 1,
      age: Infinity,
      velocity: STILL,
      drift: STILL,
    }));
    this.open.forEach((own, i) => {
      const { node, since, age, velocity: last } = own;
      const drift = { x: own.drift.x + shift.x, y: own.drift.y + shift.y };
      const { cells: found = [], doubt = 0 } = matches[i] ?? {};
      if (found.length === 0 && since <= LONGEST_GAP) next.push({ ...own, since: since + 1, drift });
      for (const index of found) {
        Object.assign(nodes[index], { before: node, doubt });
        node.after.push(nodes[index]);
        const along = (axis: keyof Point): number =>
          (cells[index][axis] - node.cell[axis] - drift[axis]) / since;
        const velocity = { x: along('x'), y: along('y') };
        next[index] = { ...next[index], ...(found.length > 1 ? { age: 0 } : { age: age + since, velocity }) };
        if (found.length > 1) continue;
        this.steadiness.products += velocity.x * last.x + velocity.y * last.y;
        this.steadiness.squares += last.x ** 2 + last.y ** 2;
      }
    });
    this.open = next;
  }
}
