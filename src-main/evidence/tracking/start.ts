import { colourBins } from '../appearance/colour';
import { bulkOf, closeUpAround, strided, type Bulk } from '../features/close-up';
import { featuresOf } from '../features/features';
import { exposureOf, pictureOf, PLAIN_EXPOSURE, type Exposure } from '../features/picture';
import { cropFor, type Crop } from '../image/crop';
import { scaled } from '../image/filters';
import type { Field, Size } from '../image/region';
import type { Shape } from '../image/shape';
import { NO_SHIFT } from '../motion/shift';
import { scoreOn, sharesOf } from '../score';
import type { Frame } from '../../media/clip';
import { describe, label, type Description, type MemoryFrame } from './memory';
import { VIEW } from './settings';
import type { Tracker, ObjectView } from './tracker';

/** A key frame's mask on its close-up, with the pixels under it. */
export interface KeyView {
  readonly frame: number;
  readonly crop: Crop;
  readonly score: Field;
  readonly shape: Shape;
  readonly bulk: Bulk;
}

function onCloseUp(score: Field, shape: Shape, size: Size, bulk = bulkOf(shape)): Field {
  const region = closeUpAround(shape.bounds, size, 0, bulk);
  return { region, data: scoreOn(score, region) };
}

export function keyViewOf(
  frame: number,
  pixels: Frame,
  mask: Field,
  shape: Shape,
  bulk = bulkOf(shape),
): KeyView {
  const score = onCloseUp(mask, shape, pixels, bulk);
  return { frame, crop: cropFor(pixels, score.region), score, shape, bulk };
}

async function describeKey({ crop, score }: KeyView, exposure: Exposure): Promise<Description> {
  const picture = pictureOf(crop, score.region, exposure);
  return describe(await featuresOf(picture), colourBins(picture));
}

function maskOf({ score }: Pick<KeyView, 'score'>): Field {
  const region = strided(score.region, 2);
  return { region, data: sharesOf(scoreOn(score, region)) };
}

const nothingOn = ({ region, data }: Field): Field => ({ region, data: new Float32Array(data.length) });

function viewAtRest(
  { frame, score, shape }: Omit<KeyView, 'crop' | 'bulk'>,
  exposure = PLAIN_EXPOSURE,
): ObjectView {
  const mask = maskOf({ score });
  const anchor = { x: shape.x, y: shape.y };
  const likeness = { ...mask, data: scaled(mask.data, 2, -1) };
  return {
    frame,
    exposure,
    score,
    shape,
    anchor,
    velocity: NO_SHIFT,
    course: NO_SHIFT,
    amodal: mask,
    extent: shape.bounds,
    descent: mask,
    comotion: nothingOn(mask),
    likeness: { memory: likeness, keys: likeness },
    quality: 1,
    familiarity: VIEW.usualFamiliarity,
    foundAt: 0,
    drifted: false,
  };
}

/** A key's mask as its rivals see it. */
export const viewOfKey = (frame: number, mask: Field, shape: Shape, size: Size): ObjectView =>
  viewAtRest({ frame, score: onCloseUp(mask, shape, size), shape });

/** A track that starts at a key. `guides` are other keys of the object. */
export async function startTracker(
  key: KeyView,
  guides: readonly KeyView[],
  exposure = exposureOf(key.crop, key.score.region),
): Promise<Tracker> {
  const learnt: MemoryFrame[] = [];
  for (const guide of guides) {
    const mask = maskOf(guide);
    learnt.push(await label(await describeKey(guide, exposure), mask, nothingOn(mask), guide.shape));
  }
  const last = viewAtRest(key, exposure);
  return {
    memory: null,
    last,
    whole: last,
    pending: { seen: await describeKey(key, exposure), guides: learnt },
    ...key.bulk,
    slip: NO_SHIFT,
    match: 0,
    depths: {},
  };
}
