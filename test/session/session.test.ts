import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { MOVING_SQUARE, readMask, truthOf } from '../e2e/support';
import { connect, KEEP, line, ON_SQUARE, until, withClip } from './support';

const { width, height } = MOVING_SQUARE;

function overlap(ids, frame) {
  const truth = truthOf(frame);
  return ids.filter((id, i) => id && truth[i]).length / ids.filter((id, i) => id || truth[i]).length;
}

test('a stroke is answered on its own frame first, and old results stay, as stale, until replaced', async () => {
  const page = await withClip();
  const { call } = page;
  expect(await call.maps(3)).toBeNull();
  await call.paint(3, ON_SQUARE, 1);
  await until(() => page.state.result.complete);
  const firstAnswer = page.states.find(({ result }) => result.status.includes('fresh')).result;
  expect(firstAnswer.status).toEqual(['none', 'none', 'none', 'fresh', 'none', 'none']);
  const old = await call.maps(0);
  expect(overlap(old.ids, 0)).toBeGreaterThan(0.7);
  expect(old.objects[0].probability).toBeInstanceOf(Uint16Array);
  expect((await call.measurements(0, 99)).map(([{ area }]) => area > 0)).toEqual(Array(6).fill(true));
  expect((await call.diagnostics())[0].objectId).toBe(1);

  const { result } = page.state;
  await call.updateSettings({ threshold: 0.999 });
  expect(page.state.result).toBe(result);
  expect((await call.measurements(0, 1))[0][0].area).toBeLessThan(old.measurements[0].area);
  await call.updateSettings({ threshold: null });

  await call.setLive(false);
  await call.paint(0, line(100, 10, 110, 80), 'background');
  expect(page.state.result).toMatchObject({ status: Array(6).fill('stale'), complete: false });
  expect((await call.maps(0)).ids).toEqual(old.ids);
  await call.setLive(true);
  await until(() => page.state.result.complete);
  expect(page.state.result.status).toEqual(Array(6).fill('fresh'));

  expect([await call.undo(), await call.undo()]).toEqual([0, 3]);
  expect(page.state).toMatchObject({ marked: [], run: { status: 'idle' }, project: { dirty: false } });
  expect(await call.maps(0)).toBeNull();
});

test('a frame keeps its revision unless its result changes', async () => {
  const page = await withClip({ live: false });
  const revisionsAfter = async (change) => {
    await change;
    expect(page.state.result.complete).toBe(false);
    await page.call.run();
    await until(() => page.state.result.complete);
    return page.state.result.revisions;
  };
  // The frame in view may get a provisional answer in every run, and with it a new revision.
  const painted = page.call.paint(3, ON_SQUARE, 1).then(() => page.call.setFocus(0));
  const first = await revisionsAfter(painted);
  const again = await revisionsAfter(
    page.call.setSpan(1, { first: 0, last: 4 }).then(() => page.call.undo()),
  );
  expect(again.slice(1)).toEqual(first.slice(1));
  const reseeded = await revisionsAfter(page.call.updateSettings({ seed: 7 }));
  expect(reseeded.filter((revision, frame) => revision === again[frame])).toEqual([]);
});

test('a new stroke supersedes the run, and cancelling stops it', async () => {
  const page = await withClip();
  await page.call.updateSettings({ iterations: 10_000_000 });
  await page.call.paint(0, ON_SQUARE, 1);
  // Only a correction needs a chain.
  await page.call.paint(1, line(100, 10, 104, 10), 1);
  await page.call.cancelRun();
  expect(page.state.run.status).toBe('cancelled');
  await page.call.run();
  await until(() => page.state.run.fraction > 0);
  // Neither of these is waited for, and the run of so many sweeps would never end.
  void page.call.updateSettings({ iterations: null });
  void page.call.paint(5, line(100, 10, 110, 80), 'background');
  await until(() => page.state.result.complete);
  expect(page.states.some(({ run }) => run.status === 'failed')).toBe(false);
});

test('a result is accepted as a key mask, and masks are imported with their objects', async () => {
  const page = await withClip();
  const { call } = page;
  await expect(call.acceptResult(2)).rejects.toMatch('no result');
  await call.paint(0, ON_SQUARE, 1);
  await until(() => page.state.result.complete);
  await call.setLive(false);
  const { ids } = await call.maps(2);
  await call.paint(2, line(0, 0, 0, 0), 1);
  await call.acceptResult(2);
  const accepted = await call.marks(2);
  expect(accepted.strokes).toBeUndefined();
  expect([ids[0], accepted.mask[0]]).toEqual([0, 1]);
  expect(accepted.mask.subarray(5 * width)).toEqual(ids.subarray(5 * width));

  await call.deleteObject(1);
  const file = join(page.folder, 'drawn.png');
  await sharp(
    truthOf(4).map((id) => 255 * id),
    { raw: { width, height, channels: 1 } },
  ).toFile(file);
  expect(await call.importMasks([file], 4)).toEqual([4]);
  expect((await call.marks(4)).mask).toEqual(truthOf(4));
  expect(page.state).toMatchObject({ objects: [{ id: 1 }], marked: [{ frame: 4, hasMask: true }] });
});

