// Flow between two close-ups, and measures of how well a flow explains them.
import { unsetFloats } from '../../kernels/scratch-planes';
import { filled, kernel } from '../../kernels/kernel';
import { lightnessOf, type Picture } from '../features/picture';
import { scaled } from '../image/filters';
import type { Field } from '../image/region';
import { warp } from '../image/resample';
import { denseFlow, halved, improveFlow, resampleFlow, type Flow } from './flow';

/** A guess is refined on coarser cells first while both sides have this many. */
const SMALLEST_SIDE = 32;

function refine(from: Field, to: Field, guess: Flow, guessStep: number): Flow {
  const { region } = from;
  const coarser = Math.min(region.width, region.height) >= SMALLEST_SIDE && region.stepX < guessStep;
  const start = coarser ? refine(halved(from), halved(to), guess, guessStep) : guess;
  return improveFlow(from, to, resampleFlow(start, region));
}

/** A flow that was worked out on cells of `step` pixels. */
export interface Guess {
  readonly flow: Flow;
  readonly step: number;
}

/** The flow from one close-up to another on the same cells, and how far the way back misses each cell. */
export function localFlow(
  here: Picture,
  there: Picture,
  guess: Guess | null,
): { flow: Flow; miss: Float32Array } {
  const [from, to] = [lightnessOf(here), { ...lightnessOf(there), region: here.region }];
  const flow = guess ? refine(from, to, guess.flow, guess.step) : denseFlow(from, to);
  const [coarseFrom, coarseTo] = [halved(from), halved(to)];
  const { region, u, v } = resampleFlow(flow, coarseFrom.region);
  const reversed = { region, u: scaled(u, -1), v: scaled(v, -1) };
  const back = resampleFlow(improveFlow(coarseTo, coarseFrom, reversed), flow.region);
  const [backU, backV] = [back.u, back.v].map((plane) => scaled(carried(plane, flow), -1));
  return { flow, miss: flowGap(flow, { ...back, u: backU, v: backV }) };
}

/** A plane of the other close-up, brought here by the flow. */
export const carried = (plane: Float32Array, { region, u, v }: Flow): Float32Array =>
  warp(plane, u, v, region);

/** The square root of the distance between two flows, in cells. */
export function flowGap(a: Flow, b: Flow): Float32Array {
  const gap = unsetFloats(a.u.length);
  kernel('rootDistance', a.u, a.v, b.u, b.v, filled(gap), gap.length);
  return gap;
}

/** The square root of the difference in colour that is left once a flow is undone. */
export function misfitUnder(flow: Flow, here: Picture, there: Picture): Float32Array {
  const misfit = unsetFloats(flow.u.length);
  kernel('rootMisfit', here.data, carried(there.data, flow), filled(misfit), misfit.length);
  return misfit;
}
