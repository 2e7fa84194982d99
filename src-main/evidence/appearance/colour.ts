// Two colour models of an object: a histogram for all of it, and the means on either side of its outline.
import { floats, unsetFloats, unsetWords } from '../../kernels/scratch-planes';
import { filled, kernel, written } from '../../kernels/kernel';
import { strided } from '../features/close-up';
import { channelsOf, resamplePicture, type Picture } from '../features/picture';
import { blur, divided, multiplied, scaled, sumOf } from '../image/filters';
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
  kernel('tally', bins, weights, bins.length, 1 / (sumOf(weights) + 1e-3), written(counts));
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
  const odds = unsetFloats(bins.length);
  kernel('histogramOdds', bins, bins.length, histograms, BINS, FLOOR, 1 / 3, filled(odds));
  return odds;
}

/** Cells over which the two sides' means are taken. */
const LOCAL_RADIUS = 3;
/** A squared difference in colour that is as good as none. */
const FAINT = 0.01;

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
    kernel(
      'addSides',
      written(slope),
      smooth(channel),
      weight,
      written(length),
      written(offset),
      slope.length,
    );
    return slope;
  });
  const half = scaled(length, 1 / 2);
  return [...slopes, offset].map((plane) => divided(plane, half));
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
