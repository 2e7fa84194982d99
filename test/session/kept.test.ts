import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hashOf } from '../../scripts/hash-plugin.js';
import { openClip } from '../../src-main/media/open-clip';
import { segment } from '../../src-main/pipeline/segment';
import { PixelRecord } from '../../src-main/project/cache/pixels';
import { engineVersion } from '../../src-main/segment/engine-version';
import { temporaryFolder, truthOf, writeClip } from '../e2e/support';
import { writeFrames } from '../e2e/support/clip';
import { dot } from '../marks/support';
import { KEEP, ON_SQUARE, until, withClip } from './support';

async function markAndSave(page) {
  const path = join(page.folder, 'square/work.eigenmask');
  await page.call.paint(0, ON_SQUARE, 1);
  await until(() => page.state.result.complete);
  await page.call.saveAs(path, { overwrite: false });
  await page.call.close(KEEP);
  return path;
}

async function isRestored({ call, session }, path) {
  await call.setLive(false);
  await call.open({ paths: [path] }, { discard: true });
  return session.state.result.complete;
}

test('results from frames that were viewed and then replaced are not passed off as those of the new ones', async () => {
  const page = await withClip();
  for (let frame = 0; frame < 6; frame++) await page.call.frame(frame);
  await writeFrames(page.frames, 6, (frame) => truthOf(5 * frame));
  const result = await segment(await markAndSave(page), { threads: 1 });
  const [{ centroid }] = await result.measure(5).finally(() => result.close());
  // The old square is at 45.5 by then, and the new one at 85.5.
  expect(centroid.x).toBeGreaterThan(75);
});

test('results go with a copy of the frames, but not with other pixels of the same date', async () => {
  const page = await withClip();
  await markAndSave(page);
  const [copy, frame] = [join(page.folder, 'copy'), (t) => join(copy, `frames/frame${t}.png`)];
  cpSync(join(page.folder, 'square'), copy, { recursive: true });
  expect(await isRestored(page, join(copy, 'work.eigenmask'))).toBe(true);
  const { atime, mtime } = statSync(frame(3));
  writeFileSync(frame(3), readFileSync(frame(4)));
  utimesSync(frame(3), atime, mtime);
  expect(await isRestored(page, join(copy, 'work.eigenmask'))).toBe(false);
});

test('a frame that changes between two readings is reported, and leaves nothing to key results on', async () => {
  const folder = await writeClip(temporaryFolder(), 3);
  const changed = [];
  const record = new PixelRecord(await openClip(folder), (frame) => changed.push(frame));
  for (const frame of [0, 1, 1]) await record.clip.read(frame);
  expect((await record.used()).map(Boolean)).toEqual([true, true, false]);
  cpSync(join(folder, 'frame2.png'), join(folder, 'frame1.png'));
  await record.clip.read(1);
  expect([await record.used(), changed]).toEqual([null, [1]]);
});

test.runIf(process.platform === 'linux')(
  'the cache is not open when it is replaced, which Windows refuses',
  async () => {
    const page = await withClip();
    const path = await markAndSave(page);
    const held = () =>
      readdirSync('/proc/self/fd').filter((fd) => {
        try {
          return readlinkSync(`/proc/self/fd/${fd}`).startsWith(`${path}-cache`);
        } catch {
          return false;
        }
      });
    const { ino } = statSync(`${path}-cache`);
    expect([await isRestored(page, path), held().length]).toEqual([true, 1]);
    await page.call.setLive(true);
    await page.call.updateSettings({ seed: 5 });
    await page.call.save();
    await until(() => statSync(`${path}-cache`).ino !== ino);
    expect(held()).toEqual([]);
  },
);

test("the engine's version follows its source", () => {
  expect(engineVersion()).toContain(hashOf('src-main'));
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'inner'));
  const changes = [
    () => writeFileSync(join(folder, 'inner/a.ts'), '1'),
    () => writeFileSync(join(folder, 'inner/a.ts'), '2'),
    () => renameSync(join(folder, 'inner/a.ts'), join(folder, 'inner/b.ts')),
  ];
  expect(new Set(changes.map((change) => (change(), hashOf(folder)))).size).toBe(3);
});

test('a locked object keeps its probability and its soft cut-out when another is painted over it, and locked too', async () => {
  const { call, session } = await withClip();
  const settled = async (change) => {
    await change;
    await until(() => session.state.result.complete);
  };
  const frame = { first: 0, last: 0 };
  const cutout = async () => (await call.cutouts(0, 'soft'))[0];
  await settled(call.paint(0, ON_SQUARE, 1));
  await settled(call.setLocked([1], frame, true));
  const before = await cutout();
  await settled(call.paint(0, dot(52, 48, 12), await call.addObject()));
  const { ids, objects, measurements } = await call.maps(0);
  const at = ({ box, probability }, x, y) => probability[(y - box.y) * box.width + x - box.x];
  expect([ids[48 * 128 + 45], ids[48 * 128 + 58]]).toEqual([1, 2]);
  expect(at(objects[0], 45, 48) + at(objects[1], 45, 48)).toBeLessThanOrEqual(65535);
  expect(measurements[1].areaLower).toBeLessThanOrEqual(measurements[1].area);
  expect(await cutout()).toEqual(before);
  await settled(call.setLocked([2], frame, true));
  expect(await cutout()).toEqual(before);
});
