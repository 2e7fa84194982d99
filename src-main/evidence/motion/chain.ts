// The flow chained from frame to frame, so that each point of a frame knows where it was on a marked one.
import { channelsOf, exposureOf, pictureOf, type Exposure, type Picture } from '../features/picture';
import type { Crop } from '../image/crop';
import { addScaled, blur, multiplied, scaled } from '../image/filters';
import { cellCount, forEachCell, type Field, type Region } from '../image/region';
import { resampleField, sampleAt } from '../image/resample';
import { resampleFlow, type Flow } from './flow';
import { carried, localFlow } from './local-flow';
import { shifted, type Shift } from './shift';

/** For each cell of a frame's region: the way to its place on the marked frame, in pixels. */
export interface Link {
  readonly region: Region;
  readonly x: Float32Array;
  readonly y: Float32Array;
  /** From 1 to 0: how far the cell still looks as that place did. */
  readonly likeness: Float32Array;
}

/** The marked frame, as the links compare with it. */
export interface Origin {
  readonly picture: Picture;
  readonly exposure: Exposure;
}

/** A difference in colour, in the units of a picture, at which a point is only half taken for the same. */
const COLOUR_CHANGE = 0.25;

export function originOf(crop: Crop, region: Region): Origin {
  const exposure = exposureOf(crop, region);
  return { picture: pictureOf(crop, region, exposure), exposure };
}

export function firstLink(region: Region): Link {
  const still = new Float32Array(cellCount(region));
  return { region, x: still, y: still, likeness: still.map(() => 1) };
}

export interface LinkStep {
  readonly region: Region;
  /** The pixels of the region, and those of the last link's frame where the region was before the object's `shift`. */
  readonly now: Crop;
  readonly before: Crop;
  readonly shift: Shift;
  /** The whole frame's flow to the last link's frame; null for an object that is too small to show in it. */
  readonly guess: Flow | null;
}

/** The link one frame further from the marked one. */
export function nextLink(last: Link, { region, now, before, shift, guess }: LinkStep, origin: Origin): Link {
  const behind = shifted(region, shift, -1);
  const [here, there] = [pictureOf(now, region, origin.exposure), pictureOf(before, behind, origin.exposure)];
  const whole = guess && resampleFlow(guess, region);
  const rest = whole && {
    flow: {
      region,
      u: scaled(whole.u, 1, shift.x / region.stepX),
      v: scaled(whole.v, 1, shift.y / region.stepY),
    },
    step: guess.region.stepX,
  };
  const { flow } = localFlow(here, there, rest);
  const onward = (data: Float32Array): Float32Array =>
    carried(resampleField({ region: last.region, data }, behind), flow);
  const x = addScaled(scaled(flow.u, region.stepX, -shift.x), onward(last.x), 1);
  const y = addScaled(scaled(flow.v, region.stepY, -shift.y), onward(last.y), 1);

  let squares: Float32Array | undefined;
  channelsOf(origin.picture).forEach((data, c) => {
    const then = brought({ region: origin.picture.region, data }, { region, x, y });
    const change = addScaled(channelsOf(here)[c], then, -1);
    squares = multiplied(change, change, squares);
  });
  const likeness = blur(squares!, region, 1).map((sum) => 1 / (1 + (sum / 3 / COLOUR_CHANGE ** 2) ** 2));
  return { region, x, y, likeness };
}

/** A field of the marked frame, on a link's cells. */
export function brought(field: Field, { region, x, y }: Omit<Link, 'likeness'>): Float32Array {
  const values = new Float32Array(x.length);
  forEachCell(
    region,
    (cell, across, down) => (values[cell] = sampleAt(field, across + x[cell], down + y[cell])),
  );
  return values;
}
