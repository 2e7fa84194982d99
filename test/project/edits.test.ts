import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { marksFromPlanes } from '../../src-main/marks/from-planes';
import { NO_MARKS } from '../../src-main/marks/marks';
import { replaceByMasks } from '../../src-main/marks/overlay';
import { planesOfFrame } from '../../src-main/marks/to-planes';
import { canSegment, newContent, withMarks } from '../../src-main/project/content';
import * as edits from '../../src-main/project/edits';
import * as frames from '../../src-main/project/frame-edits';
import { History } from '../../src-main/project/history';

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
const pixels = (from, to) => frames.stencilOfDrawing(span(from, to), size);
const paint = (content, from, to, ink, frame = 0) =>
  (ink === 'erase' ? frames.eraseMarks : frames.paint)(content, frame, pixels(from, to), ink);
const imported = (content, ids) =>
  withMarks(
    content,
    replaceByMasks(content.marks, marksFromPlanes([[0, { mask: Uint8Array.from(ids) }]], size)),
  );
const withMask = (...ids) => imported(newContent(), ids);
const plane = (content, layer) => [...planesOfFrame(content.marks, 0, size)[layer]];

afterEach(() => vi.useRealTimers());

test('later paint covers earlier, and erasing the last of it unmarks the frame', () => {
  const painted = paint(paint(newContent(), 0, 4, 1), 3, 5, 'background');
  expect(plane(painted, 'strokes')).toEqual([1, 1, 1, 255, 255, 0]);
  expect(paint(painted, -5, 50, 'erase').marks).toEqual(NO_MARKS);
  expect(paint(painted, 0, 2, 1)).toBe(painted);
  expect(() => paint(painted, 0, 1, 2)).toThrow('no object 2');
});

test('the eraser cuts into a key mask only where it meets no stroke', () => {
  const once = paint(paint(withMask(1, 1, 1, 1, 0, 0), 1, 2, 'background'), 0, 3, 'erase');
  expect(once.marks).toEqual(withMask(1, 1, 1, 1, 0, 0).marks);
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
  expect(deleted.marks).toEqual(withMask(1, 0, 3, 0, 0, 0).marks);
  expect(edits.freeObjectId(deleted)).toBe(2);
  expect(edits.deleteObject(withMask(0, 2, 2, 0, 0, 0), 2).marks).toEqual(NO_MARKS);
});

test('a colour key comes and goes with the object that it finds', () => {
  const keyed = edits.updateSettings(edits.deleteObject(newContent(), 1), { keyColor: '#0000ff' });
  expect(keyed.objects.map(({ id }) => id)).toEqual([1]);
  expect(edits.deleteObject(keyed, 1).settings.keyColor).toBeUndefined();
});

test('the 255th object is refused', () => {
  let content = newContent();
  content = { ...content, objects: Array.from({ length: 65_535 }, (_, i) => ({ id: i + 1 })) };
  expect(() => edits.freeObjectId(content)).toThrow('at most 65535');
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

test('paint and exclusion take each other back, and neither speaks for another object', () => {
  const content = frames.exclude(paint(withMask(0, 0, 0, 0, 0, 2), 0, 4, 1), 0, pixels(2, 6), 1);
  const [first, second] = paint(content, 5, 6, 1).marks.objects;
  expect(first.prompts.get(0).exclude).toEqual(pixels(2, 5));
  expect(first.prompts.get(0).paint.area).toBe(3);
  expect(second.prompts.get(0)).toEqual({ mask: pixels(5, 6) });
});

test('an imported mask replaces the marks of its own objects, and leaves the others what it does not cover', () => {
  const before = paint(paint(withMask(1, 1, 1, 0, 0, 2), 4, 5, 2), 0, 1, 1);
  const after = imported(before, [0, 0, 2, 2, 0, 0]);
  expect(plane(after, 'mask')).toEqual([1, 1, 2, 2, 0, 0]);
  expect(plane(after, 'strokes')).toEqual([1, 0, 0, 0, 0, 0]);
});

test("an object's gestures are numbered over all its frames, and go with their pixels", () => {
  const orderOf = (content, frame) =>
    content.marks.objects[0].prompts.get(frame).order.map(({ x, turn }) => [x, turn]);
  const painted = paint(paint(paint(newContent(), 0, 1, 1), 0, 3, 1, 2), 4, 5, 1);
  expect([orderOf(painted, 0), orderOf(painted, 2)]).toEqual([
    [
      [0, 1],
      [4, 3],
    ],
    [[1, 2]],
  ]);
  expect(orderOf(frames.exclude(painted, 0, pixels(0, 3), 1), 0)).toEqual([
    [4, 3],
    [1, 4],
  ]);
  expect(orderOf(paint(painted, 0, 1, 'erase'), 0)).toEqual([[4, 3]]);
});
