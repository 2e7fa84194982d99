import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Pool } from '../../src-main/segment/workers/pool';
import { dot } from '../marks/support';
import { KEEP, until, withClip } from './support';

test('what a click means is chosen, undone and saved, and is offered only for a lone click', async () => {
  const { call, folder } = await withClip({ live: false });
  expect(await call.choices(0, 1)).toBeNull();
  await expect(call.setLevel(0, 1, 'part')).rejects.toThrow('Object 1 has no click on this frame.');

  await call.paint(0, dot(36, 48, 1.5), 1);
  expect(await call.choices(0, 1)).toEqual({ levels: ['object'], level: 'object', hasFailed: false });
  await call.setLevel(0, 1, 'group');
  await call.setLevel(0, 1, 'part');
  await call.undo();
  const path = join(folder, 'square.eigenmask');
  await call.saveAs(path, { overwrite: false });
  await call.close(KEEP);
  await call.open({ paths: [path] }, KEEP);
  expect(await call.choices(0, 1)).toMatchObject({ levels: ['object', 'group'], level: 'group' });

  await call.exclude(0, dot(90, 20, 1.5), 1);
  expect(await call.choices(0, 1)).toBeNull();
});

test('a click is selected while the button is down, and marks nothing until it is released', async () => {
  const passesOf = async (steps) => {
    const page = await withClip();
    const spy = vi.spyOn(Pool.prototype, 'run');
    onTestFinished(() => spy.mockRestore());
    const count = () => spy.mock.calls.filter(([task]) => task === 'selectorPass').length;
    await steps(page, count);
    await page.call.paint(0, dot(36, 48, 1.5), 1);
    await until(() => page.state.result.complete);
    const passes = count();
    spy.mockRestore();
    return passes;
  };
  const plain = await passesOf(async () => {});
  const pressed = await passesOf(async (page, count) => {
    await page.call.press(0, { shape: dot(36, 48, 1.5), id: 1 });
    await until(() => count() === plain);
    expect(page.state.marked).toEqual([]);
  });
  expect([plain > 0, pressed]).toEqual([true, plain]);
});
