import type { Point } from '../geometry';
import { centroidOf, intersection, type Stencil } from '../marks/stencil';

/** One object in one frame, at its centroid. It need not be a living cell. */
export interface Cell extends Point {
  readonly mask: Stencil;
  /** The 1 - IoU that is expected of the mask; 0 if the user gave it. */
  readonly doubt: number;
  /** The object that the user says it is. */
  readonly id?: number;
  /** The user says that it is no object, and so neither is the rest of its track. */
  readonly isRejected?: boolean;
}

/** The mask must not be empty. */
export const cellOf = (mask: Stencil, doubt = 0, id?: number): Cell => ({
  ...centroidOf(mask)!,
  mask,
  doubt,
  id,
});

/** That of a disc of the same area. */
export const radiusOf = ({ mask }: Cell): number => Math.sqrt(mask.area / Math.PI);

/** Intersection over union. */
export function overlapOf(a: Stencil, b: Stencil): number {
  const shared = intersection(a, b).area;
  return shared && shared / (a.area + b.area - shared);
}

export const median = (values: readonly number[]): number =>
  Float64Array.from(values).sort()[values.length >> 1];

/** By rows of 16 pixels, so that a slightly other outline seldom changes the order. */
export const inReadingOrder = (a: Cell, b: Cell): number => (a.y >> 4) - (b.y >> 4) || a.x - b.x || a.y - b.y;
