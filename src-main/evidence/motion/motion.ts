import type { Frame } from '../../media/clip';
import { blur } from '../image/filters';
import { pictureOf } from '../image/picture';
import { frameBounds, regionOver, type Field } from '../image/region';
import { warp } from '../image/resample';
import { denseFlow, type Flow } from './flow';

/** How the whole picture moves between two frames. */
export interface Motion {
  readonly forward: Flow;
  readonly backward: Flow;
  /** The correlation of the two frames once the flow is undone: near 1 within a shot, near 0 with noise. */
  readonly match: number;
}

/** The most cells that a whole frame's flow is computed on. */
const FLOW_CELLS = 26_000;

/** A picture that correlates less than this with its own blur is mostly grain. */
const GRAIN = 0.3;

/** Frames of grain, such as a few dim cells on a noisy ground, never correlate, and yet may be of one scene. */
const isGrain = ({ region, data }: Field): boolean => correlation(data, blur(data, region, 2)) < GRAIN;

export function motionBetween(first: Frame, second: Frame): Motion {
  const region = regionOver(frameBounds(first), 1, FLOW_CELLS);
  const [from, to] = [first, second].map((frame): Field => ({
    region,
    data: pictureOf(frame, region).channels[0],
  }));
  const forward = denseFlow(from, to);
  const match =
    isGrain(from) && isGrain(to) ? 1 : correlation(from.data, warp(to.data, forward.u, forward.v, region));
  return { forward, backward: denseFlow(to, from), match };
}

export const reversed = ({ forward, backward, match }: Motion): Motion => ({
  forward: backward,
  backward: forward,
  match,
});

/** Like Pearson's correlation, but it also falls when one plane has far less contrast than the other. */
export function correlation(a: Float32Array, b: Float32Array): number {
  let [sumA, sumB, squares, products] = [0, 0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    sumA += a[i];
    sumB += b[i];
    squares += a[i] * a[i] + b[i] * b[i];
    products += a[i] * b[i];
  }
  const n = a.length;
  return (2 * (products - (sumA * sumB) / n) + 1) / (squares - (sumA * sumA + sumB * sumB) / n + 1);
}
