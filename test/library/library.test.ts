import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from '../../scripts/bundle.js';
import * as eigenmask from '../../src-main/library';
import { temporaryFolder } from '../e2e/support';
import { iou } from '../segment/support/scene';
import { only, twoDiscs } from '../marks/support';

const { clipFromArrays, exportResult, InputError, openProject, readMarks, segment, Segmenter } = eigenmask;
const made = twoDiscs();
const { clip } = made;
const PROJECT = 'test/project/fixtures/version-2/square.eigenmask';
const box = { frame: 0, id: 1, x: 0, y: 0, width: 5, height: 5 };

function segmenterOf(own) {
  const segmenter = new Segmenter(own, { threads: 1 });
  onTestFinished(() => segmenter.close());
  return segmenter;
}

test('the example in the docs runs', async () => {
  const folder = temporaryFolder();
  const library = await bundle(resolve('src-main/library.ts'));
  const [, code] = /```js\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8'));
  writeFileSync(join(folder, 'example.mjs'), code.replace("'eigenmask'", `'${pathToFileURL(library)}'`));
  const env = { ...process.env, FORCE_COLOR: '0' };
  const { stdout } = await promisify(execFile)(process.execPath, ['example.mjs'], { cwd: folder, env });
  const [id, area] = stdout.split(' ').map(Number);
  expect(id).toBe(1);
  expect(Math.abs(area / 24 ** 2 - 1)).toBeLessThan(0.2);
  expect(readdirSync(join(folder, 'result/masks'))).toHaveLength(6);
});

test('settings may be partial, the view left out, and a mask changed in place', async () => {
  const [segmenter, mask] = [segmenterOf(clip), only(made.truth(0), 1)];
  const run = async () => (await segmenter.run(new Map([[0, { mask }]]), { evidenceOnly: true })).maps(0);
  expect(iou((await run()).ids, mask)).toBe(1);
  mask.set(only(made.truth(0), 2).map((id) => id / 2));
  expect(iou((await run()).ids, mask)).toBe(1);
});

test('a project is read, run and exported, with its lock', async () => {
  const project = await openProject(PROJECT);
  onTestFinished(() => project.clip.close());
  const result = await segmenterOf(project.clip).run(project.marks, project.settings);
  const folder = join(temporaryFolder(), 'out');
  await exportResult({ ...project, result, folder, formats: ['masks'] });
  expect((await result.measure(1))[0]).toMatchObject({
    id: 1,
    area: 3,
    areaLower: 2,
    areaUpper: 4,
    doubt: 0.25,
  });
  const record = JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8'));
  expect(record).toMatchObject({ seed: 7, objects: [{ name: 'Square' }, { id: 3 }] });
});

test('clicks and spans become marks', async () => {
  const clicks = [
    { frame: 1, id: 4, x: 20, y: 30 },
    { frame: 1, id: 4, x: 90, y: 30, remove: true },
  ];
  const spans = [
    { id: 4, first: 1, last: 1 },
    { id: 4, first: 3 },
  ];
  const { objects } = await readMarks(clip, { clicks, spans });
  expect(objects).toMatchObject([{ id: 4, span: { first: 1, last: 5 } }]);
  expect(objects[0].prompts.get(1)).toMatchObject({ paint: { box: { x: 19 } }, exclude: { box: { x: 89 } } });
  expect(objects[0].prompts.get(2).mask.area).toBe(0);
});

test('arrays are copied, and alpha is dropped', async () => {
  const pixels = Uint8ClampedArray.of(1, 2, 3, 9, 4, 5, 6, 9);
  const own = clipFromArrays([pixels], { width: 2, height: 1 });
  pixels.fill(0);
  expect(await own.read(0)).toEqual({
    width: 2,
    height: 1,
    channels: 3,
    data: Uint8Array.of(1, 2, 3, 4, 5, 6),
  });
});

test.each([
  ['threads', () => new Segmenter(clip, { threads: 0 })],
  ['needs a clip', () => new Segmenter('frames')],
  ['chains', () => segmenterOf(clip).run(made.keyAt(0), { chains: 0 })],
  ['Marks are', () => segmenterOf(clip).run()],
  ['Marks are', () => segmenterOf(clip).run([1, 2])],
  ['frame 0.5 do not fit', () => segmenterOf(clip).run(new Map([[0.5, { mask: made.truth(0) }]]))],
  ['source is', () => segment(7)],
  ['no marks', () => segment(clip, { threads: 1 })],
  ['treshold', () => segment(clip, { settings: { treshold: 0.2 } })],
  ['mask', () => segment(clip, { mask: 'first.png' })],
  ['ids go from 1 to 65535', () => segment(clip, { boxes: [{ ...box, id: 65_536 }] })],
  ['two boxes', () => readMarks(clip, { boxes: [box, box] })],
  ['needs a width', () => readMarks(clip, { boxes: [{ ...box, width: 0 }] })],
  ['outside the frame', () => readMarks(clip, { clicks: [{ ...box, x: 500 }] })],
  ['has 5 values', () => clipFromArrays([new Uint8Array(5)], { width: 2, height: 1 })],
  ['not a Uint8Array', () => clipFromArrays([[1, 2]], { width: 2, height: 1 })],
  ['Cannot read', () => openProject('absent.eigenmask')],
  ['needs a clip and', () => exportResult({ folder: 'out' })],
])('bad input is an InputError: %s', async (cause, call) => {
  const error = await (async () => call())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(cause);
});

test('so are a frame or a view that a result does not have', async () => {
  const result = await segment(PROJECT, { threads: 1, settings: { evidenceOnly: true } });
  onTestFinished(() => result.close());
  await expect(result.maps(3)).rejects.toThrow(new InputError('There is no frame 3.'));
  await expect(result.measure(0, { level: 2 })).rejects.toThrow(InputError);
});
