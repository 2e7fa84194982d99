import { colourBins } from '../appearance/colour';
import { bulkOf, closeUpAround, strided } from '../features/close-up';
import { featuresOf } from '../features/features';
import { exposureOf, pictureOf, type Exposure } from '../features/picture';
import { cropFor, type Crop } from '../image/crop';
import { addScaled, greater, multiplied, scaled } from '../image/filters';
import { enclosing, type Field, type Size } from '../image/region';
import type { Shape } from '../image/shape';
import { NO_SHIFT, plus } from '../motion/shift';
import { scoreOn, sharesOf } from '../score';
import type { Frame } from '../../media/clip';
import { describe, label, type Description, type Supervision, type MemoryFrame } from './memory';
import type { Tracker, ObjectView } from './tracker';

/** A key frame's mask on its close-up, with the pixels under it. */
export interface KeyView {
  readonly frame: number;
  readonly crop: Crop;
  readonly score: Field;
  readonly shape: Shape;
}

function onCloseUp(score: Field, shape: Shape, size: Size): Field {
  const region = closeUpAround(shape.bounds, size, 0, bulkOf(shape));
  return { region, data: scoreOn(score, region) };
}

export function keyViewOf(frame: number, pixels: Frame, mask: Field, shape: Shape): KeyView {
  const score = onCloseUp(mask, shape, pixels);
  return { frame, crop: cropFor(pixels, score.region), score, shape };
}

/** A view with less than this share of the object's area does not show all of it. */
export const WHOLE_SHARE = 0.8;

/** How like its key an object usually looks a frame later. It stands in for the key's own view. */
const USUAL_FAMILIARITY = 0.7;

async function describeKey({ crop, score }: KeyView, exposure: Exposure): Promise<Description> {
  const picture = pictureOf(crop, score.region, exposure);
  return describe(await featuresOf(picture), colourBins(picture));
}

function maskOf({ score }: Pick<KeyView, 'score'>): Field {
  const region = strided(score.region, 2);
  return { region, data: sharesOf(scoreOn(score, region)) };
}

const nothingOn = ({ region, data }: Field): Field => ({ region, data: new Float32Array(data.length) });

function viewAtRest({ frame, score, shape }: Omit<KeyView, 'crop'>): ObjectView {
  const mask = maskOf({ score });
  const anchor = { x: shape.x, y: shape.y };
  const likeness = { ...mask, data: scaled(mask.data, 2, -1) };
  return {
    frame,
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
    familiarity: USUAL_FAMILIARITY,
    foundAt: 0,
    astray: false,
  };
}

/** A key's mask as its rivals see it. */
export const viewOfKey = (frame: number, mask: Field, shape: Shape, size: Size): ObjectView =>
  viewAtRest({ frame, score: onCloseUp(mask, shape, size), shape });

/** A cell counts as changed once its share has moved by the first of these, and fully by the second. */
const CHANGE = { least: 0.3, full: 0.7 };

/** A tracked view as gestures have mended it, and what they teach. All that they left alone is as doubtful as it was. */
async function amend(
  tracked: ObjectView,
  mended: ObjectView,
  seen: Description,
): Promise<[ObjectView, Supervision]> {
  const mask = maskOf(mended);
  const { region } = mask;
  const change = addScaled(mask.data, sharesOf(scoreOn(tracked.score, region)), -1);
  const gain = 1 / (CHANGE.full - CHANGE.least);
  const changed = scaled(change.map(Math.abs), gain, -gain * CHANGE.least, 0, 1);
  const kept = scaled(changed, -1, 1);
  const carriedOver = (field: Field): Float32Array => multiplied(scoreOn(field, region, 0), kept);
  const view = {
    ...mended,
    anchor: tracked.anchor,
    quality: tracked.quality,
    descent: { region, data: multiplied(mask.data, changed, carriedOver(tracked.descent)) },
    comotion: { region, data: carriedOver(tracked.comotion) },
  };
  return [
    view,
    { amendment: await label(seen, mask, nothingOn(mask), view.anchor, { region, data: changed }) },
  ];
}

/** The track that a correction amends, and whether the new track runs the way it did. */
export interface Heritage {
  readonly tracker: Tracker;
  readonly onwards: boolean;
  /** Whether the key is only the tracked mask with some errors mended. */
  readonly isPartial: boolean;
}

/**
 * A track that starts at a key. `guides` are other keys of the object. A correction is often made where the
 * object is half hidden, so it takes over the memory and the amodal mask of the track that it amends.
 */
export async function startTracker(
  key: KeyView,
  guides: readonly KeyView[],
  heritage: Heritage | null,
): Promise<Tracker> {
  const { frame, score, shape } = key;
  const old = heritage?.tracker;
  const exposure = old?.exposure ?? exposureOf(key.crop, score.region);
  const learnt: MemoryFrame[] = [];
  for (const guide of guides) {
    const mask = maskOf(guide);
    learnt.push(await label(await describeKey(guide, exposure), mask, nothingOn(mask), guide.shape));
  }

  const continued = old?.last.frame === frame ? old : null;
  const [seen, atRest] = [await describeKey(key, exposure), viewAtRest(key)];
  const [view, supervision] =
    continued && heritage?.isPartial
      ? await amend(continued.last, atRest, seen)
      : [atRest, { guides: learnt }];
  // If it was the correction that made the mask small, the track had leaked, and nothing is hidden.
  const hidden =
    continued && Math.max(shape.area, continued.last.shape.area) < WHOLE_SHARE * continued.area
      ? continued
      : null;
  const sense = heritage?.onwards ? 1 : -1;
  const last: ObjectView = {
    ...view,
    velocity: plus(NO_SHIFT, continued?.last.velocity ?? NO_SHIFT, sense),
    course: plus(NO_SHIFT, continued?.last.course ?? NO_SHIFT, sense),
    ...(hidden && {
      anchor: hidden.last.anchor,
      amodal: {
        ...view.amodal,
        data: greater(view.amodal.data, scoreOn(hidden.last.amodal, view.amodal.region, 0)),
      },
      extent: enclosing(shape.bounds, hidden.last.extent),
    }),
  };
  return {
    exposure,
    memory: old?.memory ?? null,
    last,
    whole: hidden?.whole ?? last,
    pending: { seen, supervision },
    area: hidden?.area ?? shape.area,
    isBlob: bulkOf(shape).isBlob,
    slip: plus(NO_SHIFT, continued?.slip ?? NO_SHIFT, sense),
    match: continued?.match ?? 0,
    depths: continued?.depths ?? {},
  };
}
