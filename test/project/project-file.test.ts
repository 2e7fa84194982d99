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
import { formatProject, parseProject } from '../../src-main/project/format';
import { attachFrames, FramesMissingError, openProject } from '../../src-main/project/open-project';
import { readProject, writeProject } from '../../src-main/project/project-file';
import { packRuns } from '../../src-main/project/runs';
import { temporaryFolder, writeClip } from '../e2e/support';

const FIXTURE = join(import.meta.dirname, 'fixtures/version-1');
const TEXT = readFileSync(join(FIXTURE, 'square.eigenmask'), 'utf8');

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
  return [...content.marks.keys()];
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
  expect([...marks.get(0).strokes.subarray(8, 12)]).toEqual([0, 1, 1, 0]);
  expect([...marks.get(0).strokes.subarray(23, 25)]).toEqual([0, 255]);
  expect(marks.get(2).mask.join('')).toBe('00000000' + '00011000' + '00011000' + '00000000');
});

test('any marks and names come back as they were written', () => {
  const plane = (...values) =>
    fc.array(fc.constantFrom(...values), { minLength: 32, maxLength: 32 }).map(packRuns);
  const name = fc.string({ unit: 'binary', minLength: 1 });
  const marks = fc.record(
    { frame: fc.nat(2), name, strokes: plane(0, 1, 255), mask: plane(0, 1) },
    { requiredKeys: ['frame', 'name', 'mask'] },
  );
  const property = fc.property(
    fc.uniqueArray(marks, { selector: ({ frame }) => frame, maxLength: 3 }),
    name,
    (marks, name) => {
      const data = {
        ...parseProject(TEXT, ''),
        marks,
        objects: [{ id: 1, name, color: '#010203', hidden: false }],
      };
      expect(parseProject(formatProject(data), '')).toEqual(data);
    },
  );
  fc.assert(property, { seed: 1 });
});

test.each([
  ['empty', '', 'it is empty'],
  ['cut short', TEXT.slice(0, 400), 'cut short'],
  ['other JSON', '[]', 'not an Eigenmask project'],
  ['newer', '{"format":"eigenmask-project","version":2}', 'newer Eigenmask, in format 2'],
  ['a bad setting', TEXT.replace('0.6', '6'), 'settings.threshold'],
  ['runs too long', TEXT.replace('255,8', '255,8000000000'), 'frame 0 do not cover'],
  ['an unknown object', TEXT.replace('[3,1,', '[9,1,'), 'frame 2 marks an unknown object'],
  ['a frame past the end', TEXT.replace('"frame":2', '"frame":3'), 'there are 3 frames'],
  ['a frame twice', TEXT.replace('"frame":2', '"frame":0'), 'marked twice'],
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
  await writeProject(link, { ...(await readProject(link)), marks: [] });
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(statSync(path).mode & 0o777).toBe(0o664);
  expect((await readProject(path)).marks).toEqual([]);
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
