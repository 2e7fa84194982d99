// An object that has just gone out of sight is still somewhere. It coasts on, and keeps its claim on that place.
import { scaled } from '../image/filters';
import { meet, type Bounds, type Field } from '../image/region';
import { NO_SHIFT, plus, shifted, shiftedBounds, type Shift } from '../motion/shift';
import { SURE } from '../score';
import { PREDICTION } from './settings';
import type { ObjectView } from './tracker';

/** How far it has come so many frames after it was last seen. */
export const coasted = (course: Shift, frames: number): Shift =>
  plus(NO_SHIFT, course, Math.min(PREDICTION.coastingFrames, frames));

type Whereabouts = Pick<ObjectView, 'extent' | 'velocity' | 'course'>;

export const whereabouts = (view: Whereabouts, age: number): { extent: Bounds; velocity: Shift } =>
  age ? { extent: shiftedBounds(view.extent, coasted(view.course, age)), velocity: view.course } : view;

/** Whether a rival that was within `extent` a frame ago can show within some bounds. */
export const reaches = ({ extent, velocity }: { extent: Bounds; velocity: Shift }, bounds: Bounds): boolean =>
  meet(shiftedBounds(extent, velocity), bounds);

/** A view as its rivals take it, `age` frames later: nothing of it shows, but its amodal mask has moved on. */
export function hiddenView(view: ObjectView, age: number): ObjectView {
  if (age === 0) return view;
  const region = shifted(view.amodal.region, coasted(view.course, age));
  const blank = (value: number): Field => ({
    region: { ...region, width: 1, height: 1 },
    data: Float32Array.of(value),
  });
  return {
    ...view,
    ...whereabouts(view, age),
    score: blank(-SURE),
    amodal: { region, data: scaled(view.amodal.data, PREDICTION.fading ** age) },
    descent: blank(0),
    likeness: { memory: blank(-1), keys: blank(-1) },
  };
}
