import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openProject } from '../../src-main/project/open-project';
import { fixture, writeFrames } from '../media/support';
import { FRAMES, numberIn, stallScan, video } from '../media/videos';
import { connect, KEEP, line, until } from './support';

const STROKE = line(1, 1, 3, 3);

async function opened(path) {
  const page = await connect();
  await page.call.setLive(false);
  expect(await page.call.open({ paths: [path] }, KEEP)).toEqual({ status: 'opened' });
  return page;
}

test('a channel is chosen with the marks in place, a position only without, and the project keeps both', async () => {
  const page = await opened(fixture('ome-positions'));
  const chosen = () =>
    Object.fromEntries(page.state.source.choices.map(({ name, chosen }) => [name, chosen]));
  expect(page.state.source.warnings[0]).toBe(
    'ome-positions.tif: it holds 2 positions, of which the first is read.',
  );
  await page.call.choose('position', '1');
  await page.call.paint(2, STROKE, 1);
  await page.call.choose('channel', '1');
  expect([chosen(), page.state.marked.length, page.state.warnings]).toEqual([
    { position: 1, axes: 0, channel: 2 },
    1,
    [],
  ]);
  await expect(page.call.choose('position', '0')).rejects.toThrow(/marks belong to these frames/);
  await page.call.saveAs(join(page.folder, 'a.eigenmask'), { overwrite: false });
  const { clip } = await openProject(join(page.folder, 'a.eigenmask'));
  expect((await clip.readSamples(0)).data[0]).toBe(1101);
});

test('imported annotations name their objects, and their warnings go when the import is undone', async () => {
  const page = await opened(await writeFrames(['a.png', 'b.png']));
  const shapes = [
    {
      label: 'ball',
      shape_type: 'rectangle',
      points: [
        [2, 2],
        [9, 9],
      ],
    },
  ];
  writeFileSync(join(page.folder, 'b.json'), JSON.stringify({ shapes }));
  expect(await page.call.importMasks([join(page.folder, 'b.json')], 0)).toEqual([1]);
  expect([page.state.objects[0].name, page.state.source.warnings]).toEqual([
    'ball',
    [expect.stringMatching(/rectangles/)],
  ]);
  await page.call.undo();
  expect([page.state.objects[0].name, page.state.source.warnings]).toEqual(['Object 1', []]);
});

describe.skipIf(process.platform === 'win32')('a long video', () => {
  test('is marked while it is counted, and an export waits for the count', async () => {
    const [path, release] = [video('a.mp4'), stallScan()];
    const page = await opened(path);
    const { key } = page.state.clip;
    expect(page.state.source.counting).toBe(true);
    expect(numberIn(await page.call.frame(50))).toBe(50);
    await page.call.updateSettings({ backgroundColor: '#141414', evidenceOnly: true });
    await page.call.paint(50, STROKE, 1);
    const exported = page.call.export({
      folder: join(page.folder, 'out'),
      formats: ['mot'],
      overwrite: false,
    });
    release();
    expect(await exported).toEqual({ status: 'done' });
    expect(JSON.parse(readFileSync(join(page.folder, 'out/run.json'), 'utf8')).frames).toHaveLength(FRAMES);
    expect(page.state).toMatchObject({ source: { counting: false }, clip: { key }, marked: [{ frame: 50 }] });
  });

  test('that turns out damaged ends there, with its marks and their history', async () => {
    const path = video('a.mkv', '-c:v', 'ffv1');
    truncateSync(path, Math.floor(0.7 * readFileSync(path).length));
    const release = stallScan();
    const page = await opened(path);
    await page.call.paint(3, STROKE, 1);
    release();
    await until(() => !page.state.source.counting);
    const { length } = page.state.clip.stems;
    expect(page.problems).toEqual([expect.stringContaining(`cut off at frame ${length}`)]);
    expect(page.state).toMatchObject({ marked: [{ frame: 3 }], project: { undo: 'Paint' } });
    await page.call.saveAs(join(page.folder, 'a.eigenmask'), { overwrite: false });
    const { clip } = await openProject(join(page.folder, 'a.eigenmask'));
    await clip.close();
    expect(clip.stems).toHaveLength(length);
  });
});
