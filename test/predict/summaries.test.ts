import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readEdges } from '../../src-main/predict/csv/edges';
import { readFeatures } from '../../src-main/predict/csv/features';
import { readLabels } from '../../src-main/predict/csv/labels';
import { temporaryFolder } from '../export/support';

function read(reader, lines) {
  const path = join(temporaryFolder(), 'table.csv');
  writeFileSync(path, lines.join('\n'));
  const warnings = [];
  return { ...reader(path, (text) => warnings.push(text)), said: warnings.join(' ') };
}

const [HEADER, ...ROWS] = ['name,width,height', 'a,1.5,2', 'b,2.5,4', 'c,3,4', 'd,4,11'];

test.each([
  ['a total', [...ROWS, 'Total,11,21'], /line 6: the row "Total"/],
  ['a total of one column', [...ROWS, 'Grand Total:,,21'], /Grand Total/],
  ['a total on top', ['TOTAL,11,21', ...ROWS], /line 2/],
  [
    'rounded statistics',
    [...ROWS, 'Mean,2.8,5.3', 'SD,1.04,3.95', 'Min,1.5,2', 'Max,4,11', 'Median,2.75,4'],
    /Mean.*SD.*Min.*Max.*Median/,
  ],
  [
    'subtotals',
    [...ROWS.slice(0, 2), 'Left Total,4,6', ...ROWS.slice(2), 'Right Total,7,15', 'Sum,11,21'],
    /Left.*Right.*Sum/,
  ],
  ['sums in another language', [...ROWS, 'Yhteensä,11,21'], /Yhteensä/],
  ['sums without a title', [...ROWS, ',11,21'], /line 6: the row sums up/],
])('features leave out %s', (_, rows, said) => {
  const found = read(readFeatures, [HEADER, ...rows]);
  expect([found.vertices.names, found.features.length]).toEqual([['a', 'b', 'c', 'd'], 4]);
  expect(found.said).toMatch(said);
});

test('a name that only sounds like a summary is a vertex', () => {
  const { vertices, said } = read(readFeatures, [HEADER, ...ROWS, 'Max,2,2', 'Total,3,1']);
  expect(vertices.names.slice(4)).toEqual(['Max', 'Total']);
  expect(said).toMatch(/^[^ ]* line 7: "Total" is read as a vertex/);
});

test('edges and labels leave out their totals', () => {
  const { vertices, graph } = read(readEdges, ['source,target,weight', 'Max,Ann,1', 'Ann,Bo,1', 'Total,,2']);
  expect([vertices.names, graph.edges.length]).toEqual([['Max', 'Ann', 'Bo'], 2]);
  const { labels, said } = read(
    (path, warn) => readLabels(path, vertices, undefined, warn),
    ['Max,1', 'Bo,0', 'Total,1'],
  );
  expect([...labels]).toEqual([
    [0, 1],
    [2, 0],
  ]);
  expect(said).toMatch(/"Total" names no vertex/);
});
