import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { beforeEach, expect, test, vi } from 'vitest';
import { graphCommand } from '../../../src-main/hosts/cli/graph-command';
import { folder, saved } from '../../predict/files';

let said;
beforeEach(() => {
  said = '';
  const spy = vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((said += text)));
  return () => spy.mockRestore();
});

async function graph(out, ...words) {
  await graphCommand()
    .exitOverride()
    .parseAsync(['--out', out, '--iterations', '2000', ...words], { from: 'user' });
  return parse(readFileSync(out));
}

const edges = saved('edges.csv', 'from,to\na,b\nb,c\nc,a\nc,=d\n=d,"e,f"\n"e,f",g\ng,=d\nx,y\n');
const labels = saved('labels.csv', 'a,red\nb,red\n"e,f",blue\ng,blue\n');
const INPUTS = ['--edges', edges, '--labels', labels];

test('writes a row for each vertex, under its own name and label words, and no formula', async () => {
  const [header, ...rows] = await graph(join(folder, 'new', 'out.csv'), ...INPUTS);
  expect(header).toEqual(['vertex', 'probability', 'lower', 'upper', 'label']);
  expect(rows.map((row) => `${row[0]} ${row[4]}`)).toEqual([
    'a red',
    'b red',
    'c red',
    "'=d blue",
    'e,f blue',
    'g blue',
    'x ',
    'y ',
  ]);
  expect(said).toContain('warning: No label is connected to 2');
  expect(said).toContain('probability of label "red"');
});

test('builds the graph from features', async () => {
  const features = saved('features.csv', [0, 1, 2, 3, 50, 51, 52, 53].map((x) => `${x},${x % 2}\n`).join(''));
  const words = ['--features', features, '--neighbors', '3', '--labels', saved('few.csv', '0,-1\n7,1\n')];
  const rows = await graph(join(folder, 'features-out.csv'), ...words);
  expect(
    rows
      .slice(1)
      .map((row) => row[4])
      .join(),
  ).toBe('-1,-1,-1,-1,1,1,1,1');
});

test('never writes over an input, nor anything after an error', async () => {
  const before = readFileSync(labels, 'utf8');
  await expect(graph(labels, ...INPUTS)).rejects.toThrow('one of the inputs');
  expect(readFileSync(labels, 'utf8')).toBe(before);
  const out = join(folder, 'never.csv');
  await expect(graph(out, '--edges', edges, '--labels', 'absent.csv')).rejects.toThrow(
    'absent.csv: there is no such file',
  );
  await expect(graph(folder, ...INPUTS)).rejects.toThrow('not a file');
  expect(existsSync(out)).toBe(false);
});

test.each([
  [['--labels', labels], 'either --edges or --features'],
  [[...INPUTS, '--features', edges], 'cannot be used with'],
  [[...INPUTS, '--untruncated', '--max-modes', '3'], 'cannot be used with'],
  [[...INPUTS, '--chains', 'two'], 'must be a number'],
  [[...INPUTS, '--seed', '1.5'], '--seed'],
  [[...INPUTS, '--gamma', '-1'], '--gamma'],
  [[...INPUTS, '--jump', 'hop'], 'gibbs, walk'],
])('refuses flags that make no sense (%#)', async (words, message) => {
  await expect(graph(join(folder, 'unused.csv'), ...words)).rejects.toThrow(message);
});
