import { expect, test } from 'vitest';
import { InputQueue } from '../../../src-renderer/state/input-queue';

test('input waits for each hold in turn, also for one that fails, and otherwise acts at once', async () => {
  const [queue, seen, ends, held] = [new InputQueue(), [], [], []];
  const hold = () => held.push(queue.hold(() => new Promise((...both) => ends.push(both))));
  for (const action of [() => seen.push(1), hold, () => seen.push(2), hold, () => seen.push(3)])
    queue.run(action);
  expect(seen).toEqual([1]);
  ends[0][0]();
  await held[0];
  expect(seen).toEqual([1, 2]);
  ends[1][1](new Error('refused'));
  await expect(held[1]).rejects.toThrow('refused');
  expect(seen).toEqual([1, 2, 3]);
});
