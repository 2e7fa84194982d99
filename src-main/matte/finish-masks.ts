// Finishing of hard masks. An object only ever gains pixels that are background, so none eats into another.
import type { Box } from '../geometry';
import { centroidOf, stencilsByValue } from '../marks/stencil';
import { componentsOf } from '../components';
import { nearestSeeds, squaredDistance } from './distance';
import type { Finish, FinishedObject } from './finish';
import { forEachPixel, type LabelImage, maskOf, type Patch, withMargin } from './patch';

export interface FinishedMasks {
  readonly ids: LabelImage['ids'];
  /** By id, for the objects that still have pixels. */
  readonly regions: ReadonlyMap<
    number,
    { area: number; centroid: { x: number; y: number } | null; bounds: Box }
  >;
}

export function finishMasks(labels: LabelImage, objects: readonly FinishedObject[]): FinishedMasks {
  const { ids } = growMasks(tidyMasks(labels, objects), objects);
  const regions = [...stencilsByValue(ids, labels)].map(
    ([id, stencil]) =>
      [id, { area: stencil.area, centroid: centroidOf(stencil), bounds: stencil.box }] as const,
  );
  return { ids, regions: new Map(regions) };
}

/** Drops islands, then fills holes. A gap that reaches the frame's border is no hole. */
export function tidyMasks(labels: LabelImage, objects: readonly FinishedObject[]): LabelImage {
  const tidied = { ...labels, ids: labels.ids.slice() };
  for (const { mask, amount } of masksWith('dropIslands', tidied, objects)) {
    const pieces = componentsOf(mask.data, mask.box, 1, true);
    const largest = pieces.areas.indexOf(pieces.areas.reduce((a, b) => Math.max(a, b)));
    const dropped = pieces.areas.map((area, piece) => piece > 0 && piece !== largest && area <= amount);
    forEachPixel(mask.box, labels.width, (i, at) => {
      if (dropped[pieces.labels[i]]) tidied.ids[at] = 0;
    });
  }
  // The smaller first, so that an object within another's hole fills its own.
  const holed = masksWith('fillHoles', tidied, objects).sort(
    (a, b) => a.mask.data.length - b.mask.data.length,
  );
  for (const { id, mask, amount } of holed) {
    const gaps = componentsOf(mask.data, mask.box, 0, false);
    const filled = gaps.areas.map((area, gap) => gap > 0 && !gaps.onBorder[gap] && area <= amount);
    forEachPixel(mask.box, labels.width, (i, at) => {
      if (filled[gaps.labels[i]]) tidied.ids[at] ||= id;
    });
  }
  return tidied;
}

/** By a disc. A pixel that several objects reach goes to the nearest. Nothing shrinks from the frame's border. */
function growMasks(labels: LabelImage, objects: readonly FinishedObject[]): LabelImage {
  const ids = labels.ids.slice();
  const claims = new Float32Array(ids.length).fill(Infinity);
  // Shrinking comes first, and frees pixels for others to grow into.
  for (const { id, mask, amount } of masksWith('grow', labels, objects).sort((a, b) => a.amount - b.amount)) {
    const { box, data } = mask;
    const nearest = nearestSeeds(amount > 0 ? data : data.map((inside) => 1 - inside), box);
    forEachPixel(box, labels.width, (i, at) => {
      if (nearest[i] < 0 || nearest[i] === i) return;
      const distance = squaredDistance(i, nearest[i], box.width);
      if (distance > amount * amount) return;
      if (amount < 0) ids[at] = 0;
      else if (distance < claims[at] && (ids[at] === 0 || claims[at] < Infinity))
        [ids[at], claims[at]] = [id, distance];
    });
  }
  return { ...labels, ids };
}

/** The masks of the objects that take this step, with the margin that it needs. */
function masksWith(
  step: keyof Finish,
  labels: LabelImage,
  objects: readonly FinishedObject[],
): { id: number; mask: Patch<Uint8Array>; amount: number }[] {
  if (!objects.some(({ finish }) => finish?.[step])) return [];
  const stencils = stencilsByValue(labels.ids, labels);
  return objects.flatMap(({ id, finish }) => {
    const [amount, stencil] = [finish?.[step], stencils.get(id)];
    if (!amount || !stencil) return [];
    const margin = step === 'grow' ? Math.max(1, amount) : 0;
    return [{ id, mask: maskOf(labels, id, withMargin(stencil.box, margin, labels)), amount }];
  });
}
