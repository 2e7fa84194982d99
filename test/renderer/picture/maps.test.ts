import { expect, test } from 'vitest';
import { boxAround, layered, levelsIn, maskIn, readingAt } from '../../../src-renderer/picture/maps';

const plane = (values) => Uint16Array.from(values, (value) => Math.round(value * 65535));
const object = (id, x, y, probability, lower, upper) => ({
  id,
  box: { x, y, width: probability.length, height: probability.length > 0 ? 1 : 0 },
  probability: plane(probability),
  lower: plane(lower),
  upper: plane(upper),
});
const OBJECTS = [
  object(1, 4, 9, [1, 0.6], [1, 0.4], [1, 0.8]),
  object(2, 5, 9, [0.8, 0.4], [0.4, 0.2], [1, 0.6]),
  object(3, 0, 0, [], [], []),
];
const BOX = { x: 4, y: 9, width: 3, height: 1 };

test('an absent object does not widen the box', () => {
  expect(boxAround(OBJECTS)).toEqual(BOX);
  expect(boxAround(OBJECTS.slice(2))).toMatchObject({ width: 0, height: 0 });
});

test('a later patch covers an earlier one only where it is not 0', () => {
  const patch = (x, y, ...values) => ({ box: { x, y, width: values.length, height: 1 }, values });
  const patches = [patch(4, 9, 1, 1, 1), patch(5, 9, 2, 0), patch(6, 10, 3)];
  expect([...layered(patches, boxAround(patches)).values]).toEqual([1, 2, 1, 0, 0, 3]);
});

test('the masks at the credible bounds lie inside and around the mask', () => {
  expect([...maskIn(BOX, OBJECTS, 0.5, 'lower')]).toEqual([1, 0, 0]);
  expect([...maskIn(BOX, OBJECTS, 0.5, 'probability')]).toEqual([1, 2, 0]);
  expect([...maskIn(BOX, OBJECTS, 0.5, 'upper')]).toEqual([1, 2, 2]);
});

test('a heatmap shows the highest object, and saturates at the end of its scale', () => {
  expect([...levelsIn(BOX, OBJECTS, 'probability', 1)]).toEqual([255, 204, 102]);
  expect([...levelsIn(BOX, OBJECTS, 'interval', 0.5)]).toEqual([0, 255, 204]);
});

test('the reading is of the likeliest object, and 0 outside every box', () => {
  expect(readingAt(OBJECTS, { x: 5.9, y: 9.1 })).toEqual({ id: 2, probability: 0.8, lower: 0.4, upper: 1 });
  expect(readingAt(OBJECTS, { x: 7, y: 9 }, 2)).toMatchObject({ id: 2, probability: 0, upper: 0 });
  expect(readingAt([], { x: 0, y: 0 })).toBeNull();
});
