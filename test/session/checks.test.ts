import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EMPTY_STENCIL, stencilOfRuns } from '../../src-main/marks/stencil';
import { changeBetween } from '../../src-main/project/checks';
import { dot } from '../marks/support';
import { connect, KEEP, ON_SQUARE, until, withClip } from './support';

const square = (x, side) => stencilOfRuns({ x, y: 0, width: side, height: side }, [0, side * side]);
const frames = (first, last = first) => ({ first, last });

async function tracked() {
  const page = await withClip();
  await page.call.paint(0, ON_SQUARE, 1);
  await until(() => page.state.result.complete);
  return page;
}

test('an outline that moves by a pixel is no change, however small the mask; a part that comes or goes is', () => {
  expect([changeBetween(square(0, 5), square(1, 5)), changeBetween(square(0, 100), square(3, 100))]).toEqual([
    0, 0,
  ]);
  expect(changeBetween(square(0, 20), square(10, 20))).toBeCloseTo(2 / 3);
  expect([changeBetween(square(0, 5), EMPTY_STENCIL), changeBetween(EMPTY_STENCIL, EMPTY_STENCIL)]).toEqual([
    1, 0,
  ]);
});

test('a check starts no run, is undone, and is saved with its frame', async () => {
  const page = await tracked();
  const { call } = page;
  await call.check(3, [{ id: 1, frames: frames(2, 5) }]);
  const { checks, result, project } = page.state;
  expect(checks).toMatchObject([{ frame: 3, id: 1, frames: frames(2, 5), present: true, change: 0 }]);
  expect([result.complete, project.undo]).toEqual([true, 'Looks right']);
  await call.undo();
  expect(page.state.checks).toEqual([]);
  await call.redo();

  const path = join(page.folder, 'work.eigenmask');
  await call.saveAs(path, { overwrite: false });
  cpSync(join(page.frames, 'frame0.png'), join(page.frames, 'frame.png'));
  await call.setLive(false);
  await call.open({ paths: [path] }, KEEP);
  const frame = page.state.clip.stems.indexOf('frame3');
  expect([frame, page.state.checks]).toEqual([4, [{ ...checks[0], frame, frames: frames(3, 6) }]]);
});

test('a check holds until its result really changes, and goes with a mark on its own frame', async () => {
  const page = await tracked();
  const { call } = page;
  const changes = () => page.state.checks.map(({ change }) => change);
  for (const frame of [1, 4]) await call.check(frame, [{ id: 1, frames: frames(frame) }]);
  await call.updateSettings({ seed: 9 });
  await until(() => page.state.result.complete);
  await call.setSpan(1, frames(0, 3));
  await until(() => changes()[1] > 0);
  expect(changes()).toEqual([0, 1]);
  await call.undo();
  await until(() => changes()[1] === 0);
  await call.paint(1, dot(30, 40, 2), 1);
  expect([page.state.project.undo, page.state.checks.map(({ frame }) => frame)]).toEqual(['Click', [4]]);
  await call.deleteObject(1);
  expect(page.state.checks).toEqual([]);
});

test('a range that is locked during a run is locked once the run reaches it, and marking goes on meanwhile', async () => {
  const page = await withClip();
  await page.call.paint(0, ON_SQUARE, 1);
  const locking = page.call.setLocked([1], frames(2, 5), true);
  await page.call.addObject();
  expect(page.state.lanes[0].locks).toEqual([]);
  await locking;
  expect(page.state.lanes[0].locks).toEqual([frames(2, 5)]);
});

test('what cannot be opened is refused without a question about saving', async () => {
  const page = await withClip({ live: false });
  await page.call.paint(0, ON_SQUARE, 1);
  writeFileSync(join(page.folder, 'notes.txt'), 'no frames');
  await expect(page.call.open({ paths: [join(page.folder, 'notes.txt')] }, KEEP)).rejects.toMatch(
    'notes.txt',
  );
  expect(page.state.project.dirty).toBe(true);
});

test('the formats of an export are remembered by the next session', async () => {
  const page = await tracked();
  await page.call.export({ folder: join(page.folder, 'out'), formats: ['coco'], overwrite: false });
  expect((await connect(page.folder)).state.lastFormats).toEqual(['coco']);
});
