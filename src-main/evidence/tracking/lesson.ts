import type { Frame } from '../../media/clip';
import { colourFeatures, placeFeatures, surroundFeatures } from '../appearance/features';
import type { Samples } from '../appearance/forest';
import { pictureOf } from '../image/picture';
import type { Field } from '../image/region';
import { closeUp, scoreOn } from '../score';
import { KEY_SAMPLES, samplesOf } from './memory';
import { REACH } from './prediction';
import { portraitOf, type Portrait } from './search';
import type { Sighting } from './sighting';

/** What a marked frame teaches about the object. */
export interface Lesson {
  readonly samples: Samples;
  readonly portrait: Portrait;
}

/** The sighting on the close-up that the tracker would use. */
function closeUpOf({ score, shape }: Sighting, frame: Frame): Field {
  const region = closeUp(shape.bounds, shape.area, REACH + 4, frame);
  return { region, data: scoreOn(score, region) };
}

export function learn(frame: Frame, sighting: Sighting): Lesson {
  const score = closeUpOf(sighting, frame);
  const picture = pictureOf(frame, score.region);
  const place = placeFeatures(score.region, sighting.shape);
  const features = [...colourFeatures(picture), ...surroundFeatures(picture), ...place];
  return { samples: samplesOf(features, score, KEY_SAMPLES), portrait: portraitOf(frame, sighting.score) };
}
