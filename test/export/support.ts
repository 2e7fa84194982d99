import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { onTestFinished } from 'vitest';
import { exportResult } from '../../src-main/export/export-result';
import { NO_BOX } from '../../src-main/geometry';
import { centroidOf, EMPTY_STENCIL, stencilsByValue } from '../../src-main/marks/stencil';
import { DEFAULT_SETTINGS } from '../../src-main/segment/settings';

export const SEED = { seed: 7, numRuns: 150 };
export const [WIDTH, HEIGHT] = [15, 11];
export const STEMS = ['shot 9', 'shot 10', 'кадр.11'];
export const OBJECTS = [
  { id: 1, name: 'cow', color: '#ff0000' },
  { id: 7, name: 'fox', color: '#0000ff' },
];

/** For each frame and object: x, y, width and height. The fox touches the corner, then leaves. */
export const BOXES = [
  [
    [2, 1, 5, 4],
    [11, 8, 4, 3],
  ],
  [[3, 2, 5, 4], null],
  [
    [0, 0, 6, 7],
    [9, 3, 2, 2],
  ],
];

export const grid = (value, width = WIDTH, height = HEIGHT) =>
  Array.from({ length: width * height }, (_, i) => value(i % width, Math.floor(i / width)));

const within = (box, x, y) =>
  !!box && x >= box[0] && x < box[0] + box[2] && y >= box[1] && y < box[1] + box[3];

/** What the result holds, as plain full-size lists. */
export const expected = {
  mask: (frame, object) => grid((x, y) => +within(BOXES[frame][object], x, y)),
  ids: (frame) => grid((x, y) => OBJECTS.find((_, i) => within(BOXES[frame][i], x, y))?.id ?? 0),
  probability: (frame, object) =>
    grid((x, y) => (within(BOXES[frame][object], x, y) ? 65535 - 997 * x - 1301 * y - frame : 0)),
  interval: (frame, object) =>
    grid((x, y) => (within(BOXES[frame][object], x, y) ? 300 * x + 77 * y + frame : 0)),
  rgb: (frame) => grid((x, y) => [40 + 10 * x, 200 - 9 * y, 60 * frame]).flat(),
};

function mapsOf(frame) {
  const boxes = BOXES[frame].map((box) => box && { x: box[0], y: box[1], width: box[2], height: box[3] });
  return {
    width: WIDTH,
    height: HEIGHT,
    ids: Uint8Array.from(expected.ids(frame)),
    objects: OBJECTS.map(({ id }, i) => {
      const crop = (plane) => Uint16Array.from(plane.filter((_, at) => expected.mask(frame, i)[at]));
      const lower = crop(grid((x) => 20000 + x));
      return {
        id,
        box: boxes[i] ?? { x: 0, y: 0, width: 0, height: 0 },
        probability: crop(expected.probability(frame, i)),
        lower,
        upper: crop(expected.interval(frame, i)).map((width, at) => lower[at] + width),
      };
    }),
    measurements: boxes.map((box, i) => {
      const area = box ? box.width * box.height : 0;
      return {
        id: OBJECTS[i].id,
        area,
        areaLower: Math.max(0, area - 2),
        areaUpper: area + 3,
        centroid: box && { x: box.x + (box.width - 1) / 2, y: box.y + (box.height - 1) / 2 },
        bounds: box,
        doubt: frame / 8,
      };
    }),
  };
}

/** Earlier frames answer later, as they may on a pool of workers. */
export const result = {
  objectIds: OBJECTS.map(({ id }) => id),
  has: () => true,
  maps: (frame) => new Promise((resolve) => setTimeout(resolve, 6 - 3 * (frame % 3), mapsOf(frame % 3))),
  doubt: [0, 0.125, 0.25],
  suggestedFrame: 2,
  diagnostics: [],
};

