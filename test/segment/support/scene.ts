// Small drawn clips with known answers.
import { hash, noise } from '../../../src-main/examples/texture';
import { Segmenter } from '../../../src-main/segment/segmenter';
import { DEFAULT_SETTINGS } from '../../../src-main/segment/settings';

export const [WIDTH, HEIGHT] = [144, 96];
export const GREEN = [70, 120, 80];
export const ORANGE = [220, 130, 60];
export const BLUE = [70, 110, 220];

export const plane = (value) =>
  Uint8Array.from({ length: WIDTH * HEIGHT }, (_, i) => value(i % WIDTH, Math.floor(i / WIDTH)));

const textured = (colour, x, y, salt) =>
  colour.map((value) => value * (0.55 + 0.6 * noise(x / 4, y / 4, salt)));

/** A textured disc; `id` 0 makes it part of the background. */
export const disc = (x, y, radius, { id = 1, colour = ORANGE } = {}) => ({
  id,
  covers: (px, py) => Math.hypot(px - x, py - y) <= radius,
  colourAt: (px, py) => textured(colour, ((px - x) * 16) / radius + 50, ((py - y) * 16) / radius + 50, 7),
});

export const block = (left, right, colour, { flat = false } = {}) => ({
  id: 0,
  covers: (px) => px >= left && px < right,
  colourAt: (px, py) => (flat ? colour : textured(colour, px, py, 9)),
});

/** `thingsAt(t)` lists what lies over the ground, the topmost last. `change` may alter a finished frame. */
export function scene(count, thingsAt, change = (frame) => frame) {
  const topAt = (things, x, y) => things.findLast((thing) => thing.covers(x, y));
  const reads = [];
  const clip = {
    path: 'scene',
    files: [],
    stems: Array.from({ length: count }, (_, t) => String(t)),
    width: WIDTH,
    height: HEIGHT,
    close: async () => {},
    async read(t) {
      reads.push(t);
      const things = thingsAt(t);
      const data = new Uint8ClampedArray(3 * WIDTH * HEIGHT);
      for (let i = 0; i < WIDTH * HEIGHT; i++) {
        const [x, y] = [i % WIDTH, Math.floor(i / WIDTH)];
        const colour = topAt(things, x, y)?.colourAt(x, y) ?? textured(GREEN, x, y, 1);
        for (let c = 0; c < 3; c++) data[3 * i + c] = colour[c] + 6 * (hash(i, t, c) - 0.5);
      }
      return change({ width: WIDTH, height: HEIGHT, channels: 3, data: new Uint8Array(data.buffer) }, t);
    },
  };
  const truth = (t) => {
    const things = thingsAt(t);
    return plane((x, y) => topAt(things, x, y)?.id ?? 0);
  };
  return { clip, truth, reads, count, keyAt: (t) => new Map([[t, { mask: truth(t) }]]) };
}

export function iou(found, truth, id = 1) {
  const count = (test) => truth.reduce((sum, value, i) => sum + test(found[i] === id, value === id), 0);
  const either = count((a, b) => a || b);
  return either ? count((a, b) => a && b) / either : 1;
}

export const allMaps = (result, view = DEFAULT_SETTINGS) =>
  Promise.all(result.doubt.map((_, t) => result.maps(t, view)));

export async function withSegmenter(clip, options, use) {
  const segmenter = new Segmenter(clip, options);
  try {
    return await use(segmenter);
  } finally {
    await segmenter.close();
  }
}

/** Runs the engine on a scene and scores each frame. */
export const segment = (made, marks, settings = {}, options = { threads: 1 }) =>
  withSegmenter(made.clip, options, async (segmenter) => {
    const result = await segmenter.run(marks, { ...DEFAULT_SETTINGS, ...settings });
    const maps = await allMaps(result);
    return { result, maps, scores: maps.map(({ ids }, t) => iou(ids, made.truth(t))) };
  });
