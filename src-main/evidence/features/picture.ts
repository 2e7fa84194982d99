import { joined } from '../../kernels/scratch-planes';
import { coloursOn, type Crop } from '../image/crop';
import { mixed, scaled } from '../image/filters';
import { cellCount, clamp, type Field, type Region } from '../image/region';
import { resampleField } from '../image/resample';

/** Part of a frame as the networks take it: red, green and blue, plane after plane, from about -1 to 1. */
export interface Picture {
  readonly region: Region;
  readonly data: Float32Array;
}

/** How levels become a picture's values. It is set on an object's key, so dim footage looks like any other. */
export interface Exposure {
  readonly middle: number;
  readonly gain: number;
}

/** Fainter pictures are stretched to this standard deviation, in levels of 255, by at most this gain. */
const CONTRAST = 42;
const MOST_GAIN = 8;
const HALF_SCALE = 127.5;

export const PLAIN_EXPOSURE: Exposure = { middle: HALF_SCALE, gain: 1 / HALF_SCALE };

export function exposureOf(crop: Crop, region: Region): Exposure {
  const colours = coloursOn(crop, region);
  let [sum, squares] = [0, 0];
  for (let i = 0; i < colours.length; i++) {
    sum += colours[i];
    squares += colours[i] * colours[i];
  }
  const middle = sum / colours.length;
  const spread = Math.sqrt(Math.max(0, squares / colours.length - middle * middle));
  return { middle, gain: clamp(CONTRAST / spread, 1, MOST_GAIN) / HALF_SCALE };
}

/** The exposure under which a scene looks as it did, once its light is so many times as strong. */
export const relit = ({ middle, gain }: Exposure, light: number): Exposure => ({
  middle: middle * light,
  gain: gain / light,
});

export function pictureOf(crop: Crop, region: Region, { middle, gain }: Exposure): Picture {
  return { region, data: scaled(coloursOn(crop, region), gain, -middle * gain) };
}

export function channelsOf({ region, data }: Picture): Float32Array[] {
  const count = cellCount(region);
  return [0, 1, 2].map((c) => data.subarray(c * count, (c + 1) * count));
}

export function resamplePicture(picture: Picture, region: Region): Picture {
  const channels = channelsOf(picture).map((data) => resampleField({ region: picture.region, data }, region));
  return { region, data: joined(channels) };
}

/** Lightness in levels of 255, which the flow's constants assume. */
export function lightnessOf(picture: Picture): Field {
  const [red, green, blue] = channelsOf(picture);
  return {
    region: picture.region,
    data: mixed(mixed(red, 0.3, green, 0.55), HALF_SCALE, blue, 0.15 * HALF_SCALE),
  };
}
