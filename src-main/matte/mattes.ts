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
  const { locked = [] } = labels;
  const turns = new Map(locked.flatMap((ids, turn) => ids.map((id) => [id, turn])));
  const turnOf = (id: number): number => turns.get(id) ?? locked.length;
  const ranks = objects.map(({ id }) => turnOf(id));
  // A locked object is cut out as if those that came after it were not there.
  const seenAt = locked.map((_, turn) => ({
    ...tidied,
    ids: tidied.ids.map((id) => (id && turnOf(id) <= turn ? id : 0)),
  }));
  // The picture's edge is at the outline as it was found, so growing comes after the estimate.
  const found = shareOut(
    frame,
    ranks,
    objects.map(({ id, finish: { grow = 0, feather = 0 } = {} }) => {
      const bounds = stencils.get(id)?.box;
      if (!bounds) return { box: NO_BOX, data: new Float32Array(0) };
      const alpha = estimateAlpha(frame, seenAt[turnOf(id)] ?? tidied, id, bounds);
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
    ranks,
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

/** Scales down the alphas of pixels that objects claim more than all of. Each rank shares what lower ones leave. */
function shareOut(frame: Size, ranks: readonly number[], alphas: Alpha[]): Alpha[] {
  if (alphas.length < 2) return alphas;
  const shared = [...alphas];
  for (const rank of [...new Set(ranks)].sort((a, b) => a - b)) {
    const taken = totalOf(
      frame,
      shared.filter((_, k) => ranks[k] < rank),
    );
    const claimed = totalOf(
      frame,
      alphas.filter((_, k) => ranks[k] === rank),
    );
    alphas.forEach(({ box, data }, k) => {
      if (ranks[k] !== rank) return;
      const shares = new Float32Array(data.length);
      forEachPixel(box, frame.width, (i, at) => {
        const room = Math.max(0, 1 - taken[at]);
        shares[i] = claimed[at] > room ? (data[i] * room) / claimed[at] : data[i];
      });
      shared[k] = { box, data: shares };
    });
  }
  return shared;
}

function totalOf({ width, height }: Size, alphas: readonly Alpha[]): Float32Array {
  const total = new Float32Array(width * height);
  for (const { box, data } of alphas) forEachPixel(box, width, (i, at) => (total[at] += data[i]));
  return total;
}
