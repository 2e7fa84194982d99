import type { Field, Region } from '../evidence/image/region';
import type { Stencil } from '../marks/stencil';
import type { Model } from './posterior/model';
import type { Stored } from './store';

/** Marks that win over the posterior, the later ones over the earlier. */
export interface Overrides {
  readonly mask?: Stencil;
  readonly against: readonly Stencil[];
  readonly own?: Stencil;
}

/** One frame of an object's grid: where it lies, and what was observed there. */
export interface Observation {
  /** Names everything that the labels depend on. */
  readonly key: readonly unknown[];
  /** The grid's cells in this frame. Null where the object is absent, and no posterior is needed. */
  readonly window: Region | null;
  /** 1, -1 or 0 (unobserved) for each cell. */
  labels(): Promise<Int8Array>;
  /** Evidence finer than the grid, as log-odds. */
  readonly score: Stored<Field> | null;
  /** In a bridged frame: the scores at the gap's ends, brought here. They lend only what is too fine for the grid. */
  readonly borrowed?: Stored<Field>;
  /** The 1 - IoU that the evidence expects of itself. Where it has no score, what the posterior cannot see of that. */
  readonly doubt: number;
  readonly paint: Overrides;
}

/** A source of noisy labels for one object. */
export interface Observer {
  readonly id: number;
  /** The most frames that share one grid, and by how many neighbouring grids overlap. */
  readonly spanFrames: number;
  readonly overlap: number;
  modelFor(frames: number): Model;
  observe(frame: number): Promise<Observation>;
  /** A quick first answer for one frame, without its neighbours; null if there is none. */
  preview(frame: number): Promise<Observation | null>;
}

export const absence = (vertices: number, doubt = 0, paint: Overrides = { against: [] }): Observation => ({
  key: ['absent'],
  window: null,
  labels: async () => new Int8Array(vertices).fill(-1),
  score: null,
  doubt,
  paint,
});
