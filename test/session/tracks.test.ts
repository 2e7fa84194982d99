import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodePng } from '../../src-main/export/encoders/png';
import { unpack } from '../../src-main/marks/stencil';
import { segment } from '../../src-main/pipeline/segment';
import { COUNT, dab, dot, isSame, only, twoDiscs } from '../marks/support';
import { iou } from '../segment/support/scene';
import { connect, KEEP, until } from './support';

const made = twoDiscs();
const FRAMES = [...Array(COUNT).keys()];
const from = (first, last = first) => ({ first, last });

/** The two discs, tracked from masks on the first frame. */
async function tracked() {
  const page = await connect();
  const { call, folder } = page;
  const paths = FRAMES.map((t) => join(folder, `${t}.png`));
  for (const t of FRAMES) writeFileSync(paths[t], await encodePng(await made.clip.read(t)));
  const key = join(folder, 'key.png');
  writeFileSync(key, await encodePng({ ...made.clip, channels: 1, data: made.truth(0) }));
  await call.open({ paths }, KEEP);
  await call.updateSettings({ iterations: 12, chains: 1 });
  await call.importMasks([key], 0);
  const masks = async () => {
    await until(() => page.state.result.complete);
    return Promise.all(FRAMES.map(async (t) => (await call.maps(t)).ids));
  };
  /** For each frame, the id that the left disc and the right one have. */
  const owners = async () =>
    (await masks())
      .map((ids, t) => `${ids[(30 + 3 * t) * 144 + 24]}${ids[(66 - 3 * t) * 144 + 120]}`)
      .join(' ');
  return { page, call, paths, masks, owners, first: await masks() };
}

test('tracks are ended, swapped, split and merged, and each step is undone', async () => {
  const { page, call, masks, owners, first } = await tracked();
  const step = async (change, label, expected) => {
    await change;
    expect([page.state.project.undo, await owners()]).toEqual([label, expected]);
  };
  await step(call.setSpan(2, from(0, 3)), 'Change span', '12 12 12 12 10 10');
  expect([...page.state.laneResults[1].doubt].map(Boolean)).toEqual([true, true, true, true, false, false]);
  await step(call.swapObjects(1, 2, 2), 'Swap ids', '12 12 21 21 20 20');
  expect(page.state.lanes.map(({ span }) => span)).toEqual([from(0, 3), null]);
  await step(call.splitObject(2, 4), 'Split track', '12 12 21 21 30 30');
  await step(call.mergeObjects(2, 3), 'Merge objects', '12 12 21 21 20 20');
  await step(call.mergeObjects(1, 2), 'Merge objects', '11 11 11 11 10 10');
  expect(page.state.objects).toHaveLength(1);
  await call.setAbsent(1, from(4, 5), true);
  expect(page.state.lanes[0].absent).toEqual([from(4, 5)]);
  expect((await masks()).map((ids) => ids.includes(1))).toEqual([true, true, true, true, false, false]);
  for (let i = 0; i < 6; i++) await call.undo();
  expect((await masks()).map((ids, t) => isSame(ids, first[t]))).not.toContain(false);
});

test('a hand edit changes exactly its pixels, and a lock keeps it', async () => {
  const { page, call, masks, first } = await tracked();
  const [added, removed] = [
    [108, 57, 5],
    [24, 30, 4],
  ].map((at) => unpack(dab(made, ...at), made.clip));
  const edited = first[3].map((id, i) => (added[i] ? 1 : removed[i] ? 0 : id));
  // None of these waits for the run that the one before it starts.
  await call.setLive(false);
  await call.editMask(3, dot(108, 57, 5), 1, 'add');
  await call.editMask(3, dot(24, 30, 4), 1, 'remove');
  await expect(call.setLocked([1], from(2, 3), true)).rejects.toMatch('no result for the present marks');
  await call.setLocked([1], from(3), true);
  await call.setLive(true);
  expect(isSame((await masks())[3], edited)).toBe(true);

  await expect(call.paint(3, dot(5, 5, 2), 1)).rejects.toMatch('Object 1 is locked on this frame');
  await expect(call.paint(3, dot(24, 42, 2), 'erase')).rejects.toMatch('locked');
  await expect(call.swapObjects(1, 2, 1)).rejects.toMatch('locked');
  await call.setLocked([1, 2], from(4, 5), true);
  expect(page.state.lanes.map(({ locks }) => locks)).toEqual([[from(3, 5)], [from(4, 5)]]);
  await call.clearFrame(3);
  await call.updateSettings({ threshold: 0.99 });
  expect(isSame(only((await masks())[3], 1), only(edited, 1))).toBe(true);
  await call.setLocked([1], from(0, 3), false);
  expect((await masks())[3][57 * 144 + 108]).not.toBe(1);
});

