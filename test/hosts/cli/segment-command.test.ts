import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { newContent } from '../../../src-main/project/content';
import { projectData, writeProject } from '../../../src-main/project/project-file';
import { DEFAULT_SETTINGS } from '../../../src-main/segment/settings';
import { disc, imageOf, meanError, newFolder, open, writeFrames } from '../../media/support';
import { KEYED, runCli, startCli } from './run-cli';

const NAMES = ['f8.png', 'f9.png', 'f10.png'];
const recordIn = (out) => JSON.parse(readFileSync(join(out, 'run.json'), 'utf8'));

test('a range of frames from a key mask, and no second write without --overwrite', async () => {
  const [frames, out] = [await writeFrames(NAMES), newFolder('out')];
  const keys = await writeFrames(['f9.png'], () => imageOf(disc(1)));
  const words = ['segment', frames, '--masks', keys, '--frames', '1-', '--seed', '7', '--out', out];
  expect(await runCli(...words)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('2 frames with 1 object'),
  });
  expect(readdirSync(out).sort()).toEqual(['interval', 'masks', 'probability', 'run.json']);
  expect(recordIn(out)).toMatchObject({ frames: ['f9', 'f10'], seed: 7 });
  expect(meanError(decode(readFileSync(join(out, 'masks/f10.png'))).data, disc(2))).toBeLessThan(0.03);
  expect(await runCli(...words)).toMatchObject({ code: 1, stderr: expect.stringContaining('--overwrite') });
});

test("flags override a project's settings, and leave the rest", async () => {
  const [frames, out] = [await writeFrames(NAMES), newFolder('out')];
  const settings = {
    ...DEFAULT_SETTINGS,
    keyColor: '#ebc85a',
    backgroundColor: '#283c64',
    seed: 5,
    iterations: 20,
  };
  const content = {
    ...newContent(),
    objects: [{ id: 1, name: 'Sun', color: '#ff0000', hidden: false }],
    settings,
  };
  const project = join(frames, 'work.eigenmask');
  await writeProject(project, projectData({ paths: [frames] }, await open(frames), content));
  expect(await runCli('segment', project, '--level', '0.8', '--export', 'masks', '-q', '-o', out)).toEqual({
    code: 0,
    stdout: '',
    stderr: '',
  });
  expect(recordIn(out)).toMatchObject({ settings: { ...settings, level: 0.8 }, objects: [{ name: 'Sun' }] });
});

test('spans count in the whole source, and warnings reach standard error and run.json', async () => {
  const [frames, out] = [await writeFrames(NAMES), newFolder('out')];
  const marks = ['--frames', '1-', '--span', '1:2-', '--box', '1:2:0,0,4,4'];
  const { code, stderr } = await runCli('segment', frames, ...KEYED, ...marks, '--out', out);
  const { warnings } = recordIn(out);
  expect([code, warnings]).toEqual([0, [expect.stringContaining('object 2 is not tracked')]]);
  expect(stderr).toContain(`warning: ${warnings[0]}`);
  const isFound = (name) => decode(readFileSync(join(out, 'masks', name))).data.includes(1);
  expect(['f9.png', 'f10.png'].map(isFound)).toEqual([false, true]);
});

test.each([
  [[], /there are no marks/],
  [['--masks', 'absent.png'], /absent.png: there is no such file/],
  [['--frames', '5-2'], /--frames.*FIRST-LAST/],
  [['--box', '0:1:9000,0,5,5'], /box at 9000, 0 lies outside the frame/],
  [['--box', '3:1:0,0,5,5'], /box on frame 3, but the frames are 0 to 2/],
  [['--box', '0:65536:0,0,5,5'], /Ids go from 1 to 65535/],
  [['--span', '1:5-2'], /--span.*FIRST-LAST/],
  [['--export', 'pdf'], /"pdf" is not an export format/],
])('%j is refused in a line', async (flags, cause) => {
  const out = join(newFolder(), 'out');
  const { code, stderr } = await runCli('segment', await writeFrames(NAMES), '--out', out, ...flags);
  expect([code, existsSync(out)]).toEqual([1, false]);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toContain('    at ');
});

test.skipIf(process.platform === 'win32')('Ctrl-C leaves nothing behind', async () => {
  const [out, scratch] = [join(newFolder(), 'out'), newFolder()];
  const words = ['segment', await writeFrames(NAMES), '--out', out, ...KEYED, '--iterations', '10000000'];
  const { child, ended } = startCli(words, {
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    env: { ...process.env, TMPDIR: scratch },
  });
  while ((await once(child, 'message'))[0].step.stage === 'opening');
  child.kill('SIGINT');
  expect((await ended).code).toBe(130);
  expect([existsSync(out), readdirSync(scratch)]).toEqual([false, []]);
});
