import { expect, test, vi } from 'vitest';
import { recounted } from '../../src-main/marks/recount';
import { FrameCount } from '../../src-main/session/frame-count';

test('a count that would cost marks waits until they are cleared', async () => {
  const checked = { clip: { stems: ['0', '1'] }, same: false };
  const listener = { lastMarked: vi.fn(() => 5), adopt: vi.fn(), onChange() {}, onProblem: vi.fn() };
  const count = new FrameCount({ checked: Promise.resolve(checked) }, listener);
  const { signal } = new AbortController();
  await expect(count.settled(signal)).rejects.toThrow(/Only 2 frames.*frame 5 is marked/);
  expect(listener.adopt).not.toHaveBeenCalled();
  listener.lastMarked.mockReturnValue(1);
  await count.settled(signal);
  expect([listener.adopt.mock.calls, count.warnings]).toEqual([[[checked]], []]);
});

test('a span that ran to the estimated end runs to the true one', () => {
  const object = (id, last) => ({ id, prompts: new Map(), locks: new Map(), span: { first: 2, last } });
  const marks = { background: new Map(), objects: [object(1, 9), object(2, 7)] };
  const ends = (count) => recounted(marks, 10, count).objects.map(({ span }) => span.last);
  expect([ends(12), ends(6)]).toEqual([
    [11, 7],
    [5, 5],
  ]);
});
