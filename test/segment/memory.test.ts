import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Memo } from '../../src-main/segment/memo';
import { Store } from '../../src-main/segment/store';
import { Pool, TaskDroppedError } from '../../src-main/segment/workers/pool';
import { temporaryFolder } from '../e2e/support';
import { allMaps, disc, scene, withSegmenter } from './support/scene';

const made = scene(4, (t) => [disc(60 + 3 * t, 48, 16)]);
const QUICK = { iterations: 12, chains: 1 };

/** Points the temporary folder at one that does not exist yet. */
function missingTemporaryFolder() {
  const folder = join(temporaryFolder(), 'tmp');
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, folder);
  onTestFinished(() => vi.unstubAllEnvs());
  return folder;
}

test('superseded runs age their own work, and not that of the last finished run', () => {
  const memo = new Memo();
  memo.get(['finished'], () => 'kept');
  memo.age(true);
  const sizes = Array.from({ length: 30 }, (_, run) => {
    memo.get([run], () => run);
    memo.age(false);
    return memo.size;
  });
  expect(new Set(sizes.slice(10))).toEqual(new Set([7]));
  expect(memo.get(['finished'], () => 'made again')).toBe('kept');
});

test('older work is bounded in bytes, the latest first, and the present run is not', () => {
  const memo = new Memo(25_000);
  for (let run = 0; run < 5; run++) {
    for (let i = 0; i < (run < 4 ? 1 : 10); i++)
      memo.get([run, i], () => ({ plane: new Uint8Array(10_000) }));
    memo.age(true);
  }
  expect(memo.size).toBe(12);
  expect([1, 2, 3].map((run) => memo.get([run, 0], () => null) !== null)).toEqual([false, true, true]);
});

test("a cancelled run's tasks leave the queue, and maps that are asked for meanwhile still come", () =>
  withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const earlier = await segmenter.run(made.keyAt(0), QUICK);
    const spy = vi.spyOn(Pool.prototype, 'run');
    onTestFinished(() => spy.mockRestore());
    const chains = () => spy.mock.results.filter((_, i) => spy.mock.calls[i][0] === 'sampleChain');
    const stop = new AbortController();
    const run = segmenter.run(
      new Map(),
      { backgroundColor: '#467850', iterations: 1_000_000, chains: 8 },
      { signal: stop.signal },
    );
    await vi.waitUntil(() => chains().length === 8, { timeout: 60_000 });
    const maps = earlier.maps(3);
    await new Promise(setImmediate);
    stop.abort(new Error('enough'));
    await expect(run).rejects.toThrow('enough');
    const outcomes = await Promise.allSettled(chains().map(({ value }) => value));
    expect(outcomes.filter(({ reason }) => reason instanceof TaskDroppedError)).toHaveLength(7);
    expect((await maps).ids).toContain(1);
  }));

test('a store that cannot write loses nothing, takes no more, and goes on once it can', () => {
  const folder = missingTemporaryFolder();
  const store = new Store(6000);
  const value = (i) => ({ data: new Float32Array(1000).fill(i) });
  const handles = [store.put(value(0)), store.put(value(1))];
  expect(() => store.put(value(2))).toThrow('temporary folder: there is no such file or folder');
  expect(handles[0].get()).toEqual(value(0));
  mkdirSync(folder);
  handles.push(store.put(value(2)));
  handles.forEach((handle, i) => expect(handle.get()).toEqual(value(i)));
  store.close();
});

test('runs succeed again once the temporary folder is back, or after it was emptied', async () => {
  const folder = missingTemporaryFolder();
  await withSegmenter(made.clip, { threads: 1, memory: 1000 }, async (segmenter) => {
    const masks = async () =>
      (await allMaps(await segmenter.run(made.keyAt(0), QUICK))).map(({ ids }) => ids.join(''));
    await expect(masks()).rejects.toThrow('temporary folder');
    mkdirSync(folder);
    const first = await masks();
    rmSync(join(folder, readdirSync(folder)[0]), { recursive: true });
    expect(await masks()).toEqual(first);
  });
});

test('closing a pool lets a thread finish what it is loading, which would else abort the process', async () => {
  const pool = new Pool(1);
  await pool.run('loadModels');
  const loading = pool.run('loadModels', 'backbone', 'tracker');
  await new Promise(setImmediate);
  await pool.close();
  await expect(loading).resolves.toBeUndefined();
});
