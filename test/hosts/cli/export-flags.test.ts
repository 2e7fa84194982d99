import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import {
  exportFlagsOf,
  exportOptionsIn,
  finishFlags,
  unitFlags,
} from '../../../src-main/hosts/cli/export-flags';
import { newContent } from '../../../src-main/project/content';
import { projectData, writeProject } from '../../../src-main/project/project-file';
import { newFolder, open, writeFrames } from '../../media/support';
import { KEYED, runCli } from './run-cli';

function parsed(words) {
  const command = new Command().exitOverride().configureOutput({ writeErr() {} });
  for (const option of [...finishFlags(), ...unitFlags()]) command.addOption(option);
  return command.parse(words, { from: 'user' }).opts();
}

test('the flags are read, and can be handed on', () => {
  const flags = parsed(
    '--grow -2 --grow 3:4 --fill-holes all --class 2:a:b --pixel-size 5e-1x.6µm --frame-interval 5min'.split(
      ' ',
    ),
  );
  expect(exportOptionsIn(flags)).toEqual({
    objectOptions: [
      { id: 2, class: 'a:b' },
      { finish: { fillHoles: 1e9 } },
      { finish: { grow: -2 } },
      { id: 3, finish: { grow: 4 } },
    ],
    calibration: { pixelSize: { x: 0.5, y: 0.6, unit: 'µm' }, frameInterval: { value: 5, unit: 'min' } },
  });
  expect(parsed(exportFlagsOf(flags))).toEqual(flags);
});

test.each([
  '--grow 1.5',
  '--grow all',
  '--grow 0:1',
  '--grow 1:',
  '--feather -1',
  '--drop-islands x',
  '--pixel-size 0.5',
  '--pixel-size 0um',
  '--frame-interval 30',
])('%s is refused with what is wanted', (words) =>
  expect(() => parsed(words.split(' '))).toThrow(/is invalid\. Give /),
);

test("flags go over a project's finish and calibration, step by step", async () => {
  const [frames, out] = [await writeFrames(['a.png']), newFolder('out')];
  const objects = [{ id: 1, name: 'Sun', color: '#ff0000', hidden: false, finish: { grow: 9, feather: 2 } }];
  const calibration = { pixelSize: { x: 2, y: 2, unit: 'mm' }, frameInterval: { value: 1, unit: 's' } };
  const project = join(frames, 'work.eigenmask');
  await writeProject(
    project,
    projectData({ paths: [frames] }, await open(frames), { ...newContent(), objects, calibration }),
  );
  const words = ['segment', project, ...KEYED, '--export', 'measurements', '-o', out];
  expect(await runCli(...words, '--grow', '2:1')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('object 2'),
  });
  expect(
    await runCli(...words, '--grow', '1:-1', '--grow', '5', '--class', 'star', '--frame-interval', '2h'),
  ).toMatchObject({ code: 0 });
  expect(JSON.parse(readFileSync(join(out, 'run.json'), 'utf8')).objects[0].finish).toEqual({
    grow: -1,
    feather: 2,
  });
  const [row] = parse(readFileSync(join(out, 'measurements.csv')), { columns: true, cast: true });
  expect(row).toMatchObject({ object_class: 'star', area_mm2: 4 * row.area, time_h: 0 });
});
