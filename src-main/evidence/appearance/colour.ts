// Two colour models of an object: a histogram for all of it, and the means on either side of its outline.
import { floats, unsetFloats, unsetWords } from '../../kernels/scratch-planes';
import { filled, kernel } from '../../kernels/kernel';
import { strided } from '../features/close-up';
import { channelsOf, resamplePicture, type Picture } from '../features/picture';
import { blur, multiplied, scaled, sumOf } from '../image/filters';
import type { Field } from '../image/region';
import { resampleField } from '../image/resample';

const LIGHT_BINS = 24;
const HUE_BINS = 11;
const BINS = LIGHT_BINS * HUE_BINS * HUE_BINS;
/** The share of either side that every bin is taken to hold anyway. */
const FLOOR = 1e-4;

/** Each cell's histogram bin. Bins are narrowest around grey, where most colours lie. */
export function colourBins(picture: Picture): Uint16Array {
  const bins = unsetWords(picture.data.length / 3);
  kernel('colourBins', picture.data, filled(bins), bins.length, LIGHT_BINS, HUE_BINS);
  return bins;
}

function tally(bins: Uint16Array, weights: Float32Array, counts: Float32Array): void {
  const gain = 1 / (sumOf(weights) + 1e-3);
  for (let i = 0; i < bins.length; i++) counts[bins[i]] += gain * weights[i];
}

/** The object's histogram, then the background's. Each sums to 1, or to 0 if no cell has weight. */
export function colourHistograms(
  bins: Uint16Array,
  object: Float32Array,
  background: Float32Array,
): Float32Array {
  const counts = floats(2 * BINS);
  tally(bins, object, counts);
  tally(bins, background, counts.subarray(BINS));
  return counts;
}

/** A third of the log-odds that the histograms give each cell. */
export function colourOdds(bins: Uint16Array, histograms: Float32Array): Float32Array {
  const [table, odds] = [floats(BINS), unsetFloats(bins.length)];
  for (let bin = 0; bin < BINS; bin++) {
    if (histograms[bin] !== histograms[BINS + bin])
      table[bin] = Math.log((histograms[bin] + FLOOR) / (histograms[BINS + bin] + FLOOR)) / 3;
  }
  for (let i = 0; i < bins.length; i++) odds[i] = table[bins[i]];
  return odds;
}

/** Cells over which the two sides' means are taken. */
const LOCAL_RADIUS = 3;
/** A squared difference in colour that is as good as none. */
const FAINT = 0.01;

/** Turns a channel's local mean over the object into the difference between the means of the two sides. */
function addSides(
  slope: Float32Array,
  mean: Float32Array,
  share: Float32Array,
  length: Float32Array,
  offset: Float32Array,
): void {
  for (let i = 0; i < share.length; i++) {
    const covariance = slope[i] - share[i] * mean[i];
    const inside = covariance / (share[i] + 0.02);
    const outside = -covariance / (1.02 - share[i]);
    slope[i] = inside - outside;
    length[i] += slope[i] * slope[i];
    offset[i] -= slope[i] * (mean[i] + (inside + outside) / 2);
  }
}

function invert(plane: Float32Array, gain: number): void {
  for (let i = 0; i < plane.length; i++) plane[i] = gain / plane[i];
}

/**
 * On a picture's cells: a weight for each channel, then a constant. They say where a colour lies between the local
 * means outside (-1) and inside (1) a rough mask of shares.
 */
export function localColourModel(picture: Picture, mask: Field): Float32Array[] {
  const { region } = picture;
  const share = resampleField(mask, region);
  const smooth = (plane: Float32Array): Float32Array => blur(plane, region, LOCAL_RADIUS);
  const [weight, length, offset] = [smooth(share), floats(share.length).fill(FAINT), floats(share.length)];
  const slopes = channelsOf(picture).map((channel) => {
    const slope = smooth(multiplied(channel, share));
    addSides(slope, smooth(channel), weight, length, offset);
    return slope;
  });
  invert(length, 2);
  return [...slopes, offset].map((plane) => multiplied(plane, length));
}

/** That model, fitted at stride 4 and applied to each cell. */
export function localColour(picture: Picture, mask: Field): Float32Array {
  const region = strided(picture.region, 4);
  const model = localColourModel(resamplePicture(picture, region), mask).map((data) =>
    resampleField({ region, data }, picture.region),
  );
  const sum = channelsOf(picture).reduce((rest, channel, c) => multiplied(model[c], channel, rest), model[3]);
  return scaled(sum, 1, 0, -2, 2);
}
