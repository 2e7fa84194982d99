import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openProject } from '../../src-main/project/open-project';
import { readProject, writeProject } from '../../src-main/project/project-file';
import { fixture, HEIGHT, newFolder, WIDTH, writeFrames } from '../media/support';

const OLD = JSON.parse(
  readFileSync(join(import.meta.dirname, 'fixtures/version-1/square.eigenmask'), 'utf8'),
);

/** A version 1 project with a stroke on its frame 1, as it opens before and after it is saved as version 2. */
async function reopened(source, frames, name) {
  const path = join(newFolder(), 'old.eigenmask');
  const marks = [{ frame: 1, name, strokes: [1, 2, 0, frames.width * frames.height - 2] }];
  writeFileSync(path, JSON.stringify({ ...OLD, source, frames, marks }));
  const before = await openProject(path);
  await writeProject(path, await readProject(path));
  const projects = [before, await openProject(path)];
  for (const project of projects) expect([...project.marks.objects[0].prompts.keys()]).toEqual([1]);
  return projects.map(({ clip }) => clip);
}

const firstPixels = (clip) =>
  Promise.all(
    clip.stems.map((_, t) =>
      clip.readSamples(t).then(({ data, channels }) => data.subarray(0, channels).join()),
    ),
  );

// A value tells its plane: see media/fixtures/make-tiffs.py. These are what release 0.1.0 reads.
test.each([
  ['shaped-tc', ['101', '2', '102']],
  ['shaped-unnamed', ['101', '2', '102']],
  ['shaped-loop', ['101', '2', '102']],
  ['shaped-channels-first', ['2', '3', '4']],
  ['shaped-positions', ['101', '11', '111']],
  ['ome-positions', ['101', '2', '102']],
  ['ome-stopped', ['101', '2', '102']],
  ['ome-set/run_1.ome', ['105', '6', '106']],
  ['imagej-calibrated', ['2,102', '3,103', '4,104']],
])('a range of %s keeps its planes', async (name, pixels) => {
  const source = { paths: [fixture(name)], range: { first: 1, last: 3 } };
  for (const clip of await reopened(source, { width: 6, height: 5, count: 3 }, '00002'))
    expect(await firstPixels(clip)).toEqual(pixels);
});

test('a stack whose rows were pages keeps that size', async () => {
  const source = { paths: [fixture('shaped-channels-last')] };
  for (const clip of await reopened(source, { width: 2, height: 6, count: 30 }, '00001'))
    expect(clip.stems).toHaveLength(30);
});

test.each([
  [['t0_ch0', 't0_ch1', 't1_ch0', 't1_ch1']],
  [['Pos0_t0', 'Pos0_t1', 'Pos1_t0', 'Pos1_t1']],
  [['00', '00_cp_masks', '01', '02']],
])('each of the files %j stays a frame', async (stems) => {
  const source = {
    paths: [await writeFrames(stems.map((stem) => `${stem}.png`))],
    range: { first: 1, last: 2 },
  };
  for (const clip of await reopened(source, { width: WIDTH, height: HEIGHT, count: 2 }, stems[2]))
    expect(clip.stems).toEqual(stems.slice(1, 3));
});

test('a folder whose first file is a stack is refused as before, unless the range leaves it out', async () => {
  const folder = await writeFrames(['b.png', 'c.png']);
  copyFileSync(fixture('shaped-tc'), join(folder, 'a.tif'));
  const frames = { width: WIDTH, height: HEIGHT, count: 2 };
  await expect(reopened({ paths: [folder] }, frames, 'c')).rejects.toThrow(/a.tif: it holds 12 frames/);
  for (const clip of await reopened({ paths: [folder], range: { first: 1 } }, frames, 'c'))
    expect(clip.stems).toEqual(['b', 'c']);
});
