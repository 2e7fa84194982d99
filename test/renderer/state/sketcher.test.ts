import { expect, it, vi } from 'vitest';
import { Sketcher } from '../../../src-renderer/state/sketcher';

const viewed = (isFresh, revision, heldRevision, frame = 4) => ({ frame, isFresh, revision, heldRevision });

function sketcherOf(answer = async (frame) => ({ of: frame })) {
  const [fetch, onArrival] = [vi.fn(answer), vi.fn()];
  const sketcher = new Sketcher({ fetch, onArrival });
  const follow = async (...states) => {
    for (const state of states) sketcher.follow(state);
    await new Promise((resolve) => setTimeout(resolve));
  };
  return { sketcher, fetch, onArrival, follow };
}

it('shows a sketch from when an awaited result comes until its maps, or newer ones, do', async () => {
  const { sketcher, follow } = sketcherOf();
  await follow(viewed(false, 1, 1), viewed(true, 2, 1));
  expect(sketcher.sketchFor(viewed(true, 2, 1))).toEqual({ of: 4 });
  expect(sketcher.sketchFor(viewed(true, 3, 1))).toEqual({ of: 4 });
  expect(sketcher.sketchFor(viewed(true, 3, 3))).toBeNull();
});

it.each([
  ['another frame', viewed(true, 2, 0, 5)],
  ['a frame whose result is gone', viewed(false, 0, 0)],
])('shows none on %s', async (_, next) => {
  const { sketcher, follow } = sketcherOf();
  await follow(viewed(false, 0, 0), viewed(true, 2, 0));
  expect(sketcher.sketchFor(next)).toBeNull();
});

it.each([
  ['a result that a run left as it was', [viewed(false, 1, 1), viewed(true, 1, 1)]],
  ['a provisional result that is bettered', [viewed(true, 1, 1), viewed(true, 2, 1)]],
  ['a jump to a finished frame', [viewed(false, 0, 0, 3), viewed(true, 1, 0)]],
])('asks for none after %s', async (_, states) => {
  const { fetch, follow } = sketcherOf();
  await follow(...states);
  expect(fetch).not.toHaveBeenCalled();
});

it('lets the maps be fetched after a sketch that failed', async () => {
  const { sketcher, onArrival, follow } = sketcherOf(() => Promise.reject(new Error('No.')));
  const following = follow(viewed(false, 0, 0), viewed(true, 1, 0));
  expect(sketcher.isBusy).toBe(true);
  await following;
  expect([sketcher.isBusy, onArrival.mock.calls.length]).toEqual([false, 1]);
});
