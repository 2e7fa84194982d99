import { InputError } from '../input-error';
import type { ClipMarks } from '../marks/marks';
import { keyedObserver } from './keyed-observer';
import type { Observer } from './observer';
import type { Settings } from './settings';
import { ClipTracks } from './tracked/clip-tracks';
import { trackedObserver } from './tracked/tracked-observer';
import type { Workshop } from './workshop';

/** A source of labels for each object that there is something to look for, by ascending id. */
export async function observersFor(
  workshop: Workshop,
  marks: ClipMarks,
  settings: Settings,
  signal: AbortSignal,
): Promise<Observer[]> {
  const { keyColor, backgroundColor, keyTolerance } = settings;
  if (keyColor || backgroundColor) {
    if (!backgroundColor || keyColor?.toLowerCase() === backgroundColor.toLowerCase()) {
      throw new InputError(
        "The colour key needs the background's colour alone, or two different colours: one for the object and one for the background.",
      );
    }
    const key = { keyColor, backgroundColor, keyTolerance };
    return [keyedObserver(workshop, marks, key, settings)];
  }
  const clip = new ClipTracks(workshop, marks, signal);
  return Promise.all(clip.objects.map((keys) => trackedObserver(clip, keys, settings)));
}
