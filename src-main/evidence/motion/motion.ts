import type { Frame } from '../../media/clip';
import { lightnessOf, pictureOf, PLAIN_EXPOSURE } from '../features/picture';
import { uncropped } from '../image/crop';
import { blur, dot, scaled, sumOf } from '../image/filters';
import { frameBounds, regionOver, type Field } from '../image/region';
import { warp } from '../image/resample';
import { denseFlow, type Flow } from './flow';

/** How the whole picture moves from one frame to another. */
export interface Motion {
  readonly flow: Flow;
  /** The correlation of the two frames once the flow is undone: near 1 within a shot, near 0 with noise. */
  readonly match: number;
  /** How many times as bright the first frame is, if the light has changed at a stroke; else 1. */
  readonly light: number;
}

/** Two frames that match less than this are not of one shot. */
export const SAME_SHOT = 0.4;
/** The most cells that a whole frame's flow is computed on. */
const FLOW_CELLS = 15_000;
/** A picture that correlates less than this with its own blur is mostly grain. */
const GRAIN = 0.3;

/** A step in the light changes the mean level by a factor in this range, and explains the frames this well. */
const LIGHT_STEP = { least: 1.12, most: 10, match: 0.7 };

/** A frame's lightness, as coarse as its flow is. */
export const overviewOf = (frame: Frame): Field =>
  lightnessOf(pictureOf(uncropped(frame), regionOver(frameBounds(frame), 1, FLOW_CELLS), PLAIN_EXPOSURE));

/** Frames of grain, such as a few dim cells on a noisy ground, never correlate, and yet may be of one scene. */
const isGrain = ({ region, data }: Field): boolean => correlation(data, blur(data, region, 2)) < GRAIN;

/** Whether a frame is all one level, as a dropped one is. */
export const isBlank = ({ data }: Field): boolean => data.every((level) => Math.abs(level - data[0]) < 1);

function motionInEvenLight(from: Field, to: Field): Motion {
  const flow = denseFlow(from, to);
  const match =
    isGrain(from) && isGrain(to) ? 1 : correlation(from.data, warp(to.data, flow.u, flow.v, from.region));
  return { flow, match, light: 1 };
}

export function motionBetween(from: Field, to: Field): Motion {
  const even = motionInEvenLight(from, to);
  const { middle } = PLAIN_EXPOSURE;
  const [now, then] = [from, to].map(({ data }) => sumOf(data) / data.length + middle);
  const [light, factor] = [now / then, Math.max(now / then, then / now)];
  if (!(factor > LIGHT_STEP.least && factor < LIGHT_STEP.most)) return even;
  // The mean also changes when something large comes into view, and then a gain fits worse.
  const stepped = motionInEvenLight(from, { ...to, data: scaled(to.data, light, middle * (light - 1)) });
  return stepped.match > Math.max(even.match, LIGHT_STEP.match) ? { ...stepped, light } : even;
}

/** Like Pearson's correlation, but it also falls when one plane has far less contrast than the other. */
function correlation(a: Float32Array, b: Float32Array): number {
  const [sumA, sumB, squares, products] = [sumOf(a), sumOf(b), dot(a, a) + dot(b, b), dot(a, b)];
  const n = a.length;
  return (2 * (products - (sumA * sumB) / n) + 1) / (squares - (sumA * sumA + sumB * sumB) / n + 1);
}
