// One look at one object: cues on a close-up, the decoder, and the track's next state.
import { colourBins, localColour } from '../appearance/colour';
import { strided } from '../features/close-up';
import { decoderOf, type Decoded, type Decoder } from '../features/decode';
import { featuresOf, planesOf, type Features } from '../features/features';
import { channelsOf, pictureOf } from '../features/picture';
import { dot, greater, mixed, multiplied, scaled, sumOf } from '../image/filters';
import { clamp, enclosing, type Field } from '../image/region';
import { resampleField } from '../image/resample';
import { shapeOf, type Shape } from '../image/shape';
import { medianFlow, NO_SHIFT, plus } from '../motion/shift';
import { steadiedBy } from '../pool';
import { scoreOn, sharesOf } from '../score';
import { describe, familiarCells, recall, type Recollection } from './memory';
import { propagate, shiftAfter, type Attempt, type Crops, type Propagation } from './propagate';
import { SEARCH, VIEW } from './settings';
import { settle } from './settle';
import type { Rival, SettledTracker, Tracker, ObjectView } from './tracker';

/** A mask in a new frame. */
export interface Detection {
  /** The track with this mask as its last view. */
  readonly tracker: Tracker;
  /** The probability that it is the object. */
  readonly presence: number;
  /** The score with a little of the frame before; null if the track does not come from there. */
  readonly steadied: Field | null;
}

export interface Outcome {
  /** The track as it was, with its last frame learnt. It goes on from there if the object is not seen. */
  readonly settled: SettledTracker;
  /** Null if the mask is empty. */
  readonly found: Detection | null;
  readonly features: Features;
}

function viewOf(
  tracker: Tracker,
  attempt: Attempt,
  carried: Propagation,
  { score, quality }: Decoded,
  shape: Shape,
  { regressions, readouts }: Recollection,
): ObjectView {
  const reference = tracker[attempt.reference];
  const region = strided(score.region, 2);
  const coarse = scoreOn(score, region);
  const mask = sharesOf(coarse);
  const rest = medianFlow(carried.flow, coarse);
  const shift = rest ? shiftAfter(attempt, rest) : carried.shift;
  const decay =
    shape.area < VIEW.whole.share * tracker.area ? VIEW.amodalDecay.hidden : VIEW.amodalDecay.shown;
  const amodal = greater(
    mask,
    multiplied(carried.amodal, scaled(carried.rivalMask, VIEW.amodalDecay.covered - decay, decay)),
  );
  const descent = mixed(carried.descent, 1 - VIEW.adoptionRate, mask, VIEW.adoptionRate);
  const frames = Math.abs(attempt.frame - reference.frame);
  const cells = sharesOf(scoreOn(score, strided(score.region, 8)));
  const familiarity = dot(familiarCells(readouts[0], readouts[2]), cells) / (sumOf(cells) + 1e-3);
  const sparse = strided(score.region, 4);
  const keysVote = resampleField(
    { region: strided(score.region, 8), data: scaled(readouts[0], 2, -1) },
    sparse,
  );
  const foundAt = attempt.motion ? tracker.last.foundAt : familiarity;
  const { course } = tracker.last;
  const velocity =
    attempt.motion || frames === 1
      ? plus(NO_SHIFT, shift, 1 / frames)
      : plus(NO_SHIFT, course, 1 - attempt.trust);
  const rate =
    VIEW.courseRate *
    Math.min(1, shape.area / tracker.area) *
    (course.x || course.y ? 1 : 1 / VIEW.courseRate);
  return {
    frame: attempt.frame,
    exposure: attempt.exposure,
    score,
    shape,
    anchor: plus(reference.anchor, shift),
    velocity,
    course: plus(course, plus(velocity, course, -1), rate),
    amodal: { region, data: amodal },
    extent: enclosing(shape.bounds, shapeOf({ region, data: amodal }, 0.5)?.bounds ?? shape.bounds),
    descent: { region, data: descent },
    comotion: { region, data: carried.comotion },
    likeness: {
      memory: { region: sparse, data: regressions[0] },
      keys: { region: sparse, data: mixed(regressions[2], 0.5, keysVote, 0.5) },
    },
    quality,
    familiarity,
    foundAt,
    drifted: familiarity < SEARCH.drifted * foundAt,
  };
}

export async function look(
  unsettled: Tracker,
  attempt: Attempt,
  crops: Crops,
  rivals: readonly Rival[],
  decode: Decoder = decoderOf('tracker'),
): Promise<Outcome> {
  // Learn the last frame, now that the rivals' claims on it are known.
  const settled = await settle(unsettled, rivals);
  const { region, motion } = attempt;
  const reference = settled[attempt.reference];
  const frames = Math.abs(attempt.frame - reference.frame);

  // Encode the close-up, carry the last view into it, and read the memory out.
  const picture = pictureOf(crops.now, region, attempt.exposure);
  const [features, bins] = [crops.features ?? (await featuresOf(picture)), colourBins(picture)];
  const carried = propagate(settled, attempt, crops, rivals);
  const near = { anchor: plus(reference.anchor, carried.shift), radius: 0.35 * Math.sqrt(settled.area) + 8 };
  const recollection = await recall(settled.memory, features, bins, near);
  const { colour, regressions, readouts } = recollection;

  // Decode.
  const expected = sharesOf(carried.warped.data);
  const growth = Math.log((sumOf(expected) * region.stepX * region.stepY + 20) / (settled.area + 20));
  const circumstances = [
    // A track that has drifted was on something else, so the object itself has not been seen for long.
    Math.min(3, Math.log(!motion && settled.last.drifted ? Infinity : frames)),
    motion ? 0 : attempt.trust,
    motion ? 1 - motion.match : 0,
    clamp(growth, -3, 3),
    carried.independence,
    clamp(Math.log(region.stepX), -1.5, 1),
    2 * (1 - reference.quality),
  ];
  const { detail, embedding } = planesOf(features);
  // The embedding says that each round thing is an object of its own, so a cell that divides would lose a daughter.
  if (settled.isBlob) embedding.fill(0);
  const decoded = await decode(region, [
    [
      ...channelsOf(picture),
      colour,
      localColour(picture, { region, data: expected }),
      scaled(carried.warped.data, 0.25),
    ],
    carried.cues,
    [...regressions, detail],
    [...readouts.map((plane) => scaled(plane, 2)), ...circumstances, embedding],
  ]);

  // Remember the view.
  const shape = shapeOf(decoded.score);
  if (!shape) return { settled, features, found: null };
  const last = viewOf(settled, attempt, carried, decoded, shape, recollection);
  const rate = shape.area > settled.area ? VIEW.areaRate.rising : VIEW.areaRate.falling;
  const isWhole =
    shape.area >= VIEW.whole.share * settled.area &&
    last.quality >= VIEW.whole.quality &&
    last.familiarity >= VIEW.whole.share * last.foundAt;
  const tracker: Tracker = {
    ...settled,
    last,
    whole: isWhole ? last : settled.whole,
    pending: { seen: describe(features, bins), guides: [] },
    area: settled.area + rate * (shape.area - settled.area),
    match: motion?.match ?? settled.match,
    slip: motion ? plus(last.velocity, motion.shift, -1 / frames) : last.velocity,
  };
  const steadied = motion && frames === 1 ? steadiedBy(decoded.score, carried.warped) : null;
  return { settled, features, found: { tracker, presence: decoded.presence, steadied } };
}
