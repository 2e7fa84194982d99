import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dot } from '../marks/support';
import { KEEP, withClip } from './support';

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
