import { gzipSync } from 'node:zlib';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readEdges } from '../../src-main/predict/csv/edges';
import { readFeatures } from '../../src-main/predict/csv/features';
import { readLabels } from '../../src-main/predict/csv/labels';
import { readTable } from '../../src-main/predict/csv/table';
import { verticesNamed } from '../../src-main/predict/csv/vertices';
import { saved } from './files';

const edgesIn = (content, warnings = []) => {
  const { graph, vertices } = readEdges(saved('edges.csv', content), (text) => warnings.push(text));
  return { edges: graph.edges, names: vertices.names };
};
const featuresIn = (content, warnings = []) => {
  const { features, vertices } = readFeatures(saved('features.csv', content), (text) => warnings.push(text));
  return { rows: features.map((row) => [...row]), names: vertices.names };
};
const labelsIn = (content, positive?) => {
  const { labels, classes } = readLabels(
    saved('labels.csv', content),
    verticesNamed(['0', '1', '2']),
    positive,
  );
  return { labels: Object.fromEntries(labels), classes };
};

const SAVINGS = Object.entries({
  'as it is': (text) => text,
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  gzip: (text) => gzipSync(text),
  'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'semicolons and decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  'quoted decimal commas': (text) => text.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`),
  tabs: (text) => text.replaceAll(',', '\t'),
  'runs of spaces and a comment': (text) => `# made by hand, today\n${text.replaceAll(',', '  ')}`,
  'padded cells': (text) => text.replaceAll(',', ' , '),
  'no header': (text) => text.slice(text.indexOf('\n') + 1),
  'titles in another language': (text) => text.replace(/[a-z]+/g, (word) => `Spalte_${word}`),
  'blank rows': (text) => text.replaceAll('\n', '\n\n,,\n  \n'),
  'an empty last column': (text) => text.replaceAll('\n', ',\n'),
  'a preamble': (text) => `sep=,\nMy data\n\n${text}`,
  exponents: (text) => text.replace(/\d[\d.]*/g, (number) => Number(number).toExponential(3)),
});

test.each(SAVINGS)('reads each kind of file saved with %s', (_name, save) => {
  expect(edgesIn(save('source,target,weight\n10,2,0.5\n2,7,1.25\n7,10,3\n'))).toEqual({
    edges: [
      [2, 0, 0.5],
      [0, 1, 1.25],
      [1, 2, 3],
    ],
    names: ['2', '7', '10'],
  });
  expect(featuresIn(save('x,y\n1.5,-2\n0,40\n7,0.25\n')).rows).toEqual([
    [1.5, -2],
    [0, 40],
    [7, 0.25],
  ]);
  expect(labelsIn(save('vertex,label\n2,1\n0,0\n1,1\n'))).toEqual({
    labels: { 0: 0, 1: 1, 2: 1 },
    classes: ['0', '1'],
  });
});

test('reads back any cells that a CSV writer quotes', () => {
  const cell = fc
    .string({ unit: fc.constantFrom(...'ab1,;"\t\n é猫'), maxLength: 6 })
    .map((text) => `x${text}x`);
  const rows = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 5 });
  const survives = (records, delimiter) => {
    const table = readTable(saved('any.csv', stringify(records, { delimiter, quoted: true })));
    expect(table.rows.map(({ cells }) => cells)).toEqual(records);
  };
  fc.assert(fc.property(rows, fc.constantFrom(',', ';', '\t'), survives), { seed: 1 });
});

describe('edges', () => {
  test('keeps names in order of first mention, with either form of an accent or a space', () => {
    expect(edgesIn('Zoé,"Lee, Al"\nBo\u00a0Yu,Zoe\u0301\n')).toEqual({
      edges: [
        [0, 1, 1],
        [2, 0, 1],
      ],
      names: ['Zoé', 'Lee, Al', 'Bo Yu'],
    });
  });

  test('keeps long ids apart, and leading zeros', () => {
    const { names } = edgesIn('90071992547409931,007\n90071992547409930,7\n');
    expect(names).toEqual(['007', '90071992547409930', '90071992547409931']);
  });

  test('finds columns by their titles', () => {
    expect(edgesIn('Weight,note,To,From\n2,x,b,a\n').edges).toEqual([[0, 1, 2]]);
  });

  test.each([
    ['person,friend\nann,bo\nbo,cy\n', 'line 1: taken as the header'],
    ['source,target,distance\nann,bo,5\nbo,cy,9\n', 'every edge has weight 1'],
  ])('says what it assumed of %j', (content, warning) => {
    const warnings = [];
    expect(edgesIn(content, warnings).edges).toEqual([
      [0, 1, 1],
      [1, 2, 1],
    ]);
    expect(warnings.join()).toContain(warning);
  });
});

