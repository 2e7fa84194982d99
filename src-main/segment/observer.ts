import type { Field, Region } from '../evidence/image/region';
import type { FrameMarks } from '../marks/planes';
import type { Model } from './posterior/model';
import type { Stored } from './store';

/** One frame of an object's grid: where it lies, and what was observed there. */
export interface Observation {
  /** Names everything that the labels depend on. */
  readonly key: readonly unknown[];
  /** The grid's cells in this frame. Null where the object is absent, and no posterior is needed. */
  readonly window: Region | null;
  /** 1, -1 or 0 (unobserved) for each cell. */
  labels(): Promise<Int8Array>;
  /** Evidence finer than the grid, as log-odds, and how far it is trusted (0 to 1). */
  readonly detail: { readonly score: Stored<Field>; readonly trust: number } | null;
  /** From 0 to 1: how likely it is that the evidence has gone wrong unnoticed, which no posterior can show. */
  readonly drift: number;
  /** Marks that win over the posterior. */
  readonly paint: FrameMarks | undefined;
}

/** A source of noisy labels for one object. */
export interface Observer {
  readonly id: number;
  /** The most frames that share one grid, and by how many neighbouring grids overlap. */
  readonly spanFrames: number;
  readonly overlap: number;
  modelFor(frames: number): Model;
  observe(frame: number): Promise<Observation>;
  /** A quick first look at a marked frame, without its neighbours; null if there is none. */
  glance(frame: number): Promise<Observation | null>;
}
