import type { LatentField, Overrides } from './posterior/latent';
import type { Presence, SpanDiagnostics } from './result';
import type { Control } from './workers/control';

/** What is known of one object in one frame. */
export interface Answer extends Omit<Presence, 'id' | 'provisional'> {
  /** Names everything that the field depends on. */
  readonly key: readonly unknown[];
  /** Null where only paint speaks for the object. `forPixels` unless a coarse sketch is to be made of it. */
  field(forPixels: boolean): Promise<LatentField | null>;
  readonly paint: Overrides;
}

/** Works out one object's posterior, frame by frame and on demand. */
export interface Estimator {
  readonly id: number;
  answer(frame: number): Promise<Answer>;
  /** A quick first answer; null if there is none. */
  preview(frame: number): Promise<Answer | null>;
  /** Of the chains behind the answers so far. */
  diagnostics(): SpanDiagnostics[];
}

/** What a run shares with its estimators. */
export interface Activity {
  readonly signal: AbortSignal;
  readonly control: Control;
}

/** The estimators of one run. */
export interface Estimators {
  /** By ascending id. */
  readonly objects: readonly Estimator[];
  /** Resolves if the run has to track, which makes first answers worth showing. */
  readonly slow: Promise<void>;
  /** At least this share of the work is done. */
  progress(): number;
}

export const absence = (doubt = 0, paint: Overrides = { against: [] }): Answer => ({
  key: ['absent'],
  field: async () => null,
  present: Boolean(paint.own?.area || paint.mask?.area),
  doubt,
  paint,
});
