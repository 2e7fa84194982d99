// Where to look for an object in a new frame.
import { closeUpAround, coverage, strided } from '../features/close-up';
import { relit } from '../features/picture';
import { addScaled, scaled } from '../image/filters';
import { padded, regionBounds, regionOver, type Size } from '../image/region';
import { resampleFlow, type Flow } from '../motion/flow';
import { carried } from '../motion/local-flow';
import type { Motion } from '../motion/motion';
import { lengthOf, medianFlow, NO_SHIFT, plus, shifted, shiftedBounds, type Shift } from '../motion/shift';
import { scoreOn, sharesOf } from '../score';
import { coasted } from './hidden';
import type { Attempt, CloseUp } from './propagate';
import { PREDICTION } from './settings';
import type { ObjectView, Tracker } from './tracker';

/** How far the whole frame's backward flow says that a view has moved. */
function shiftBy(back: Flow, { score, extent, velocity }: ObjectView): Shift {
  const { stepX, stepY } = back.region;
  const reach = 2 * lengthOf(velocity) + 0.15 * regionBounds(back.region).right;
  const size = {
    width: Math.round(back.region.width * stepX),
    height: Math.round(back.region.height * stepY),
  };
  const near = resampleFlow(back, regionOver(padded(extent, reach, size), stepX));
  const inside = carried(sharesOf(scoreOn(score, near.region)), near);
  const flow = medianFlow(near, scaled(inside, 1, -0.3));
  return flow ? plus(NO_SHIFT, flow, -1) : velocity;
}

/** Where the object's own motion leads, and the flow back to its last view. An `offered` close-up is taken if it fits. */
export function attemptByFlow(
  tracker: Tracker,
  frame: number,
  { flow: back, match, light }: Motion,
  size: Size,
  offered?: CloseUp,
): Attempt {
  const { last, slip, area } = tracker;
  const frames = Math.abs(frame - last.frame);
  const byFlow = shiftBy(back, last);
  const extra = plus(NO_SHIFT, slip, PREDICTION.slipKept * frames);
  const shift = plus(byFlow, extra);
  const own = closeUpAround(shiftedBounds(last.extent, shift), size, 0.5 * lengthOf(extra), tracker);
  const { region, exposure } =
    offered && coverage(offered.region, own) >= PREDICTION.sharedFit
      ? offered
      : { region: own, exposure: relit(last.exposure, light) };
  const whole = resampleFlow(back, strided(region, 4));
  const { stepX, stepY } = whole.region;
  const mask = sharesOf(scoreOn(last.score, shifted(whole.region, shift, -1)));
  const flow = {
    region: whole.region,
    u: addScaled(whole.u, scaled(mask, -extra.x, shift.x), 1 / stepX),
    v: addScaled(whole.v, scaled(mask, -extra.y, shift.y), 1 / stepY),
  };
  return {
    frame,
    region,
    exposure,
    reference: 'last',
    shift,
    trust: Math.min(1, last.shape.area / (PREDICTION.trustedShare * area)),
    assumed: coasted(last.course, frames),
    emerging: false,
    motion: { guess: { flow, step: back.region.stepX }, match, shift: byFlow },
  };
}

/** A close-up for the object's whole view, with its centre at a place. */
export function attemptAt(
  tracker: Tracker,
  frame: number,
  place: Shift,
  emerging: boolean,
  size: Size,
): Attempt {
  const { shape } = tracker.whole;
  const shift = plus(place, shape, -1);
  const region = closeUpAround(
    shiftedBounds(shape.bounds, shift),
    size,
    0.15 * Math.sqrt(shape.area),
    tracker,
  );
  const trust = emerging ? PREDICTION.coastingTrust : 1;
  return {
    frame,
    region,
    exposure: tracker.last.exposure,
    reference: 'whole',
    shift,
    trust,
    assumed: shift,
    emerging,
    motion: null,
  };
}
