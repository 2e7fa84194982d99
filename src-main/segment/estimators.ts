import { InputError } from '../input-error';
import type { ClipMarks } from '../marks/marks';
import type { Activity, Estimators } from './estimator';
import { keyedEstimators } from './keyed/estimator';
import type { Resources } from './resources';
import type { Settings } from './settings';
import { trackedEstimators } from './tracked/estimator';

/** One for each object that there is something to look for. */
export function estimatorsFor(
  resources: Resources,
  marks: ClipMarks,
  settings: Settings,
  activity: Activity,
): Estimators {
  const { keyColor, backgroundColor, keyTolerance } = settings;
  if (!keyColor && !backgroundColor) return trackedEstimators(resources, marks, settings, activity);
  if (!backgroundColor || keyColor?.toLowerCase() === backgroundColor.toLowerCase()) {
    throw new InputError(
      "The colour key needs the background's colour alone, or two different colours: one for the object and one for the background.",
    );
  }
  return keyedEstimators(resources, marks, { keyColor, backgroundColor, keyTolerance }, settings, activity);
}
