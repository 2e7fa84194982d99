import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { killWhileSaving } from '../../bench/saving/kill';
import { contentWith, lockMaker } from '../../bench/saving/locks';
import { unpack } from '../../src-main/marks/stencil';
import { segment } from '../../src-main/pipeline/segment';
import { formatProject } from '../../src-main/project/format';
import { readProject, writeProject } from '../../src-main/project/project-file';
import { RecoveryFolder } from '../../src-main/project/recovery';
import { mapsOfLock } from '../../src-main/segment/locks';
import { temporaryFolder } from '../e2e/support';
import { connect, KEEP, until } from '../session/support';

/** Frame, id, area and a hash of the three planes, as release 0.1.0 showed the locks of the project that it saved. */
const RELEASED = [
  [1, 1, 145, '2185c99278ca'],
  [1, 2, 109, '8e8338ca3df0'],
  [2, 2, 109, 'd0c5ab6feb72'],
];

async function locksIn({ marks }) {
  const rows = marks.objects.flatMap(({ id, locks }) =>
    [...locks].map(async ([frame, lock]) => {
      const { probability, lower, upper } = await mapsOfLock(id, lock);
      const hash = createHash('sha256').update(probability).update(lower).update(upper).digest('hex');
      return [frame, id, lock.mask.area, hash.slice(0, 12)];
    }),
  );
  return Promise.all(rows);
}

function discs(folder = temporaryFolder()) {
  cpSync(join(import.meta.dirname, 'fixtures/version-2/discs'), folder, { recursive: true });
  const path = join(folder, 'discs.eigenmask');
  return { folder, path, maps: `${path}-locks` };
}

async function savedDiscs(folder?) {
  const made = discs(folder);
  await writeProject(made.path, await readProject(made.path));
  return made;
}

async function withManyLocks(count, size) {
  const lockOn = await lockMaker(size);
  const frames = [...Array(count).keys()];
  return {
    ...contentWith(new Map(frames.map((frame) => [frame, lockOn(frame)]))),
    source: { paths: ['frames'] },
    frames: { ...size, count },
    frameNames: new Map(frames.map((frame) => [frame, String(frame)])),
  };
}

test('the locks of a version 2 project and of its autosave are whole, and stay so when saved', async () => {
  const { folder, path, maps } = discs();
  expect(await locksIn(await readProject(path))).toEqual(RELEASED);

  const autosave = { name: 'discs', path: null, savedAt: 1, host: 'elsewhere', pid: 1 };
  const old = {
    ...JSON.parse(readFileSync(path, 'utf8')),
    source: { paths: [join(folder, 'frames')] },
    autosave,
  };
  mkdirSync(join(folder, 'data/autosave'), { recursive: true });
  writeFileSync(join(folder, 'data/autosave/old.eigenmask'), JSON.stringify(old));
  const { call } = await connect(folder);
  await call.setLive(false);
  await call.open({ recovery: 'old' }, KEEP);
  await call.saveAs(path, { overwrite: true });
  await call.close(KEEP);
  expect(JSON.parse(readFileSync(path, 'utf8')).version).toBe(3);
  expect(await locksIn(await readProject(path))).toEqual(RELEASED);
  // One file for each of the two frames.
  expect([readdirSync(maps).length, readdirSync(join(folder, 'data/autosave'))]).toEqual([2, []]);
});

test('a locked 1080p frame takes under 2 kB of the project file, which is made in small pieces', async () => {
  const pieces = [...formatProject(await withManyLocks(100, { width: 1920, height: 1080 }))];
  expect(pieces.join('').length / 100).toBeLessThan(2000);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(70_000);
});

test('neither a save nor an autosave writes maps that are saved already', async () => {
  const { folder, path, maps } = await savedDiscs();
  const stamps = () =>
    readdirSync(maps)
      .map((name) => statSync(join(maps, name)))
      .map(({ ino, ctimeMs }) => [ino, ctimeMs]);
  const [before, data] = [stamps(), await readProject(path)];
  const recoveries = new RecoveryFolder(join(folder, 'autosave'));
  await writeProject(path, data);
  await recoveries.write('a', data, { name: 'discs', path });
  expect([stamps(), readdirSync(join(folder, 'autosave'))]).toEqual([before, ['a.eigenmask']]);
  expect(await locksIn((await recoveries.read('a')).data)).toEqual(RELEASED);
});