describe('features', () => {
  test.each([
    ['x,id,y\n1,a,2\n3,b,4\n', ['a', 'b']],
    ['a,1,2\nb,3,4\n', ['a', 'b']],
    [',0,1\n5,1,2\n6,3,4\n', ['5', '6']],
    ['x,label,note,y\n1,0,fine,2\n3,1,,4\n', ['0', '1']],
  ])('takes no name, label or note for a feature in %j', (content, names) => {
    expect(featuresIn(content)).toEqual({
      rows: [
        [1, 2],
        [3, 4],
      ],
      names,
    });
  });
});

describe('labels', () => {
  test.each([
    ['cat', 'Dog'],
    ['FALSE', 'TRUE'],
    ['-1', '1'],
    ['9', '10'],
    ['-', '+'],
    ['猫', '鼠'],
  ])('%s is label 0 and %s is label 1, whichever comes first', (zero, one) => {
    const expected = { labels: { 0: 0, 1: 1 }, classes: [zero, one] };
    expect(labelsIn(`0,${zero}\n1,${one}\n`)).toEqual(expected);
    expect(labelsIn(`1,${one}\n0,${zero}\n`)).toEqual(expected);
  });

  test('lets the user choose label 1, and passes over repeats, letter case and missing labels', () => {
    expect(labelsIn('0,cat\n0,Cat\n1,dog\n2,NA\n2,\n', 'CAT')).toEqual({
      labels: { 0: 1, 1: 0 },
      classes: ['dog', 'cat'],
    });
    expect(() => labelsIn('0,cat\n1,dog\n', 'cow')).toThrow('not "cow"');
  });

  test('a lone class keeps its usual side', () => {
    expect(labelsIn('0,0\n')).toEqual({ labels: { 0: 0 }, classes: ['0', '1'] });
  });
});

test.each([
  [edgesIn, '', 'edges.csv: the file is empty'],
  [edgesIn, 'source,target\n', 'a header, but no data'],
  [edgesIn, '0,1\n\n1,\n', 'line 3: column 2 should name a vertex'],
  [edgesIn, '0,1\n1,2\nn/a,2\n', 'line 3: the vertices are numbered, but "n/a"'],
  [edgesIn, '0,1,2\n1,2,-1\n', 'line 2: the weight "-1"'],
  [edgesIn, '0,1,2\n1,2\n', 'line 2: the weight ""'],
  [edgesIn, '0,1,2\n1,0,3\n', 'line 2: line 1 gives this edge another weight'],
  [edgesIn, 'source,target,weight\n0,1,0,5\n', 'line 2: this row has 4 cells'],
  [edgesIn, 'a,b\n"b,c\nc,d\n', 'line 2: a quote is never closed'],
  [edgesIn, Buffer.from('a,b\nb,é\n', 'latin1'), 'line 2: the text is neither UTF-8 nor UTF-16'],
  [edgesIn, Buffer.from('PK\x03\x04\x14\0\0\0'), 'workbook'],
  [edgesIn, gzipSync('0,1\n1,2\n').subarray(0, 15), 'cut short'],
  [featuresIn, '1,2\n3\n4,5\n', 'line 2: column 2 holds ""'],
  [featuresIn, '1,NaN\n3,4\n4,5\n', 'line 1: column 2 holds "NaN"'],
  [featuresIn, '1,2\n3,0x10\n', 'line 2: column 2 holds "0x10"'],
  [featuresIn, '1,2\n3,"1,234"\n', 'line 2: column 2 holds "1,234"'],
  [featuresIn, '1,5;2\n3;1.234\n', 'line 2: column 2 holds "1.234"'],
  [featuresIn, 'id,x\na,1\na,2\n', 'line 3: line 2 is called "a" too'],
  [labelsIn, 'vertex,label\n0,a\n3,b\n', 'labels.csv, line 3: the graph has no vertex "3"'],
  [labelsIn, '0,a\n1,b\n0,b\n', 'line 3: line 1 gives "0" the other label'],
  [labelsIn, '0,a\n1,b\n2,c\n', 'line 3: "c" is a third label'],
  [labelsIn, 'vertex,label\n0,\n', 'no vertex has a label'],
])('names the file, the line and the cause (%#)', (read, content, message) => {
  expect(() => read(content)).toThrow(message);
});
