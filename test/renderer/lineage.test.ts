import { expect, test } from 'vitest';
import { passes, trailOf, treeOf } from '../../src-renderer/lineage/tree';

const track = (id, parent, first, last) => ({
  ...{ id, parent, first, last, area: 10 * id },
  path: Array.from({ length: last - first + 1 }, (_, i) => [id, first + i]).flat(),
});
const TRACKS = [
  track(1, 0, 0, 2),
  track(2, 0, 0, 9),
  track(3, 1, 3, 5),
  track(4, 1, 3, 9),
  track(5, 3, 6, 9),
  track(6, 3, 6, 9),
];
const rowsOf = (tracks) =>
  Object.fromEntries(treeOf(tracks).branches.map(({ track, row }) => [track.id, row]));

test('a mother lies between her daughters, and families do not mix', () => {
  expect(rowsOf(TRACKS)).toEqual({ 5: 0, 6: 1, 3: 0.5, 4: 2, 1: 1.25, 2: 3 });
});

test('the daughters of a mother that is filtered out stand alone', () => {
  const shown = TRACKS.filter((own) => passes(own, { frames: 4, leastArea: null, mostArea: 50 }));
  expect(rowsOf(shown)).toEqual({ 2: 0, 4: 1, 5: 2 });
});

test('a trail goes back through the mothers', () => {
  expect(trailOf(TRACKS[4], 6, 4, (id) => TRACKS[id - 1])).toEqual([5, 6, 3, 5, 3, 4, 3, 3, 1, 2]);
});