test('cropped marks hold the same paint as whole ones', async () => {
  const { call } = await tracked();
  await call.setLive(false);
  await call.paint(1, dot(24, 28, 3), 1);
  await call.paint(1, dot(40, 50, 2), 'background');
  const [whole, { strokes, strokesBox }] = [await call.marks(1), await call.marks(1, { cropped: true })];
  expect(strokesBox).toEqual({ x: 21, y: 25, width: 21, height: 27 });
  expect(strokes).toEqual(
    strokes.map((_, i) => whole.strokes[(25 + Math.floor(i / 21)) * 144 + 21 + (i % 21)]),
  );
});

test('the eraser works on a computed mask, and an accepted frame says nothing of a later object', async () => {
  const { page, call, masks, first } = await tracked();
  await call.paint(2, dot(24, 28, 3), 'erase');
  expect([first[2][28 * 144 + 24], (await masks())[2][28 * 144 + 24]]).toEqual([1, 0]);
  expect((await call.marks(2)).excluded).toMatchObject([{ id: 1 }]);

  await call.deleteObject(2);
  await masks();
  await call.acceptResult(4);
  await call.setLive(false);
  await call.setBox(0, await call.addObject(), { x: 107, y: 53, width: 26.5, height: 26 });
  expect((await call.marks(0)).boxes).toEqual([{ id: 2, box: { x: 107, y: 53, width: 27, height: 26 } }]);
  await call.preview(0);
  await until(() => page.state.run.status === 'idle');
  expect(page.state.result.status).toEqual(['fresh', ...Array(COUNT - 1).fill('stale')]);
  await call.setLive(true);
  expect(iou((await masks())[4], made.truth(4), 2)).toBeGreaterThan(0.7);
  expect(page.state.lanes[1].keys).toEqual([{ frame: 0, kind: 'box' }]);
});

test('marks that cannot work get a plain message, and nothing is lost', async () => {
  const page = await connect();
  const { call } = page;
  await call.open({ example: 'koi' }, KEEP);
  await call.paint(0, dot(9, 9, 3), 'background');
  await expect(call.setBox(0, 1, { x: -50, y: 0, width: 20, height: 20 })).rejects.toMatch(
    'outside the frame',
  );
  await expect(call.paint(0, dot(9, 9, 3), 65_536)).rejects.toMatch('ids go from 1 to 65535');
  await call.setSpan(1, from(0, 2));
  await expect(call.paint(3, dot(9, 9, 3), 1)).rejects.toMatch('ends before this frame');
  await call.exclude(1, dot(30, 9, 3), 1);
  expect(page.state.warnings.map(({ message }) => message)).toEqual([
    expect.stringContaining('only say where it is not'),
    expect.stringContaining('Background paint alone'),
  ]);
  expect(page.state).toMatchObject({ marked: [{ frame: 0 }, { frame: 1 }], run: { status: 'idle' } });
});

test('results are kept beside the project, and used only while they are whole and its own', async () => {
  const { page, call, paths, masks } = await tracked();
  await call.setLocked([2], from(1), true);
  await masks();
  const path = join(page.folder, 'work.eigenmask');
  const comparable = ({ ids, objects, measurements }) => [
    measurements,
    ids.join(),
    objects.map(({ id, box, probability, lower, upper }) => [id, box, [probability, lower, upper].join()]),
  ];
  const all = () => Promise.all(FRAMES.map(async (t) => comparable(await call.maps(t))));
  const [maps, { laneResults, result }] = [await all(), page.state];
  await call.saveAs(path, { overwrite: false });
  await call.close(KEEP);
  await call.setLive(false);
  const reopened = async () => {
    await call.open({ paths: [path] }, { discard: true });
    return page.state.result.complete;
  };
  expect(await reopened()).toBe(true);
  expect(page.state).toMatchObject({ laneResults, result: { doubt: result.doubt }, run: { status: 'idle' } });
  expect(await all()).toEqual(maps);
  const area = async () => (await call.measurements(3, 1))[0][0].area;
  const [wide, kept] = [await area(), await segment(path, { threads: 1 })];
  await call.updateSettings({ threshold: 0.999 });
  await masks();
  expect(await area()).toBeLessThan(wide);
  expect((await kept.measure(3))[0].area).toBe(wide);
  expect((await kept.measure(3, { threshold: 0.999 }))[0].area).toBe(await area());
  await kept.close();

  const isUsedWith = async (file, change) => {
    const original = readFileSync(file);
    writeFileSync(file, change(Buffer.from(original)));
    return reopened().finally(() => writeFileSync(file, original));
  };
  const cache = `${path}-cache`;
  expect(await isUsedWith(cache, (bytes) => bytes.fill(bytes[900] ^ 1, 900, 901))).toBe(false);
  expect(await isUsedWith(cache, (bytes) => bytes.subarray(0, -9))).toBe(false);
  expect(await isUsedWith(paths[2], () => readFileSync(paths[3]))).toBe(false);
  expect(await isUsedWith(path, (bytes) => String(bytes).replace('"seed": 1', '"seed": 2'))).toBe(false);
  expect(await isUsedWith(path, (bytes) => String(bytes).replace('Object 1', 'Disc'))).toBe(true);
  rmSync(cache);
  expect([await reopened(), page.problems]).toEqual([false, []]);
});
