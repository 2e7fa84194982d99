import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCache, writeCache } from '../../src-main/project/cache/cache-file';
import { DEFAULT_SETTINGS } from '../../src-main/segment/settings';
import { clip, result } from '../export/support';
import { newFolder } from '../media/support';

test("the cache gives back measurements exactly, with the centroid's interval where there is one", async () => {
  const first = await result.maps(0);
  const [banded, plain] = first.measurements;
  const measurements = [{ ...banded, centroidBand: { x: [3.1, 4.7], y: [2, 10 / 3] } }, plain];
  const maps = async () => ({ ...first, measurements });
  const path = join(newFolder(), 'cache');
  const written = { ...result, maps, presence: () => [], warnings: [] };
  await writeCache(path, { key: 'key', pixels: [], stamp: new Uint8Array(32) }, written, {
    view: DEFAULT_SETTINGS,
    size: clip,
  });
  const cached = await readCache(path, () => 'key', clip);
  const read = [await cached.measure(0), (await cached.maps(0)).measurements];
  await cached.close();
  expect(read).toStrictEqual([measurements, measurements]);
});
