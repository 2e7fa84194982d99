import { z } from 'zod';
import { ANY_AREA, MOST_FEATHER, MOST_GROWTH } from './finish-limits';

const area = z.int().min(0).max(ANY_AREA);

/** What is done to an object's result after the run, in this order. A step that is missing or 0 does nothing. */
export const finishSchema = z.object({
  /** Holes of up to this many pixels are filled. */
  fillHoles: area.optional(),
  /** Pieces of up to this many pixels are dropped, but never the largest. */
  dropIslands: area.optional(),
  /** Pixels by which the outline moves out, or in if negative. */
  grow: z.int().min(-MOST_GROWTH).max(MOST_GROWTH).optional(),
  /** Pixels to either side of the outline over which alpha fades. Masks stay as they are. */
  feather: z.number().min(0).max(MOST_FEATHER).optional(),
});

export type Finish = z.infer<typeof finishSchema>;

export interface FinishedObject {
  readonly id: number;
  readonly finish?: Finish;
}

export function changesMask({ finish }: FinishedObject): boolean {
  return Boolean(finish?.fillHoles || finish?.dropIslands || finish?.grow);
}
