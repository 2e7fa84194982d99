import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineageScores } from '../../bench/lineage-scores';
import { assign } from '../../src-main/culture/assignment';
import { cellOf } from '../../src-main/culture/cell';
import { lineageOf, objectsOf } from '../../src-main/culture/chains';
import { Linker } from '../../src-main/culture/linker';
import { bridgeGaps, dropFlickers, partingOfClumps } from '../../src-main/culture/mend';
import { NO_MARKS } from '../../src-main/marks/marks';
import { union } from '../../src-main/marks/stencil';
import { disc, SIZE } from './support';

/** Each frame lists masks. A track comes back as "first-last<parent". */
function linked(frames, { divisions = true, mend = false } = {}) {
  const linker = new Linker(SIZE, mend ? partingOfClumps(SIZE) : undefined);
  frames.forEach((masks, t) =>
    linker.add(
      t,
      masks.map((mask) => cellOf(mask)),
    ),
  );
  if (mend) {
    dropFlickers(linker.nodes);
    bridgeGaps(linker.nodes, SIZE, () => true);
  }
  const chains = objectsOf(linker.nodes, NO_MARKS, { divisions, keepsAll: true });
  const lineage = lineageOf(chains, NO_MARKS, SIZE, [0, frames.length - 1]);
  return { ...lineage, spans: lineage.tracks.map(({ first, last, parent }) => `${first}-${last}<${parent}`) };
}
const clip = (count, masksAt) => Array.from({ length: count }, (_, t) => masksAt(t));

test('an assignment costs what the best of all does', () => {
  const best = (rows, taken = []) =>
    rows.length === 0
      ? 0
      : Math.min(
          best(rows.slice(1), taken),
          ...rows[0]
            .filter(({ column }) => !taken.includes(column))
            .map(({ column, cost }) => cost + best(rows.slice(1), [...taken, column])),
        );
  const offer = fc.record({ column: fc.nat(5), cost: fc.integer({ min: -20, max: 3 }) });
  const rows = fc.array(fc.uniqueArray(offer, { selector: ({ column }) => column }), { maxLength: 6 });
  fc.assert(
    fc.property(rows, (offers) => {
      const taken = [...assign(offers, 6)];
      const columns = taken.filter((column) => column >= 0);
      expect(new Set(columns).size).toBe(columns.length);
      const cost = taken.reduce(
        (sum, own, row) => sum + (offers[row].find(({ column }) => column === own)?.cost ?? 0),
        0,
      );
      expect(cost).toBe(best(offers));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a mother's track ends where she divides, or without divisions goes on in one daughter", () => {
  const frames = clip(8, (t) => (t < 4 ? [disc(100, 80, 8)] : [disc(96 - t, 80, 6), disc(104 + t, 80, 5.5)]));
  expect(linked(frames).spans).toEqual(['0-3<0', '4-7<1', '4-7<1']);
  expect(linked(frames, { divisions: false }).spans).toEqual(['0-7<0', '4-7<0']);
});

test('a cell that is missed for two frames is no daughter of its neighbour, and one that enters is new', () => {
  const frames = clip(9, (t) => [
    disc(60, 80),
    ...(t === 4 || t === 5 ? [] : [disc(75, 80)]),
    ...(t > 2 ? [disc(199 - 3 * (t - 3), 30)] : []),
  ]);
  const { spans, tracks, doubtful } = linked(frames);
  expect(spans).toEqual(['0-8<0', '0-8<0', '3-8<0']);
  expect(tracks[1].path[8]).toBeNaN();
  expect(doubtful.filter(({ kind }) => kind === 'start')).toEqual([]);
  expect(linked(frames, { mend: true }).tracks[1].path.slice(8, 10)).toEqual([75, 80]);
});

test('cells keep their ids when the stage jumps by more than their spacing', () => {
  const places = [
    [30, 30],
    [52, 36],
    [78, 28],
    [40, 62],
    [66, 70],
    [95, 58],
    [34, 98],
    [72, 104],
  ];
  const { tracks } = linked(
    clip(6, (t) => places.map(([x, y]) => disc(x + (t > 2 ? 27 : 0), y + (t > 2 ? 9 : 0)))),
  );
  expect(tracks.map(({ path }) => [path.at(-2) - path[0], path.at(-1) - path[1]])).toEqual(
    places.map(() => [27, 9]),
  );
});

test('two fast swimmers that cross keep their courses', () => {
  const { tracks } = linked(clip(12, (t) => [disc(20 + 14 * t, 76, 4), disc(181 - 14 * t, 85, 4)]));
  expect(tracks.map(({ path }) => path.at(-1))).toEqual([76, 85]);
});

test('a link that could go either way is in doubt, as is a cell from nowhere', () => {
  const frames = [
    [disc(90, 80), disc(110, 80)],
    [disc(100, 70), disc(100, 90), disc(40, 40)],
  ];
  expect(linked(frames, { divisions: false }).doubtful.map(({ kind }) => kind)).toEqual([
    'link',
    'link',
    'start',
  ]);
});

test('two cells that are found as one are parted, and a speck of one frame is dropped', () => {
  const pair = [disc(94, 80), disc(106, 80)];
  const frames = clip(9, (t) => [
    ...(t === 4 || t === 5 ? [union(...pair)] : pair),
    ...(t === 2 ? [disc(30, 30)] : []),
  ]);
  const { spans, tracks } = linked(frames, { mend: true });
  expect(spans).toEqual(['0-8<0', '0-8<0']);
  expect(tracks.map(({ path }) => Math.round(path[8]))).toEqual([94, 106]);
});

test('the scores are those worked out by hand from the definition of AOGM', () => {
  const truth = {
    frames: [
      [1, 1, 0, 4, 4, 0],
      [2, 3, 0, 4, 4, 0],
      [2, 3, 0, 4, 4, 0],
    ],
    parents: new Map([
      [2, 1],
      [3, 1],
    ]),
  };
  expect(lineageScores(truth, truth)).toEqual({ seg: 1, tra: 1, hits: 1, wanted: 1, reported: 1 });
  // Of 8 vertices and 6 edges: a split (5), a missed vertex (10), an extra one (1), an edge of the wrong kind (1), 4 missed.
  const found = {
    frames: [
      [1, 1, 0, 4, 4, 9],
      [1, 0, 0, 4, 4, 0],
      [1, 1, 0, 5, 5, 0],
    ],
    parents: new Map(),
  };
  const { seg, tra, hits } = lineageScores(truth, found);
  expect(tra).toBeCloseTo(1 - (5 + 10 + 1 + 1 + 4 * 1.5) / (10 * 8 + 1.5 * 6), 10);
  expect([seg, hits]).toEqual([6 / 8, 0]);
});
