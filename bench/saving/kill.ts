import { strict as assert } from 'node:assert';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { readProject } from '../../src-main/project/project-file';
import { lockMaker } from './locks';
import saver from './saver?modulePath';

/** How many frames' locks each save replaces. */
const CHANGED = 3;

/** Kills a process this far through a save, from 0 to 1. Throws unless the project then is one of its saves, whole. */
export async function killWhileSaving(path: string, share: number): Promise<void> {
  const count = (await readProject(path)).marks.objects[0].locks.size;
  const child = fork(saver, [path, String(CHANGED)], { execArgv: [] });
  const closed = once(child, 'close');
  let announced = 0;
  child.on('message', (seed: number) => (announced = seed));
  const nextSave = async (): Promise<number> => {
    await Promise.race([
      once(child, 'message'),
      closed.then(() => assert.fail('The saving process failed.')),
    ]);
    return performance.now();
  };
  const [start, end] = [await nextSave(), await nextSave()];
  await setTimeout(share * (end - start));
  child.kill('SIGKILL');
  await closed;

  const { settings, marks, frames } = await readProject(path);
  const [{ locks }] = marks.objects;
  assert.ok(settings.seed >= announced, 'A finished save was lost.');
  assert.equal(locks.size, count);
  assert.ok(
    [...locks.values()].every(({ planes }) => !planes.file.isLost),
    'Maps are missing.',
  );
  const lockOn = await lockMaker(frames);
  for (let frame = 0; frame < CHANGED; frame++) {
    assert.equal(locks.get(frame)!.hash, lockOn(settings.seed + frame).hash);
    assert.ok(await locks.get(frame)!.planes.file.read(), 'Maps are damaged.');
  }
}
