import { type Box, NO_BOX, type Size } from '../geometry';
import { stencilsByValue } from '../marks/stencil';
import type { Frame } from '../media/clip';
import { estimateAlpha } from './alpha';
import type { FinishedObject } from './finish';
import { featherAlpha, featherReach, growAlpha } from './finish-alpha';
import { tidyMasks } from './finish-masks';
import { foregroundColours } from './foreground';
import { forEachPixel, type LabelImage, type Patch, widened, withMargin } from './patch';

const OPAQUE = 65535;

/** One object in one frame, cut out. The planes cover `box`, row by row. */
export interface Matte {
  readonly id: number;
  readonly box: Box;
  /** The object's share of each pixel, times 65535. The shares of all objects never add up to more. */
  readonly alpha: Uint16Array;
  /** Its own RGB, not multiplied by alpha, and 0 where alpha is. Only if a picture was given. */
  readonly colours?: Frame['data'];
}

type Alpha = Patch<Float32Array>;

/**
 * A finished matte for each of `objects`, from masks that are not finished. Alpha is estimated from `frame`,
 * and colours are taken from `picture`, which may be the same frame at another exposure.
 */
export function makeMattes(
  frame: Frame,
  labels: LabelImage,
  objects: readonly FinishedObject[],
  picture?: Frame,
): Matte[] {
  const tidied = tidyMasks(labels, objects);
  const stencils = stencilsByValue(tidied.ids, tidied);
  // The picture's edge is at the outline as it was found, so growing comes after the estimate.
  const found = shareOut(
    frame,
    objects.map(({ id, finish: { grow = 0, feather = 0 } = {} }) => {
      const bounds = stencils.get(id)?.box;
      if (!bounds) return { box: NO_BOX, data: new Float32Array(0) };
      const alpha = estimateAlpha(frame, tidied, id, bounds);
      const margin = Math.max(0, grow) + featherReach(feather);
      return margin > 0 ? widened(alpha, withMargin(alpha.box, margin, frame)) : alpha;
    }),
  );
  const grown = growAll(
    frame,
    found,
    objects.map(({ finish }) => finish?.grow ?? 0),
  );
  const finished = shareOut(
    frame,
    grown.map((alpha, i) => {
      const feather = objects[i].finish?.feather;
      return feather ? featherAlpha(alpha, feather) : alpha;
    }),
  );
  return objects.map(({ id, finish }, i) => {
    const { box, data } = finished[i];
    const alpha = new Uint16Array(data.length);
    for (let k = 0; k < data.length; k++) alpha[k] = OPAQUE * data[k] + 0.5;
    // What growing takes in is shown as it is. Shrinking and feathering leave the mix in the picture as it was.
    const mix = (finish?.grow ?? 0) > 0 ? grown[i] : found[i];
    return { id, box, alpha, ...(picture && { colours: foregroundColours(picture, mix, alpha) }) };
  });
}

/** As with masks, shrinking comes first, and an object grows only into what no other holds. */
function growAll(frame: Size, alphas: readonly Alpha[], radii: readonly number[]): Alpha[] {
  const shrunk = alphas.map((alpha, i) => (radii[i] < 0 ? growAlpha(alpha, radii[i]) : alpha));
  if (!radii.some((radius) => radius > 0)) return shrunk;
  const taken = totalOf(frame, shrunk);
  return shrunk.map((own, i) => {
    if (radii[i] <= 0) return own;
    const { box, data } = growAlpha(own, radii[i]);
    forEachPixel(box, frame.width, (k, at) => (data[k] = Math.min(data[k], 1 - (taken[at] - own.data[k]))));
    return { box, data };
  });
}

/** Scales down the alphas of pixels that objects claim more than all of. */
function shareOut(frame: Size, alphas: Alpha[]): Alpha[] {
  if (alphas.length < 2) return alphas;
  const total = totalOf(frame, alphas);
  return alphas.map(({ box, data }) => {
    const shares = new Float32Array(data.length);
    forEachPixel(box, frame.width, (i, at) => (shares[i] = data[i] / Math.max(1, total[at])));
    return { box, data: shares };
  });
}

function totalOf({ width, height }: Size, alphas: readonly Alpha[]): Float32Array {
  const total = new Float32Array(width * height);
  for (const { box, data } of alphas) forEachPixel(box, width, (i, at) => (total[at] += data[i]));
  return total;
}
