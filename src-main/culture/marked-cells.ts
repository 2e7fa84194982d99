// A frame's found cells, as the user's marks on that frame would have them.
import type { Point } from '../geometry';
import { componentsOf } from '../components';
import {
  contains,
  intersection,
  intersects,
  middlePixel,
  stencilsByValue,
  subtract,
  union,
  unpack,
  type Stencil,
} from '../marks/stencil';
import { cellOf, radiusOf, type Cell } from './cell';
import { shareOut } from './mend';

/** What is said of one object on one frame. */
export interface Claim {
  readonly id: number;
  /** Exactly its pixels. */
  readonly mask?: Stencil;
  /** The cells under this are the object, with these pixels. */
  readonly paint?: Stencil;
  /** Its mask if there is no cell under the paint. */
  readonly otherwise?: Stencil;
  /** The cells at these places are the object. */
  readonly pins: readonly Point[];
}

/** A found cell gives way to a given mask that takes this share of it. */
const REPLACED = 1 / 3;
/** In radii: how far a pin reaches for a cell that is not under it. */
const PIN_REACH = 1.5;

const reshaped = (cell: Cell, mask: Stencil): Cell =>
  mask === cell.mask ? cell : { ...cell, ...cellOf(mask, cell.doubt, cell.id) };

/** Background paint over a cell's middle rejects it. So does a patch of a cell's size where none is found any more. */
export function withRejections(cells: readonly Cell[], background: Stencil, area: number): Cell[] {
  const { labels } = componentsOf(unpack(background), background.box, 1, true);
  const rest = cells.map((cell) => {
    const isRejected =
      contains(background, middlePixel(cell.mask)) ||
      2 * intersection(cell.mask, background).area > cell.mask.area;
    return isRejected ? { ...cell, isRejected } : reshaped(cell, subtract(cell.mask, background));
  });
  const patches = [...stencilsByValue(labels, background.box).values()].filter(
    (patch) =>
      patch.area > area / 10 &&
      patch.area < 4 * area &&
      3 * patch.area > patch.box.width * patch.box.height &&
      !cells.some(({ mask }) => intersects(mask, patch)),
  );
  return [...rest, ...patches.map((patch) => ({ ...cellOf(patch), isRejected: true }))];
}

/** A cell under several objects' paint is shared out among them. Several cells under one's become one. */
function withPaint(cells: readonly Cell[], claims: readonly Claim[]): Cell[] {
  const parts = new Map(claims.map(({ id }): [number, Cell[]] => [id, []]));
  const free = cells.filter((cell) => {
    // A stroke that only grazes a neighbour takes those pixels, and not the neighbour.
    const over = claims.filter(
      ({ paint }) =>
        3 * intersection(paint, cell.mask).area >= Math.min(paint!.area, cell.mask.area) ||
        contains(paint, middlePixel(cell.mask)),
    );
    if (over.length === 0) return true;
    shareOut(
      cell.mask,
      over.map(({ paint }) => paint!),
    ).forEach((mask, i) => mask && parts.get(over[i].id)!.push(cellOf(mask, cell.doubt)));
    return false;
  });
  return claims.reduce((all, { id, paint, otherwise, pins }) => {
    const own = parts.get(id)!;
    const stays = all.filter((cell) => own.length === 0 && pins.some((pin) => contains(cell.mask, pin)));
    const bodies = [...own, ...stays];
    const mask = bodies.reduce(
      (whole, cell) => union(whole, cell.mask),
      bodies.length ? paint! : union(paint, otherwise),
    );
    return withCells(all, [cellOf(mask, Math.max(0, ...bodies.map(({ doubt }) => doubt)), id)]);
  }, free);
}

function withCells(cells: readonly Cell[], given: readonly Cell[]): Cell[] {
  const rest = cells.flatMap((cell) => {
    const mask = given.reduce((left, other) => subtract(left, other.mask), cell.mask);
    return mask.area > (cell.id ? 0 : (1 - REPLACED) * cell.mask.area) ? reshaped(cell, mask) : [];
  });
  return [...rest, ...given];
}

export function withClaims(found: readonly Cell[], claims: readonly Claim[]): Cell[] {
  const painted = withPaint(
    found,
    claims.filter(({ mask, paint }) => paint && !mask),
  );
  const cells = withCells(
    painted,
    claims.flatMap(({ id, mask }) => (mask?.area ? cellOf(mask, 0, id) : [])),
  );
  for (const { id, pins } of claims.filter(({ mask }) => !mask)) {
    for (const pin of pins) {
      const remoteness = cells.map((cell) =>
        contains(cell.mask, pin) ? 0 : Math.hypot(cell.x - pin.x, cell.y - pin.y) / radiusOf(cell),
      );
      const nearest = remoteness.indexOf(Math.min(...remoteness));
      if (remoteness[nearest] <= PIN_REACH && !cells[nearest].id && !cells[nearest].isRejected)
        cells[nearest] = { ...cells[nearest], id };
    }
  }
  return cells;
}
