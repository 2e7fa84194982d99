import { expect, onTestFinished, test, vi } from 'vitest';
import { Pool } from '../../src-main/segment/workers/pool';
import { allMaps, disc, scene, withSegmenter } from './support/scene';

const spyOnTasks = () => {
  const spy = vi.spyOn(Pool.prototype, 'run');
  onTestFinished(() => spy.mockRestore());
  return (name) => spy.mock.calls.filter(([task]) => task === name);
};

test('small close-ups give the same maps in batches as one by one', async () => {
  const made = scene(4, (t) => [1, 2, 3].map((id) => disc(40 * id - 10 + t, 48, 9, { id })));
  const mapsOn = (threads) =>
    withSegmenter(made.clip, { threads }, async (segmenter) => allMaps(await segmenter.run(made.keyAt(0))));
  const post = vi.spyOn((await import('node:worker_threads')).Worker.prototype, 'postMessage');
  onTestFinished(() => post.mockRestore());
  const batched = await mapsOn(1);
  const sizes = post.mock.calls
    .filter(([{ name }]) => name === 'look')
    .map(([{ inputs }]) => inputs.data.length);
  expect(Math.max(...sizes)).toBe(3);
  expect(await mapsOn(4)).toEqual(batched);
});

test('the return track takes the features that the first track worked out', async () => {
  const made = scene(8, (t) => [disc(50 + 3 * t, 48, 16)]);
  const callsOf = spyOnTasks();
  await withSegmenter(made.clip, { threads: 1 }, (segmenter) => segmenter.run(made.keyAt(0)));
  const back = callsOf('look').filter(([, { last }, { frame }]) => frame < last.frame);
  expect(back.length).toBeGreaterThan(4);
  expect(back.filter(([, , , { features }]) => !features)).toEqual([]);
});

test('a paused pool serves what a person waits for, and the rest once it resumes or its time is up', async () => {
  const pool = new Pool(1);
  onTestFinished(() => pool.close());
  const order = [];
  const note = (name, task) => task.then(() => order.push(name));
  pool.pause(600_000);
  const waiting = note('idle', pool.runWhenIdle('loadModels'));
  for (const name of ['first', 'second']) await note(name, pool.run('loadModels'));
  await note(
    'third',
    new Promise(setImmediate).then(() => pool.run('loadModels')),
  );
  pool.resume();
  await waiting;
  pool.pause(1);
  await note('late', pool.runWhenIdle('loadModels'));
  expect(order).toEqual(['first', 'second', 'third', 'idle', 'late']);
});
