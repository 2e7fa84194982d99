import fc from 'fast-check';
import {
  chmodSync,
  cpSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withSpan } from '../../src-main/marks/change';
import { markedFrames as framesIn, NO_MARKS } from '../../src-main/marks/marks';
import { planesOfFrame } from '../../src-main/marks/to-planes';
import { formatProject, parseProject } from '../../src-main/project/format';
import { attachFrames, FramesMissingError, openProject } from '../../src-main/project/open-project';
import { readProject, writeProject } from '../../src-main/project/project-file';
import { RecoveryFolder } from '../../src-main/project/recovery';
import { mapsOfLock } from '../../src-main/segment/locks';
import { temporaryFolder, writeClip } from '../e2e/support';

const FIXTURE = join(import.meta.dirname, 'fixtures/version-1');
const TEXT = readFileSync(join(FIXTURE, 'square.eigenmask'), 'utf8');
const PATH_2 = join(FIXTURE, '../version-2/square.eigenmask');
const TEXT_2 = readFileSync(PATH_2, 'utf8');
const SIZE = { width: 8, height: 4 };

function copyOfFixture() {
  const folder = temporaryFolder();
  cpSync(FIXTURE, folder, { recursive: true });
  return {
    folder,
    path: join(folder, 'square.eigenmask'),
    frame: (name) => join(folder, 'frames', `${name}.png`),
  };
}

async function markedFrames(path, options?) {
  const { clip, content } = await attachFrames(await readProject(path), path, options);
  await clip.close();
  return framesIn(content.marks);
}

test('a version 1 file opens', async () => {
  const { clip, marks, objects, settings } = await openProject(join(FIXTURE, 'square.eigenmask'));
  await clip.close();
  expect(clip.stems).toEqual(['a', 'b', 'c']);
  expect(objects.map(({ id, name }) => [id, name])).toEqual([
    [1, 'Square'],
    [3, 'Ångström, "left"'],
  ]);
  expect(settings).toMatchObject({ threshold: 0.6, level: 0.9, seed: 7, jump: 'walk', chains: 2 });
  expect([...planesOfFrame(marks, 0, SIZE).strokes.subarray(8, 12)]).toEqual([0, 1, 1, 0]);
  expect([...planesOfFrame(marks, 0, SIZE).strokes.subarray(23, 25)]).toEqual([0, 255]);
  expect(planesOfFrame(marks, 2, SIZE).mask.join('')).toBe('00000000' + '00011000' + '00011000' + '00000000');
});

test('a version 1 mask covers the ids of all the masks, and no object that was only painted', () => {
  const text = TEXT.replace(
    '"hidden": true }',
    '$&, { "id": 4, "name": "D", "color": "#000000", "hidden": false }',
  ).replace('"marks": [', '$& {"frame":1,"name":"b","mask":[4,2,0,30]},');
  const { marks } = parseProject(text, '');
  const areas = ({ id, prompts }) => [id, [0, 1, 2].map((frame) => prompts.get(frame)?.mask?.area)];
  expect(marks.objects.map(areas)).toEqual([
    [1, [undefined, 0, 4]],
    [3, [undefined, undefined, undefined]],
    [4, [undefined, 2, 0]],
  ]);
});

test('any version 1 planes are there after migrating, saving and opening again', () => {
  const plane = (...values) => fc.array(fc.constantFrom(...values), { minLength: 32, maxLength: 32 });
  const frame = fc.record({
    frame: fc.nat(2),
    name: fc.string({ unit: 'binary' }),
    strokes: plane(0, 1, 3, 255),
    mask: plane(0, 1, 3),
  });
  const runs = (values) => values.flatMap((value) => [value, 1]);
  const property = fc.property(
    fc.uniqueArray(frame, { selector: (own) => own.frame, maxLength: 3 }),
    (frames) => {
      const marks = frames.map((own) => ({ ...own, strokes: runs(own.strokes), mask: runs(own.mask) }));
      const migrated = parseProject(JSON.stringify({ ...JSON.parse(TEXT), marks }), '');
      expect(parseProject([...formatProject(migrated)].join(''), '')).toEqual(migrated);
      for (const { frame, name, strokes, mask } of frames) {
        const planes = planesOfFrame(migrated.marks, frame, SIZE);
        expect([migrated.frameNames.get(frame), [...planes.strokes], [...planes.mask]]).toEqual([
          name,
          strokes,
          mask,
        ]);
      }
    },
  );
  fc.assert(property, { seed: 1 });
});

test('a version 1 autosave is offered, whole', async () => {
  const folder = temporaryFolder();
  const autosave = { name: 'square', path: null, savedAt: 1, host: 'elsewhere', pid: 1 };
  writeFileSync(join(folder, 'old.eigenmask'), JSON.stringify({ ...JSON.parse(TEXT), autosave }));
  expect(await new RecoveryFolder(folder).abandoned()).toEqual([
    { id: 'old', ...autosave, data: await readProject(join(folder, 'old.eigenmask')) },
  ]);
});