test('an export runs first if it must, refuses edits meanwhile, asks before replacing and can be cancelled', async () => {
  const page = await withClip({ live: false });
  const { call } = page;
  const request = { folder: join(page.folder, 'out'), formats: ['masks'], overwrite: false };
  await expect(call.export(request)).rejects.toMatch('no marks');
  await call.paint(0, ON_SQUARE, 1);

  const cancelled = call.export(request);
  await expect(call.undo()).rejects.toMatch('An export is under way');
  await call.cancelExport();
  expect(await cancelled).toEqual({ status: 'cancelled' });
  expect(existsSync(request.folder)).toBe(false);

  expect(await call.export(request)).toEqual({ status: 'done' });
  expect(readMask(join(request.folder, 'masks/frame5.png'))).toEqual((await call.maps(5)).ids);
  expect((await call.export(request)).status).toBe('exists');
  expect(await call.export({ ...request, overwrite: true })).toEqual({ status: 'done' });
  expect(page.state.exporting).toBeNull();
});

test('unsaved work is not closed or replaced unasked, and outlasts bad input', async () => {
  const page = await withClip({ live: false });
  const { call, folder } = page;
  await call.paint(1, ON_SQUARE, 1);
  expect(await call.close(KEEP)).toBe('unsaved');
  expect(await call.open({ paths: [page.frames] }, KEEP)).toEqual({ status: 'unsaved' });
  mkdirSync(join(folder, 'empty'));
  await expect(call.open({ paths: [join(folder, 'empty')] }, { discard: true })).rejects.toMatch('empty');
  await expect(call.saveAs(join(folder, 'nowhere/work'), { overwrite: false })).rejects.toMatch(
    'no such file',
  );
  writeFileSync(join(page.frames, 'frame5.png'), 'not a picture');
  await call.run();
  await until(() => page.state.run.status === 'failed');
  expect(page.state.run.message).toMatch('frame5.png');
  expect(page.state).toMatchObject({ marked: [{ frame: 1 }], project: { dirty: true, path: null } });
});

test('a saved project keeps its range, is recent, and is relinked when its frames move', async () => {
  const page = await withClip({ live: false });
  const { call, folder } = page;
  await call.open({ paths: [page.frames], range: { first: 2, last: 4 } }, KEEP);
  await call.paint(1, ON_SQUARE, 1);
  const marks = await call.marks(1);
  const path = join(folder, 'work.eigenmask');
  writeFileSync(path, 'other work');
  expect(await call.save()).toBe('needs-path');
  expect(await call.saveAs(join(folder, 'work'), { overwrite: false })).toBe('exists');
  expect(readFileSync(path, 'utf8')).toBe('other work');
  expect(await call.saveAs(join(folder, 'work'), { overwrite: true })).toBe('saved');
  expect(await call.close(KEEP)).toBe('closed');
  expect((await connect(folder)).state).toMatchObject({ recent: [{ path, name: 'work' }], recoveries: [] });

  renameSync(page.frames, join(folder, 'moved'));
  expect(await call.open({ paths: [path] }, KEEP)).toEqual({
    status: 'frames-missing',
    expected: page.frames,
  });
  await call.open({ paths: [path], relink: [join(folder, 'moved')] }, KEEP);
  expect(page.state).toMatchObject({
    clip: { stems: ['frame2', 'frame3', 'frame4'] },
    project: { path, dirty: true },
  });
  expect(await call.marks(1)).toEqual(marks);
});

test('a save does not replace what another window has saved since, unless told to', async () => {
  const first = await withClip({ live: false });
  const path = join(first.folder, 'work.eigenmask');
  await first.call.saveAs(path, { overwrite: false });
  const second = await connect(first.folder);
  await second.call.open({ paths: [path] }, KEEP);
  await second.call.paint(1, ON_SQUARE, 1);
  expect([await second.call.save(), await second.call.save()]).toEqual(['saved', 'saved']);
  const theirs = readFileSync(path, 'utf8');

  await first.call.paint(2, ON_SQUARE, 1);
  await expect(first.call.save()).rejects.toThrow(`${path} was changed by another window`);
  expect(await first.call.saveAs(path, { overwrite: false })).toBe('exists');
  expect([readFileSync(path, 'utf8'), first.state.project.dirty]).toEqual([theirs, true]);
  expect(await first.call.saveAs(path, { overwrite: true })).toBe('saved');
  expect(await first.call.save()).toBe('saved');
});

