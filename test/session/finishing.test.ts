import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readMask } from '../e2e/support';
import { ON_SQUARE, until, withClip } from './support';

test('a finish needs no run, is shown as it is exported, and is not applied twice to a locked frame', async () => {
  const page = await withClip();
  const { call } = page;
  const area = async () => (await call.measurements(1, 1))[0][0].area;
  await call.updateSettings({ iterations: 12, chains: 1 });
  await call.paint(0, ON_SQUARE, 1);
  await until(() => page.state.result.complete);
  const [before, revision, seen] = [await area(), page.state.result.revisions[1], page.states.length];

  await call.setFinish(null, { grow: 3 });
  const grown = await area();
  expect(grown).toBeGreaterThan(before + 200);
  expect(page.state.result.revisions[1]).not.toBe(revision);
  expect(page.states.slice(seen).every(({ run, result }) => run.status === 'idle' && result.complete)).toBe(
    true,
  );

  await call.setLocked([1], { first: 1, last: 1 }, true);
  const folder = join(page.folder, 'out');
  await call.export({ folder, formats: ['masks'], overwrite: false });
  expect(await area()).toBe(grown);
  expect([...readMask(join(folder, 'masks/frame1.png'))]).toEqual([...(await call.maps(1)).ids]);
  await call.setFinish(1, null);
  expect(await area()).toBe(before);
});
