// An object that has just gone out of sight is still somewhere. It coasts on, and keeps its claim on that place.
import { scaled } from '../image/filters';
import type { Bounds, Field } from '../image/region';
import { NO_SHIFT, plus, shifted, shiftedBounds, type Shift } from '../motion/shift';
import { SURE } from '../score';
import type { ObjectView } from './tracker';

export const COASTING_FRAMES = 16;
/** What is left of its amodal mask after each frame. */
const FADING = 0.97;

/** How far it has come so many frames after it was last seen. */
export const coasted = (course: Shift, frames: number): Shift =>
  plus(NO_SHIFT, course, Math.min(COASTING_FRAMES, frames));

type Whereabouts = Pick<ObjectView, 'extent' | 'velocity' | 'course'>;

export const whereabouts = (view: Whereabouts, age: number): { extent: Bounds; velocity: Shift } =>
  age ? { extent: shiftedBounds(view.extent, coasted(view.course, age)), velocity: view.course } : view;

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
    amodal: { region, data: scaled(view.amodal.data, FADING ** age) },
    descent: blank(0),
    likeness: { memory: blank(-1), keys: blank(-1) },
  };
}
