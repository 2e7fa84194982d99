import type { Lineage } from '../culture/lineage';
import type { Box } from '../geometry';
import type { IdPlane } from '../marks/id-plane';
import type { View } from './settings';

export type { Box };

/** One object in one frame, in pixels of the full-size frame. */
export interface Measurement {
  readonly id: number;
  /** How many pixels of the mask have this id. */
  readonly area: number;
  /** The credible interval of the area, from joint draws. */
  readonly areaLower: number;
  readonly areaUpper: number;
  /** The mean column and row of the mask's pixels; null, like `bounds`, where it has none. */
  readonly centroid: { readonly x: number; readonly y: number } | null;
  /** The ends of the centroid's credible intervals. There are none if every draw is empty. */
  readonly centroidBand?: { readonly x: readonly [number, number]; readonly y: readonly [number, number] };
  readonly bounds: Box | null;
  /** The expected 1 - IoU of its mask, from 0 (sure) to 1. */
  readonly doubt: number;
}

/** One object's posterior in one frame. The planes cover `box`, row by row, and are 0 outside it. */
export interface ObjectMaps {
  readonly id: number;
  readonly box: Box;
  /** The posterior mean and the ends of the credible interval, times 65535. */
  readonly probability: Uint16Array;
  readonly lower: Uint16Array;
  readonly upper: Uint16Array;
}

export interface FrameMaps<Ids extends IdPlane = IdPlane> {
  readonly width: number;
  readonly height: number;
  /** For each pixel, the likeliest object whose probability exceeds the threshold, or 0. Bytes, unless an id is past 254. */
  readonly ids: Ids;
  /** Like `measurements`, one for each of the result's `objectIds`, in that order. */
  readonly objects: readonly ObjectMaps[];
  readonly measurements: readonly Measurement[];
  /** The ids that are locked here, in groups by when they were. Each group's pixels are safe from all later ones. */
  readonly locked?: readonly (readonly number[])[];
}

/** A frame's mask on square cells of `step` pixels, row by row. */
export interface Sketch<Ids extends IdPlane = IdPlane> {
  readonly step: number;
  readonly width: number;
  readonly height: number;
  readonly ids: Ids;
}

/** How the chains behaved for one object over one span of frames. Where the prior is drawn from, there are no sweeps. */
export interface SpanDiagnostics {
  readonly objectId: number;
  readonly firstFrame: number;
  readonly frameCount: number;
  /** n and K. */
  readonly vertices: number;
  readonly maxModes: number;
  /** A chain's sweeps, and how many of them were burn-in. */
  readonly iterations: number;
  readonly burnIn: number;
  /** For each chain, k and c at evenly spaced sweeps from the first to the last. */
  readonly traces: readonly { readonly k: readonly number[]; readonly c: readonly number[] }[];
  /** Split R-hat and effective sample size of k, log c and the soft labels; null where undefined. */
  readonly rhat: { readonly k: number | null; readonly c: number | null; readonly labels: number | null };
  readonly ess: { readonly k: number | null; readonly c: number | null; readonly labels: number | null };
  /** Whether the chains agree on the soft labels, which is what the maps show. */
  readonly converged: boolean;
}

/** What marks do on a frame: they start tracks, they are labels, or labels on other frames have moved its outline. */
export type Source = 'key' | 'label' | 'carried';

/** What is known of one object in one frame without making its maps. */
export interface Presence {
  readonly id: number;
  readonly present: boolean;
  /** From 0 (sure, or locked) to 1. */
  readonly doubt: number;
  readonly source?: Source;
  /** Set while this is only a first answer, which the run will replace. */
  readonly provisional?: true;
}

/** Something about the input that may not be what the user meant. */
export interface Warning {
  readonly message: string;
  readonly objectId?: number;
  readonly frame?: number;
}

/** The result of a run. It fills in while the run goes on, and stays readable if the run is cancelled. */
export interface Segmentation<Ids extends IdPlane = IdPlane> {
  /** Ascending. */
  readonly objectIds: readonly number[];
  /** Whether `maps` and `measure` can answer for this frame yet. */
  has(frame: number): boolean;
  /** Where two results of one segmenter give a frame the same fingerprint, they give it the same maps. */
  fingerprint(frame: number): string;
  /** One for each of `objectIds`, in that order. */
  presence(frame: number): readonly Presence[];
  /** At the run's own threshold and level, unless others are given. */
  maps(frame: number, view?: Partial<View>): Promise<FrameMaps<Ids>>;
  /** The `measurements` of `maps`, without its planes. */
  measure(frame: number, view?: Partial<View>): Promise<readonly Measurement[]>;
  /** The mask of `maps` on coarse cells, which takes a fraction of the time; null where masks or locks fix pixels. */
  sketch?(frame: number, view?: Partial<View>): Promise<Sketch<Ids> | null>;
  /** For each frame, the doubt of its most doubtful object; null until the frame has a result. */
  readonly doubt: readonly (number | null)[];
  /** The frame where a correction should gain most; null if there is none. */
  readonly suggestedFrame: number | null;
  /** Empty with `evidenceOnly`. */
  readonly diagnostics: readonly SpanDiagnostics[];
  /** Only with the settings `findAll`, `divisions` or `link`. */
  readonly lineage?: Lineage;
  /** About the marks. Empty until the run has finished. */
  readonly warnings: readonly Warning[];
}

/** What the engine finds, before locks are laid over it. */
export interface ComputedSegmentation extends Omit<Segmentation, 'maps' | 'measure' | 'sketch' | 'warnings'> {
  maps(frame: number, view: View): Promise<FrameMaps>;
  measure(frame: number, view: View): Promise<readonly Measurement[]>;
  sketch?(frame: number, view: View): Promise<Sketch | null>;
}

export interface Progress {
  readonly stage: 'tracking' | 'sampling';
  /** Of the whole run, from 0 to 1. */
  readonly fraction: number;
}

export interface RunOptions<Ids extends IdPlane = IdPlane> {
  /** Aborting rejects the run with the signal's reason. Finished work stays cached. */
  readonly signal?: AbortSignal;
  /** The frame to answer first. With one, frames may get a provisional answer, and `onFrames` reports them again. */
  readonly focus?: number;
  readonly onProgress?: (progress: Progress) => void;
  /** Called each time frames get a result or a better one. */
  readonly onFrames?: (frames: readonly number[], result: Segmentation<Ids>) => void;
  /** After a provisional answer the run waits for this, which leaves the processor to whoever shows that frame. */
  readonly untilShown?: (frame: number) => Promise<void>;
}