test('a kill during a save leaves the old project or the new one', async () => {
  const path = join(temporaryFolder(), 'work.eigenmask');
  await writeProject(path, await withManyLocks(20, { width: 320, height: 180 }));
  for (const share of [0.1, 0.35, 0.6, 0.85]) await killWhileSaving(path, share);
  expect((await readProject(path)).settings.seed).toBeGreaterThan(8);
});

test('a save that cannot write its maps leaves the old project', async () => {
  const { path, maps } = discs();
  const before = readFileSync(path);
  writeFileSync(maps, 'a file in the way');
  await expect(writeProject(path, await readProject(path))).rejects.toThrow(`Cannot save ${path}`);
  expect(readFileSync(path)).toEqual(before);
});

test('a renamed project finds its maps, and takes them along when it is saved', async () => {
  const { folder, path, maps } = await savedDiscs();
  const renamed = join(folder, 'final.eigenmask');
  renameSync(path, renamed);
  const data = await readProject(renamed);
  await writeProject(renamed, data);
  rmSync(maps, { recursive: true });
  expect([await locksIn(data), await locksIn(await readProject(renamed))]).toEqual([RELEASED, RELEASED]);
});

test.each([
  ['missing', (file) => rmSync(file)],
  ['damaged', (file) => writeFileSync(file, readFileSync(file).fill(7, 20, 24))],
])(
  'with %s maps a lock keeps its mask, a warning says so, and putting them back mends it',
  async (_, spoil) => {
    const { folder, path, maps } = await savedDiscs();
    cpSync(maps, join(folder, 'backup'), { recursive: true });
    for (const name of readdirSync(maps)) spoil(join(maps, name));
    const data = await readProject(path);
    const { mask } = data.marks.objects[0].locks.get(1);
    const result = await segment(path, {
      threads: 1,
      export: { folder: join(folder, 'out'), formats: ['masks'] },
    });
    const { objects, measurements } = await result.maps(1).finally(() => result.close());
    expect(measurements.map(({ area }) => area)).toEqual([RELEASED[0][2], RELEASED[1][2]]);
    expect([...objects[0].probability]).toEqual([...unpack(mask)].map((inside) => inside * 65535));
    expect(result.warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('eigenmask-locks'),
    ]);

    await writeProject(path, data);
    cpSync(join(folder, 'backup'), maps, { recursive: true });
    expect(await locksIn(await readProject(path))).toEqual(RELEASED);
  },
);

test('maps outlast a save for as long as undoing can need them, and no longer', async () => {
  const page = await connect();
  const { call } = page;
  const { path, maps } = await savedDiscs(page.folder);
  const unlock = () => call.setLocked([1, 2], { first: 0, last: 2 }, false);
  await call.setLive(false);
  await call.open({ paths: [path] }, KEEP);
  await unlock();
  await call.save();
  await call.undo();
  await call.save();
  expect(await locksIn(await readProject(path))).toEqual(RELEASED);
  await unlock();
  await call.save();
  await call.close(KEEP);
  expect(existsSync(maps)).toBe(false);
});

test('new locks are recovered, and the maps that a killed process left without an autosave are removed', async () => {
  const first = await connect();
  const { path } = await savedDiscs(first.folder);
  const autosaves = join(first.folder, 'data/autosave');
  await first.call.open({ paths: [path] }, KEEP);
  await until(() => first.state.result.complete);
  const shown = (await first.call.maps(0)).objects[0];
  await first.call.setLocked([1], { first: 0, last: 0 }, true);
  await first.session.end({ discard: false });
  const own = readdirSync(autosaves);
  cpSync(join(autosaves, own[1]), join(autosaves, 'orphan.eigenmask-locks'), { recursive: true });

  const { call, state } = await connect(first.folder);
  expect(readdirSync(autosaves)).toEqual(own);
  await call.open({ recovery: state.recoveries[0].id }, KEEP);
  await call.save();
  await call.close(KEEP);
  const saved = await readProject(path);
  expect([...(await mapsOfLock(1, saved.marks.objects[0].locks.get(0))).lower]).toEqual([...shown.lower]);
  expect(await locksIn(saved)).toEqual(expect.arrayContaining(RELEASED));
});

test('ids go up to 65,535', async () => {
  const { path } = await savedDiscs();
  const text = readFileSync(path, 'utf8');
  writeFileSync(path, text.replace(/"id": ?2\b/g, '"id":65535'));
  await writeProject(path, await readProject(path));
  expect((await locksIn(await readProject(path))).map(([, id]) => id)).toEqual([1, 65535, 65535]);
  writeFileSync(path, text.replace(/"id": ?2\b/g, '"id":65536'));
  await expect(readProject(path)).rejects.toThrow('is damaged');
});
