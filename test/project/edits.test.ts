import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { canSegment, newContent } from '../../src-main/project/content';
import * as edits from '../../src-main/project/edits';
import { History } from '../../src-main/project/history';
import { MarkPlanes } from '../../src-main/project/mark-planes';
import { packRuns, unpackRuns } from '../../src-main/project/runs';

const size = { width: 6, height: 1 };
const span = (from, to) => ({
  kind: 'polygon',
  points: [
    { x: from, y: 0 },
    { x: to, y: 0 },
    { x: to, y: 1 },
    { x: from, y: 1 },
  ],
});
const paint = (content, from, to, ink, frame = 0) => edits.paint(content, size, frame, span(from, to), ink);
const withMask = (...ids) => edits.setMasks(newContent(), new Map([[0, Uint8Array.from(ids)]]));
const plane = (content, layer) => [...unpackRuns(content.marks.get(0)[layer])];

afterEach(() => vi.useRealTimers());

test('packing loses nothing', () => {
  expect(packRuns(Uint8Array.of(0, 0, 7, 255, 255))).toEqual([0, 2, 7, 1, 255, 2]);
  const property = fc.property(fc.uint8Array({ max: 2, maxLength: 200 }), (bytes) => {
    expect(unpackRuns(packRuns(bytes))).toEqual(bytes);
  });
  fc.assert(property, { seed: 1 });
});

test('later paint covers earlier, and erasing the last of it unmarks the frame', () => {
  const painted = paint(paint(newContent(), 0, 4, 1), 3, 5, 'background');
  expect(plane(painted, 'strokes')).toEqual([1, 1, 1, 255, 255, 0]);
  expect(paint(painted, -5, 50, 'erase').marks.size).toBe(0);
  expect(paint(painted, 0, 2, 1)).toBe(painted);
  expect(() => paint(painted, 0, 1, 2)).toThrow('no object 2');
});

test('the eraser cuts into a key mask only where it meets no stroke', () => {
  const once = paint(paint(withMask(1, 1, 1, 1, 0, 0), 1, 2, 'background'), 0, 3, 'erase');
  expect(once.marks.get(0)).toEqual({ mask: [1, 4, 0, 2] });
  expect(plane(paint(once, 0, 3, 'erase'), 'mask')).toEqual([0, 0, 0, 1, 0, 0]);
});

test('background alone gives nothing to look for', () => {
  expect(canSegment(paint(newContent(), 0, 2, 'background'))).toBe(false);
  expect(canSegment(paint(newContent(), 0, 2, 1))).toBe(true);
  expect(canSegment(newContent({ keyColor: '#000000' }))).toBe(false);
  expect(canSegment(newContent({ keyColor: '#000000', backgroundColor: '#ffffff' }))).toBe(true);
});

test('masks bring their objects, and deleting an object takes its marks and frees its id', () => {
  const content = paint(withMask(1, 2, 3, 0, 0, 0), 4, 5, 2);
  expect(edits.freeObjectId(content)).toBe(4);
  const deleted = edits.deleteObject(content, 2);
  expect(deleted.marks.get(0)).toEqual({ mask: packRuns(Uint8Array.of(1, 0, 3, 0, 0, 0)) });
  expect(edits.freeObjectId(deleted)).toBe(2);
  expect(edits.deleteObject(withMask(0, 2, 2, 0, 0, 0), 2).marks.size).toBe(0);
});

test('a colour key comes and goes with the object that it finds', () => {
  const keyed = edits.updateSettings(edits.deleteObject(newContent(), 1), { keyColor: '#0000ff' });
  expect(keyed.objects.map(({ id }) => id)).toEqual([1]);
  expect(edits.deleteObject(keyed, 1).settings.keyColor).toBeUndefined();
});

test('the 255th object is refused', () => {
  let content = newContent();
  for (let id = 2; id <= 254; id++) content = edits.addObject(content, edits.freeObjectId(content));
  expect(() => edits.freeObjectId(content)).toThrow('at most 254');
});

test('settings are checked, and null restores a default', () => {
  const changed = edits.updateSettings(newContent(), { seed: 7, chains: 3 });
  expect(edits.updateSettings(changed, { seed: null, chains: null })).toStrictEqual(newContent());
  expect(() => edits.updateSettings(changed, { threshold: 2 })).toThrow('threshold');
  expect(() => edits.updateSettings(changed, { treshold: 0.2 })).toThrow('treshold');
});

test('undo walks back through every state, and redo forward again', () => {
  const stroke = fc.tuple(fc.nat(5), fc.nat(6), fc.constantFrom(1, 'background', 'erase'), fc.nat(2));
  const property = fc.property(fc.array(stroke, { maxLength: 300, size: 'max' }), (strokes) => {
    const history = new History(newContent());
    const states = [history.content];
    for (const args of strokes) {
      history.commit('Paint', paint(history.content, ...args));
      if (history.content !== states.at(-1)) states.push(history.content);
    }
    for (const state of states.slice(0, -1).reverse()) {
      history.undo();
      expect(history.content).toEqual(state);
    }
    expect(history.undoLabel).toBeNull();
    for (const state of states.slice(1)) {
      history.redo();
      expect(history.content).toEqual(state);
    }
    expect(history.redoLabel).toBeNull();
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test('the view is no step and outlasts undo, while a new edit ends redo', () => {
  const history = new History(newContent());
  history.commit('Paint', paint(history.content, 0, 2, 1));
  history.commit('Threshold', edits.updateSettings(history.content, { threshold: 0.7 }));
  history.undo();
  history.commit('Hide', edits.updateObject(history.content, 1, { hidden: true }));
  expect([history.undoLabel, history.redoLabel]).toEqual([null, 'Paint']);
  expect(history.content).toMatchObject({ settings: { threshold: 0.7 }, objects: [{ hidden: true }] });
  history.commit('Add', edits.addObject(history.content, 2));
  expect(history.redoLabel).toBeNull();
});

test('a drag of one control is one step, until a pause', () => {
  vi.useFakeTimers();
  const history = new History(newContent());
  const drag = (seed) => history.commit('Seed', edits.updateSettings(history.content, { seed }), 'seed');
  [2, 3].forEach(drag);
  vi.advanceTimersByTime(5000);
  [4, 5].forEach(drag);
  history.undo();
  expect(history.content.settings.seed).toBe(3);
  history.undo();
  expect(history.content.settings.seed).toBe(1);
});

test('planes that did not change keep their identity, through an undo too', () => {
  const planes = new MarkPlanes();
  const before = paint(paint(withMask(1, 1, 0, 0, 0, 0), 0, 1, 1, 2), 2, 3, 1);
  const first = planes.all(before);
  const second = planes.all(paint(before, 3, 4, 1));
  expect(second.get(2).strokes).toBe(first.get(2).strokes);
  expect(second.get(0).mask).toBe(first.get(0).mask);
  expect(second.get(0).strokes).not.toBe(first.get(0).strokes);
  expect(planes.all(before).get(0).strokes).toBe(first.get(0).strokes);
});
