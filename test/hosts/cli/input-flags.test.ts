import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { disc, imageOf, writeFrames } from '../../media/support';
import { runCli } from './run-cli';

test('--channel picks the planes, a mask among the frames is no frame, and run.json maps its labels', async () => {
  const folder = await writeFrames(['t0_ch0.png', 't0_ch1.png', 't1_ch0.png', 't1_ch1.png']);
  const [key, out] = [join(folder, 'cells.png'), join(folder, '../out')];
  await imageOf(
    disc(1).map((on, i) => (on ? 700 : i < 112 ? 900 : 0)),
    Uint16Array,
  ).toFile(key);
  const flags = ['--masks', key, '--channel', 'ch1', '--evidence-only', '--threads', '1'];
  const { code, stderr } = await runCli('segment', folder, ...flags, '--out', out);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/700 is object 1, 900 is object 2/)]);
  const record = JSON.parse(readFileSync(join(out, 'run.json'), 'utf8'));
  expect(record).toMatchObject({
    frames: ['t0_ch0', 't1_ch0'],
    idMap: [
      { label: 700, id: 1 },
      { label: 900, id: 2 },
    ],
  });
  expect(record.warnings.join()).not.toMatch(/shown together/);
});
