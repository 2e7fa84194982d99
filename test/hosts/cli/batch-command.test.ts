import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expand, inShard, jobsOf } from '../../../src-main/hosts/cli/batch/jobs';
import { newFolder, writeFrames } from '../../media/support';
import { KEYED, runCli } from './run-cli';

test('goes on past a failure, resumes, notices a change, and reports over all shards', async () => {
  const clips = await Promise.all(
    ['=bad', 'good'].map((name) => writeFrames(['0.png'], undefined, newFolder(name))),
  );
  writeFileSync(join(clips[0], '1.png'), '');
  const out = newFolder('out');
  const batch = (...flags) =>
    runCli('batch', ...clips, '--out', out, '--export', 'masks', ...KEYED, ...flags);
  const report = () => parse(readFileSync(join(out, 'report.csv')), { columns: true });
  const writtenAt = () => statSync(join(out, 'good/run.json')).mtimeMs;

  expect(await batch()).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/=bad: failed: .*1.png: the file is empty/),
  });
  expect(report()).toMatchObject([
    { name: "'=bad", status: 'failed' },
    { name: 'good', status: 'done', frames: '1' },
  ]);
  expect(existsSync(join(out, '=bad'))).toBe(false);
  const first = writtenAt();

  const changed = await batch('--seed', '2', '--shard', '2/2');
  expect(changed).toMatchObject({ code: 1, stderr: expect.stringContaining('--overwrite') });

  await writeFrames(['1.png'], undefined, clips[0]);
  const shards = await Promise.all([batch('--shard', '1/2'), batch('--shard', '2/2', '--overwrite')]);
  expect(shards.map(({ code }) => code)).toEqual([0, 0]);
  expect(report().map(({ status, frames }) => `${status} ${frames}`)).toEqual(['done 2', 'done 1']);
  expect(writtenAt()).toBe(first);

  expect((await batch('--seed', '2', '--shard', '2/2', '--overwrite')).code).toBe(0);
  expect(JSON.parse(readFileSync(join(out, 'good/run.json'), 'utf8')).seed).toBe(2);
});

test('shards share out every clip once, however the clips are listed', () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(99)), fc.integer({ min: 1, max: 9 }), (numbers, count) => {
      const sources = numbers.map((number) => `clip${number}`);
      const shares = Array.from({ length: count }, (_, i) =>
        inShard(jobsOf(sources.reverse()), { index: i + 1, count }),
      );
      expect(
        shares
          .flat()
          .map(({ name }) => name)
          .sort(),
      ).toEqual(sources.sort());
    }),
    { seed: 1 },
  );
});

test('names and patterns', () => {
  const names = (sources, root?) => jobsOf(sources, root).map(({ name }) => name);
  expect(names(['d/swan/frames', 'd/a.b.MP4', 'd/take.2', 'd/w.eigenmask'])).toEqual([
    'a.b',
    'swan',
    'take.2',
    'w',
  ]);
  expect(() => names(['d/x/a.mp4', 'd/y/A.mov'])).toThrow(/both be written.*--root/);
  expect(names(['d/x/a.mp4', 'd/y/A.mov'], 'd')).toEqual(['x/a', 'y/A']);
  expect(() => names(['e/a.mp4'], 'd')).toThrow(/not inside d/);
  expect(expand('{dir}/keys/{name}.png', jobsOf(['d/$&{dir}.mp4'])[0])).toBe(
    `${resolve('d')}/keys/$&{dir}.png`,
  );
});
