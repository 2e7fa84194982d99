// How sure the tracker's scores really are. `npm run calibrate` fits these numbers on clips that no network has seen.
import fitted from '../../../models/calibration.json';
import { scaled } from '../../evidence/image/filters';
import { regionOver, type Field } from '../../evidence/image/region';
import type { Shape } from '../../evidence/image/shape';

export interface Calibration {
  /** Near even odds: probits for each unit of log-odds, and at 0. */
  readonly gain: number;
  readonly offset: number;
  /** The terms of s, in probits: always; for each unit of doubt and of dispute; and over the object's size in pixels. */
  readonly spread: Readonly<Record<'base' | 'perDoubt' | 'perDispute' | 'perEdge', number>>;
}

export const CALIBRATION: Calibration = fitted;

/** What the spread of a mask depends on. */
export interface Unsureness {
  readonly shape: Shape;
  readonly doubt: number;
  readonly dispute: Field | null;
}

/** An object that is smaller than this many pixels across counts as this large. */
const SMALLEST = 16;

/** s: how far the true probit may lie from the evidence's. */
export function spreadOf({ shape, doubt, dispute }: Unsureness, terms = CALIBRATION.spread): Field {
  const least =
    terms.base + terms.perDoubt * doubt + terms.perEdge / Math.max(SMALLEST, Math.sqrt(shape.area));
  return dispute
    ? { region: dispute.region, data: scaled(dispute.data, terms.perDispute, least) }
    : { region: regionOver(shape.bounds, Infinity), data: Float32Array.of(least) };
}