test('a version 2 file opens, and is written back whole', async () => {
  const { clip, marks, objects, calibration } = await openProject(PATH_2);
  await clip.close();
  const [square, other] = marks.objects;
  expect(objects[0]).toMatchObject({ class: 'shape', finish: { fillHoles: 4 } });
  expect(calibration.frameInterval.value).toBe(0.5);
  expect(planesOfFrame(marks, 0, SIZE).strokes.join('')).toMatch(/^0{9}110{13}(255){8}$/);
  expect(square.prompts.get(0).exclude.box).toEqual({ x: 6, y: 0, width: 2, height: 1 });
  expect(other).toMatchObject({ id: 3, span: { first: 1, last: 2 } });
  expect(other.prompts.get(1)).toEqual({ box: { x: 5, y: 1, width: 3, height: 2 } });
  expect(other.prompts.get(2)).toMatchObject({ mask: { area: 0 }, omitted: true });
  const lock = square.locks.get(1);
  expect(lock).toMatchObject({ mask: { area: 3 }, areaLower: 2, areaUpper: 4, doubt: 0.25 });
  expect([...(await mapsOfLock(1, lock)).probability]).toEqual([65535, 50000, 40000, 300]);

  const [old, path] = [await readProject(PATH_2), join(temporaryFolder(), 'new.eigenmask')];
  await writeProject(path, old);
  const saved = await readProject(path);
  expect(saved).toEqual({ ...old, lockFolders: ['new.eigenmask-locks'] });
  expect(await mapsOfLock(1, saved.marks.objects[0].locks.get(1))).toEqual(await mapsOfLock(1, lock));
});

test('a span keeps to its frames when others come, and an open end stays open', async () => {
  const { path, frame } = copyOfFixture();
  const data = await readProject(path);
  const marks = withSpan(NO_MARKS, 1, { first: 1, last: 2 }, 3);
  await writeProject(path, { ...data, marks, frameNames: new Map(['a', 'b', 'c'].entries()) });
  for (const name of ['0', 'd']) cpSync(frame('a'), frame(name));
  const opened = await openProject(path);
  await opened.clip.close();
  expect(opened.marks.objects[0].span).toEqual({ first: 2, last: 4 });
});

test.each([
  ['empty', '', 'it is empty'],
  ['cut short', TEXT.slice(0, 400), 'cut short'],
  ['other JSON', '[]', 'not an Eigenmask project'],
  ['newer', '{"format":"eigenmask-project","version":4}', 'newer Eigenmask, in format 4'],
  ['a bad setting', TEXT.replace('0.6', '6'), 'settings.threshold'],
  ['runs too long', TEXT.replace('255,8', '255,8000000000'), 'frame 0 do not cover'],
  ['an unknown object', TEXT.replace('[3,1,', '[9,1,'), 'frame 2 marks an unknown object'],
  ['a frame past the end', TEXT.replace('"frame":2', '"frame":3'), 'there are 3 frames'],
  ['a frame twice', TEXT.replace('"frame":2', '"frame":0'), 'marked twice'],
  ['a box past the edge', TEXT_2.replace('[5,1,3,2]', '[5,1,4,2]'), 'frame 1 do not fit'],
  ['runs past their box', TEXT_2.replace('[0,8]', '[0,9]'), 'frame 0 do not fit'],
  ['a spoilt lock', TEXT_2.replace('"planes":"eJ', '"planes":"eK'), 'frame 1 cannot be unpacked'],
  ['an id twice', TEXT.replace('"id": 3', '"id": 1'), 'same id'],
])('a file that is wrong (%s) is named, with the cause', (_, text, cause) => {
  expect(() => parseProject(text, 'my.eigenmask')).toThrow(new RegExp(`^my.eigenmask .*${cause}`));
});

test('the path to the frames is relative, also for a project saved through a link', async () => {
  const { folder, path } = copyOfFixture();
  mkdirSync(join(folder, 'deep/er'), { recursive: true });
  symlinkSync(join(folder, 'deep/er'), join(folder, 'link'));
  await writeProject(join(folder, 'link/new.eigenmask'), await readProject(path));
  expect(JSON.parse(readFileSync(join(folder, 'deep/er/new.eigenmask'), 'utf8')).source.paths).toEqual([
    '../../frames',
  ]);
  expect(await markedFrames(join(folder, 'link/new.eigenmask'))).toEqual([0, 2]);
});

test('saving keeps a link and a mode, and clears what a killed save left', async () => {
  const { folder, path } = copyOfFixture();
  const link = join(folder, 'link.eigenmask');
  symlinkSync(path, link);
  chmodSync(path, 0o664);
  writeFileSync(join(folder, '.square.eigenmask.0123abcd.tmp'), '{');
  await writeProject(link, { ...(await readProject(link)), marks: NO_MARKS });
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(statSync(path).mode & 0o777).toBe(0o664);
  expect((await readProject(path)).marks).toEqual(NO_MARKS);
  expect(readdirSync(folder).sort()).toEqual(['frames', 'link.eigenmask', 'square.eigenmask']);
});

test('marks stay on their frames when others come, and go by position when all are renamed', async () => {
  const { path, frame } = copyOfFixture();
  cpSync(frame('a'), frame('0'));
  expect(await markedFrames(path)).toEqual([1, 3]);
  rmSync(frame('c'));
  await expect(markedFrames(path)).rejects.toThrow('the marked frame c is missing');
  for (const name of ['0', 'a', 'b']) renameSync(frame(name), frame(`new-${name}`));
  expect(await markedFrames(path)).toEqual([0, 2]);
});

test('moved frames are relinked by their folder or the one above, but not to another clip', async () => {
  const { folder, path } = copyOfFixture();
  mkdirSync(join(folder, 'moved'));
  renameSync(join(folder, 'frames'), join(folder, 'moved/frames'));
  await expect(openProject(path)).rejects.toThrow(FramesMissingError);
  expect(await markedFrames(path, { relink: [join(folder, 'moved/frames')] })).toEqual([0, 2]);
  expect(await markedFrames(path, { relink: [join(folder, 'moved')] })).toEqual([0, 2]);
  const other = await writeClip(join(folder, 'other'), 3);
  await expect(markedFrames(path, { relink: [other] })).rejects.toThrow('128 x 96, not 8 x 4');
});