export const clip = {
  path: '/footage/meadow',
  files: STEMS.map((stem) => `/footage/meadow/${stem}.JPG`),
  stems: STEMS,
  width: WIDTH,
  height: HEIGHT,
  read: async (frame) => ({
    width: WIDTH,
    height: HEIGHT,
    channels: 3,
    data: Uint8Array.from(expected.rgb(frame % 3)),
  }),
};

/** A clip and its result, from a label image and a picture for each frame. */
export function sceneOf(width, height, labels, pictures, clipChanges = {}) {
  const objectIds = [...new Set(labels.flatMap((ids) => [...new Set(ids)]))]
    .filter(Boolean)
    .sort((a, b) => a - b);
  const none = new Uint16Array(0);
  const maps = async (frame) => {
    const stencils = stencilsByValue(labels[frame], { width, height });
    return {
      width,
      height,
      ids: Uint8Array.from(labels[frame]),
      objects: objectIds.map((id) => ({ id, box: NO_BOX, probability: none, lower: none, upper: none })),
      measurements: objectIds.map((id) => {
        const own = stencils.get(id) ?? EMPTY_STENCIL;
        const { area, box } = own;
        return {
          id,
          area,
          areaLower: area,
          areaUpper: area + 3,
          centroid: centroidOf(own),
          bounds: area ? box : null,
          doubt: 0,
        };
      }),
    };
  };
  const read = async (frame) => ({
    width,
    height,
    channels: pictures[frame].length / (width * height),
    data: pictures[frame],
  });
  const stems = labels.map((_, frame) => String(frame));
  return {
    clip: {
      path: '/footage/take.mov',
      files: ['/footage/take.mov'],
      stems,
      width,
      height,
      read,
      ...clipChanges,
    },
    result: { ...result, objectIds, maps },
    objects: [],
  };
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'eigenmask-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Exports the small result above, and answers with ways to read what was written. */
export async function exported(formats, changes = {}) {
  const folder = changes.folder ?? temporaryFolder();
  await exportResult({
    clip,
    result,
    objects: OBJECTS,
    settings: DEFAULT_SETTINGS,
    formats,
    folder,
    ...changes,
  });
  const bytes = (path) => readFileSync(join(folder, path));
  return {
    folder,
    bytes,
    text: (path) => String(bytes(path)),
    json: (path) => JSON.parse(String(bytes(path))),
  };
}

/** Everything in a folder: each file's content, and null for each folder. */
export function contents(folder) {
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true }).map((entry) => {
      const path = join(entry.parentPath, entry.name);
      return [relative(folder, path), entry.isFile() ? readFileSync(path, 'latin1') : null];
    }),
  );
}

function decodeRuns(text) {
  const runs = [];
  // A number is any digits that say "more", then one that does not.
  for (const [number] of text.matchAll(/[P-o]*[0-O]/g)) {
    const unsigned = [...number].reduceRight((sum, digit) => 32 * sum + ((digit.charCodeAt(0) - 48) % 32), 0);
    const value = Number(BigInt.asIntN(5 * number.length, BigInt(unsigned)));
    runs.push(runs.length > 2 ? value + runs.at(-2) : value);
  }
  return runs;
}

/** A mask, row by row, from COCO's runs, compressed or plain. */
export function decodeRle({ size: [height, width], counts }) {
  const runs = Array.isArray(counts) ? counts : decodeRuns(counts);
  const columns = runs.flatMap((run, i) => Array(run).fill(i % 2));
  if (columns.length !== width * height) throw new Error(`The runs cover ${columns.length} pixels.`);
  return grid((x, y) => columns[x * height + y], width, height);
}

/** The pixels whose centres lie in a polygon, by the even-odd rule. */
export function fillPolygon(points, width = WIDTH, height = HEIGHT) {
  const crosses =
    (x, y) =>
    ([x1, y1], i) => {
      const [x0, y0] = points.at(i - 1);
      return y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
    };
  // A little off centre, since a bridge may pass through the centre itself.
  return grid((x, y) => points.filter(crosses(x + 0.5013, y + 0.5071)).length % 2, width, height);
}