test('work left unsaved is offered again, until it is saved or discarded', async () => {
  const first = await withClip({ live: false });
  await first.call.paint(1, ON_SQUARE, 1);
  await first.session.end(KEEP);
  const second = await connect(first.folder);
  await second.call.setLive(false);
  const [{ id, name, markedFrames }] = second.state.recoveries;
  expect([name, markedFrames]).toEqual(['square', 1]);
  await second.call.open({ recovery: id }, KEEP);
  expect(second.state).toMatchObject({ recoveries: [], marked: [{ frame: 1 }], project: { dirty: true } });
  await second.call.close({ discard: true });
  expect(readdirSync(join(first.folder, 'data/autosave'))).toEqual([]);
});

test('recovered work does not replace a project that was saved since', async () => {
  const first = await withClip({ live: false });
  const path = join(first.folder, 'work.eigenmask');
  await first.call.saveAs(path, { overwrite: false });
  await first.call.addObject();
  await first.session.end(KEEP);
  utimesSync(path, new Date(), new Date(Date.now() + 60_000));
  const { call, state } = await connect(first.folder);
  await call.open({ recovery: state.recoveries[0].id }, KEEP);
  expect(await call.save()).toBe('needs-path');
  expect(await call.saveAs(path, { overwrite: false })).toBe('exists');
});

test('an autosave that fails is reported once', async () => {
  const page = await withClip({ live: false });
  writeFileSync(join(page.folder, 'data'), 'a file in the way');
  await page.call.paint(1, ON_SQUARE, 1);
  await until(() => page.problems.length > 0);
  await page.call.paint(2, ON_SQUARE, 1);
  await page.session.end(KEEP);
  expect(page.problems).toEqual([expect.stringMatching(/^Autosave failed/)]);
});

test('frames and thumbnails keep 16 bits', async () => {
  const { call, folder } = await connect();
  const ramp = Uint16Array.from({ length: 64 * 32 }, (_, i) => 1000 + i);
  const file = join(folder, 'deep.png');
  await sharp(ramp, { raw: { width: 64, height: 32, channels: 1 } })
    .toColourspace('grey16')
    .toFile(file);
  await call.open({ paths: [file] }, KEEP);
  const { data } = await call.frame(0);
  expect(new Set(data).size).toBeGreaterThan(2000);
  const thumbnail = await call.thumbnail(0, 8);
  const block = [16, 17, 18, 19].flatMap((row) => [...data.subarray(row * 64 + 8, row * 64 + 12)]);
  expect(thumbnail).toMatchObject({ width: 16, height: 8 });
  expect(thumbnail.data[4 * 16 + 2]).toBe(Math.round(block.reduce((a, b) => a + b) / 16));
});

test('every example opens, and opens again from a saved project', async () => {
  const page = await connect();
  await page.call.setLive(false);
  expect(page.state.examples.length).toBeGreaterThan(1);
  for (const { id } of page.state.examples) {
    await page.call.open({ example: id }, KEEP);
    const [{ settings }, frame] = [page.state, await page.call.frame(1)];
    await page.call.saveAs(join(page.folder, id), { overwrite: false });
    await page.call.open({ paths: [page.state.project.path] }, KEEP);
    expect(page.state.settings).toEqual(settings);
    expect(Buffer.from((await page.call.frame(1)).data).equals(Buffer.from(frame.data))).toBe(true);
  }
});

test('a folder is listed with folders first, in natural order, and only with files that suit', async () => {
  const { call, folder } = await connect();
  for (const name of ['b10.PNG', 'b9.png', '.hidden.png', 'notes.pdf', 'a.eigenmask'])
    writeFileSync(join(folder, name), '');
  mkdirSync(join(folder, 'z'));
  const names = async (path, purpose) =>
    (await call.listFolder(path, purpose)).entries.map(({ name }) => name);
  expect(await names(folder, 'masks-files')).toEqual(['z', 'b9.png', 'b10.PNG']);
  expect(await names(join(folder, 'new.eigenmask'), 'save-project')).toEqual(['z', 'a.eigenmask']);
  await expect(names(join(folder, 'no/such'), 'open-folder')).rejects.toMatch('no such file or folder');
});

test('calls that break the contract are refused, and change nothing', async () => {
  const page = await withClip();
  const { call } = page;
  const before = await call.state();
  await expect(call.paint(0, line(NaN, 0, 1, 1), 1)).rejects.toMatch('not valid');
  await expect(call.paint(0, ON_SQUARE, 65_536)).rejects.toMatch('not valid');
  await expect(call.paint(6, ON_SQUARE, 1)).rejects.toMatch('no frame 6');
  await expect(call.updateObject(1, { color: 'red' })).rejects.toMatch('color');
  await expect(call.updateSettings({ chains: 0 })).rejects.toMatch('chains');
  await expect(call.$call('constructor')).rejects.toMatch('not found');
  expect(await call.state()).toEqual(before);
});
