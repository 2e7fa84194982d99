import { cultureScene, CULTURE_OPTIONS } from '../../src-main/examples/culture';
import { stencilOf } from '../../src-main/marks/stencil';
import { clipFromArrays } from '../../src-main/media/from-arrays';

export const SIZE = { width: 200, height: 160 };

export function disc(x, y, radius = 6, size = SIZE) {
  const plane = new Uint8Array(size.width * size.height);
  return stencilOf(
    plane.map((_, i) => Number(Math.hypot((i % size.width) - x, Math.floor(i / size.width) - y) <= radius)),
    size,
  );
}

/** A small simulated culture, with its frames in 16 bits of which few are used. */
export function dish(options = {}) {
  const scene = cultureScene({
    ...CULTURE_OPTIONS,
    ...SIZE,
    frames: 12,
    cells: 14,
    radius: 8,
    cycle: 20,
    seed: 2,
    ...options,
  });
  const frames = [...Array(scene.frames).keys()];
  const clip = clipFromArrays(
    frames.map((t) => Uint16Array.from(scene.grey(t), (level) => 900 + 16 * level)),
    scene,
  );
  return { scene, frames, clip, truth: { frames: frames.map(scene.truth), parents: scene.parents() } };
}

export async function trackingOf(result) {
  const maps = await Promise.all(result.doubt.map((_, t) => result.maps(t)));
  return {
    frames: maps.map(({ ids }) => ids),
    parents: new Map(result.lineage.tracks.map(({ id, parent }) => [id, parent])),
  };
}

/** The same pixels, numbered in the order in which they come. */
export function renumbered(ids, backwards = false) {
  const order = [...new Set(ids)].filter(Boolean);
  const numbers = new Map((backwards ? order.reverse() : order).map((id, i) => [id, i + 1]));
  return ids.map((id) => numbers.get(id) ?? 0);
}
