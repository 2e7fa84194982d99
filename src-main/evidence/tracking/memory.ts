import { samplesAt, type Features, type Samples } from '../appearance/forest';
import { distanceFrom } from '../image/distance';
import { above, cellsWhere } from '../image/masks';
import type { Field } from '../image/region';

/** What the object and its surroundings have looked like. */
export interface Memory {
  /** From marked frames. These never leave, so the tracker cannot drift away from what the user meant. */
  readonly keys: readonly Samples[];
  /** From tracked frames, the latest first. */
  readonly recent: readonly Samples[];
  readonly older: readonly Samples[];
  readonly frames: number;
}

/** Cells around the object from which its background is learnt. */
const SURROUND = 25;
export const KEY_SAMPLES = 4000;
const FRAME_SAMPLES = 2000;
/** The object's share of the samples. */
const OBJECT_SHARE = 0.4;
const RECENT_FRAMES = 4;
const OLDER_FRAMES = 4;
/** One frame in this many moves from the recent frames to the older ones. */
const OLDER_SPACING = 5;
/** A cell whose score is nearer to 0 than this teaches nothing. */
const DOUBTFUL = 0.3;

export const bothSides = (
  features: Features,
  inside: Int32Array,
  outside: Int32Array,
  count: number,
): Samples[] => [
  samplesAt(features, inside, 1, count * OBJECT_SHARE),
  samplesAt(features, outside, 0, count * (1 - OBJECT_SHARE)),
];

export function samplesOf(features: Features, { region, data }: Field, count: number): Samples {
  const distance = distanceFrom(above(data), region);
  const inside = cellsWhere(data.length, (i) => data[i] > DOUBTFUL);
  const outside = cellsWhere(data.length, (i) => data[i] < -DOUBTFUL && distance[i] < SURROUND);
  return Buffer.concat(bothSides(features, inside, outside, count));
}

export function remember(memory: Memory, features: Features, score: Field): Memory {
  const recent = [samplesOf(features, score, FRAME_SAMPLES), ...memory.recent];
  const leaving = recent.splice(RECENT_FRAMES);
  const older = memory.frames % OLDER_SPACING === 0 ? [...leaving, ...memory.older] : memory.older;
  return { keys: memory.keys, recent, older: older.slice(0, OLDER_FRAMES), frames: memory.frames + 1 };
}

export const recall = ({ keys, recent, older }: Memory): Samples[] => [...keys, ...recent, ...older];
