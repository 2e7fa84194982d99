import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodePng } from '../../src-main/export/encoders/png';
import { stamp } from '../../src-main/marks/stencil';
import { disc, SIZE } from '../culture/support';
import { dot } from '../marks/support';
import { connect, KEEP, until } from './support';

const FRAMES = [...Array(8).keys()];
/** Three that stay, one that divides on frame 4, and a ring that comes on frame 2. */
const cellsAt = (t) => [
  ...[30, 70, 110].map((x) => disc(x + t, 30, 8)),
  ...(t < 4 ? [disc(100, 100, 9)] : [disc(94 - t, 100, 7), disc(106 + t, 100, 7)]),
  ...(t < 2 ? [] : [disc(170, 120, 8)]),
];
const planeOf = (masks, valueOf) =>
  masks.reduce((plane, mask, i) => stamp(plane, SIZE, mask, valueOf(i)), new Uint8Array(200 * 160));

async function opened() {
  const page = await connect();
  const write = async (name, data) => {
    writeFileSync(join(page.folder, name), await encodePng({ ...SIZE, data }));
    return join(page.folder, name);
  };
  const paths = await Promise.all(
    FRAMES.map((t) =>
      write(
        `${t}.png`,
        planeOf(cellsAt(t), () => 180).map((level, i) => level + 20 + ((i * i + t) % 7)),
      ),
    ),
  );
  await page.call.open({ paths }, KEEP);
  const tracks = async () => {
    await until(() => page.state.result.complete);
    return page.state.lineage.tracks
      .map(({ id, first, last, parent }) => `${id}:${first}-${last}<${parent}`)
      .join(' ');
  };
  return { page, call: page.call, write, tracks };
}

const FOUND = '1:0-7<0 2:0-7<0 3:0-7<0 4:0-3<0 5:2-7<0 6:4-7<4 7:4-7<4';

test('found objects are edited like any other, each step is undone, and all is saved', async () => {
  const { page, call, write, tracks } = await opened();
  await call.updateSettings({ findAll: true, divisions: true });
  await call.importMasks(
    [
      await write(
        'key.png',
        planeOf(cellsAt(0).slice(0, 2), (i) => i + 1),
      ),
    ],
    0,
  );
  expect(await tracks()).toBe(FOUND);
  expect(page.state.objects).toHaveLength(7);
  const step = async (change, label, expected) => {
    await change();
    expect([page.state.project.undo, await tracks()]).toEqual([label, expected]);
    await call.undo();
    expect(await tracks()).toBe(FOUND);
  };
  await call.check(5, [{ id: 7, frames: { first: 5, last: 5 } }]);
  expect(page.state).toMatchObject({ result: { complete: true }, checks: [{ id: 7, present: true }] });
  await call.undo();
  await step(() => call.setParent(6, 0), 'Cut from parent', FOUND.replace('6:4-7<4', '6:4-7<0'));
  await step(
    () => call.setParent(5, 3),
    'Set parent',
    `${FOUND.replace('3:0-7', '3:0-1').replace('5:2-7<0', '5:2-7<3')} 8:2-7<3`,
  );
  await step(
    () => call.splitObject(4, 2),
    'Split track',
    '1:0-7<0 2:0-7<0 3:0-7<0 4:0-1<0 5:2-7<0 6:4-7<8 7:4-7<8 8:2-3<0',
  );
  await step(
    () => call.mergeObjects(4, 7),
    'Merge objects',
    '1:0-7<0 2:0-7<0 3:0-7<0 4:0-7<0 5:2-7<0 6:4-7<0',
  );
  await step(() => call.deleteObject(5), 'Delete object', '1:0-7<0 2:0-7<0 3:0-7<0 4:0-3<0 5:4-7<4 6:4-7<4');
  await expect(call.setParent(3, 6)).rejects.toMatch('does not start before');

  await call.swapObjects(3, 5, 5);
  await tracks();
  expect(page.state.lineage.tracks[2].path.slice(8, 12).map(Math.round)).toEqual([114, 30, 170, 120]);
  await call.undo();
  await tracks();
  const idAt = async (frame, x, y) => (await call.maps(frame)).ids[y * 200 + x];
  await call.paint(5, dot(170, 130, 3), 5);
  await call.exclude(6, dot(170, 114, 2), 5);
  await call.setAbsent(3, { first: 3, last: 3 }, true);
  expect(await tracks()).toBe(FOUND);
  expect(
    await Promise.all([idAt(5, 170, 131), idAt(6, 170, 114), idAt(6, 170, 120), idAt(3, 113, 30)]),
  ).toEqual([5, 0, 5, 0]);

  await call.updateObject(7, { name: 'Right' });
  await call.setLocked([6], { first: 0, last: 7 }, true);
  expect(await tracks()).toBe(FOUND);
  expect(page.state.lanes[5].locks).toEqual([{ first: 4, last: 7 }]);
  await call.setParent(7, 0);
  const edited = await tracks();
  const path = join(page.folder, 'work.eigenmask');
  await call.saveAs(path, { overwrite: false });
  await call.open({ paths: [path] }, KEEP);
  expect([await tracks(), page.state.objects[6].name]).toEqual([edited, 'Right']);
  // Without the cache too.
  await call.updateSettings({ seed: 1 });
  expect(await tracks()).toBe(edited);
});

test('imported labels get a warning, and one step links them', async () => {
  const { page, call, write, tracks } = await opened();
  await call.setLive(false);
  const labels = FRAMES.map((t) =>
    write(
      `${t}_masks.png`,
      planeOf(cellsAt(t), (i) => 1 + ((i + t) % cellsAt(t).length)),
    ),
  );
  await call.importMasks(await Promise.all(labels), 0);
  expect(page.state.source.warnings.join()).toMatch('numbered afresh');
  await call.updateSettings({ link: true, divisions: true });
  await call.setLive(true);
  expect(await tracks()).toBe(FOUND);
  expect(page.state.warnings).toEqual([]);
  await call.mergeObjects(4, 7);
  expect(await tracks()).toMatch('4:0-7<0');
});
