// What time says of a finder's mistakes. Objects do not fuse, blink, or live for one frame.
import { boxOfFrame, commonBox, type Point, type Size } from '../geometry';
import {
  forEachRow,
  intersection,
  stencilOf,
  stencilsByValue,
  subtract,
  union,
  unpack,
  type Stencil,
} from '../marks/stencil';
import { nearestSeeds } from '../matte/distance';
import { cellOf, overlapOf, radiusOf } from './cell';
import type { Node, Revision } from './linker';
import { nearbyAmong } from './nearby';

/** A track of so many frames is taken to be an object of its own. */
const ESTABLISHED = 3;
/** A lost cell is in another's mask if that covers this share of it, and has grown by this share of it. */
const SWALLOWED = { covered: 0.5, growth: 0.4 };
/** The least doubt of a mask that time has changed, and that of one which only time has made. */
const DOUBT = { mended: 0.3, bridged: 0.5 };

export function moved(mask: Stencil, by: Point, size: Size): Stencil {
  const box = { ...mask.box, x: mask.box.x + Math.round(by.x), y: mask.box.y + Math.round(by.y) };
  const within = commonBox(box, boxOfFrame(size));
  return stencilOf(unpack({ ...mask, box }, within), within);
}

/** A mask's pixels, each given to the nearest of some others. A part may be missing. */
export function shareOut(mask: Stencil, among: readonly Stencil[]): (Stencil | undefined)[] {
  const { box } = mask;
  const seeds = new Int32Array(box.width * box.height);
  among.forEach((own, i) =>
    forEachRow(intersection(own, mask), (y, left, right) => {
      const row = (y - box.y) * box.width - box.x;
      // A pixel that several hold is left to the nearest.
      for (let at = row + left; at < row + right; at++) seeds[at] = seeds[at] ? -1 : i + 1;
    }),
  );
  const [pixels, nearest] = [
    unpack(mask),
    nearestSeeds(
      seeds.map((seed) => Math.max(0, seed)),
      box,
    ),
  ];
  const parts = stencilsByValue(
    nearest.map((seed, at) => pixels[at] && seeds[seed]),
    box,
  );
  return among.map((_, i) => parts.get(i + 1));
}

/** The node and those before it, back to a division or its start, and `limit` at most. */
function runBefore(last: Node, limit: number): Node[] {
  const run = [last];
  while (run.length < limit && run[0].before?.after.length === 1) run.unshift(run[0].before);
  return run;
}

function runAfter(first: Node, limit: number): Node[] {
  const run = [first];
  while (run.length < limit && run.at(-1)!.after.length === 1) run.push(run.at(-1)!.after[0]);
  return run;
}

const isGiven = ({ cell }: Node): boolean => Boolean(cell.id ?? cell.isRejected);

/** Where a lost cell's place is taken by a neighbour that has grown by as much, the two are parted again. */
export function partingOfClumps(size: Size): Revision {
  return (heads, matches, cells) => {
    const owners = new Map(
      matches.flatMap((own, i) => (own?.cells.length === 1 ? [[own.cells[0], i] as const] : [])),
    );
    const expected = (i: number): Stencil => {
      const { cell, expected: place } = heads[i];
      return moved(cell.mask, { x: place.x - cell.x, y: place.y - cell.y }, size);
    };
    const isEstablished = (i: number): boolean => {
      const run = runBefore(heads[i].node, ESTABLISHED);
      return run.length === ESTABLISHED || run.some(isGiven) || run[0].frame === 0;
    };
    const nearby = nearbyAmong(cells, 4 * radiusOf(cells[0]));
    const clumps = new Map<number, number[]>();
    heads.forEach(({ cell, since, expected: place }, i) => {
      if (matches[i] || since > 1 || !isEstablished(i)) return;
      const mask = expected(i);
      const clump = nearby(place, 4 * radiusOf(cell)).find(
        (j) => intersection(cells[j].mask, mask).area > SWALLOWED.covered * cell.mask.area,
      );
      const owner = owners.get(clump!);
      if (clump === undefined || owner === undefined || cells[clump].id || !isEstablished(owner)) return;
      const [smaller, larger] = [cell.mask.area, heads[owner].cell.mask.area].sort((a, b) => a - b);
      if (cells[clump].mask.area > larger + SWALLOWED.growth * smaller)
        clumps.set(clump, [...(clumps.get(clump) ?? [owner]), i]);
    });
    if (clumps.size === 0) return cells;
    return cells.flatMap((cell, j) => {
      const parts = clumps.has(j) ? shareOut(cell.mask, clumps.get(j)!.map(expected)) : [undefined];
      return parts.every(Boolean)
        ? parts.map((mask) => cellOf(mask!, Math.max(cell.doubt, DOUBT.mended)))
        : cell;
    });
  };
}

function touches(a: Stencil, b: Stencil): boolean {
  const nudged = (x: number, y: number): Stencil => ({
    ...a,
    box: { ...a.box, x: a.box.x + x, y: a.box.y + y },
  });
  return [nudged(2, 0), nudged(-2, 0), nudged(0, 2), nudged(0, -2)].some((own) => overlapOf(own, b) > 0);
}

/** Takes out the tracks that end within a few frames. One that lay against another was a piece of it, and goes back. */
export function dropFlickers(nodes: Node[][]): void {
  const dropped = new Set<Node>();
  for (const first of nodes.flat().filter(({ before }) => before?.after.length !== 1)) {
    const run = runAfter(first, ESTABLISHED);
    const last = run.at(-1)!;
    if (run.length === ESTABLISHED || last.after.length > 0 || run.some(isGiven)) continue;
    // At the clip's ends a short track is no sign of a mistake.
    if (first.frame === 0 || last.frame === nodes.length - 1) continue;
    if (first.before) first.before.after = first.before.after.filter((own) => own !== first);
    for (const node of run) {
      dropped.add(node);
      const { mask } = node.cell;
      const whole = nodes[node.frame].find(
        (other) =>
          Math.abs(other.cell.x - node.cell.x) < other.cell.mask.box.width + mask.box.width &&
          !dropped.has(other) &&
          !isGiven(other) &&
          touches(mask, other.cell.mask),
      );
      if (whole) whole.cell = cellOf(union(whole.cell.mask, mask), Math.max(whole.cell.doubt, DOUBT.mended));
    }
  }
  nodes.forEach((own, frame) => (nodes[frame] = own.filter((node) => !dropped.has(node))));
}

/** Fills each gap with the mask from its nearer end, where that is free and `isPlausible`. */
export function bridgeGaps(
  nodes: Node[][],
  size: Size,
  isPlausible: (frame: number, mask: Stencil) => boolean,
): void {
  for (const end of nodes.flat()) {
    const start = end.before;
    if (start?.after.length !== 1) continue;
    for (let frame = start.frame + 1; frame < end.frame; frame++) {
      const share = (frame - start.frame) / (end.frame - start.frame);
      const [from, to] = [start.cell, end.cell];
      const model = share <= 0.5 ? from : to;
      const along = (axis: keyof Point): number => from[axis] + share * (to[axis] - from[axis]) - model[axis];
      const whole = moved(model.mask, { x: along('x'), y: along('y') }, size);
      const mask = nodes[frame].reduce((rest, { cell }) => subtract(rest, cell.mask), whole);
      if (2 * mask.area <= model.mask.area || !isPlausible(frame, mask)) continue;
      const node: Node = {
        frame,
        cell: cellOf(mask, DOUBT.bridged),
        before: end.before,
        after: [end],
        doubt: end.doubt,
      };
      [end.before!.after, end.before] = [[node], node];
      nodes[frame].push(node);
    }
  }
}
