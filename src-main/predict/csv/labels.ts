import { InputError } from '../../input-error';
import { isMissing, isNumber, keyOf } from './cells';
import { isSummaryTitle } from './summaries';
import {
  bodyOf,
  columnNamed,
  errorAt,
  headerWith,
  quoted,
  readTable,
  type CsvRow,
  type Table,
} from './table';
import { VERTEX_TITLE, type Vertices } from './vertices';

export const LABEL_TITLE = /^(labels?|class|category)$/;

/** Words whose order is understood, label 0 first. */
const OPPOSITES = [
  ['0', '1'],
  ['false', 'true'],
  ['no', 'yes'],
  ['n', 'y'],
  ['negative', 'positive'],
  ['-', '+'],
];

const classKey = (word: string): string => keyOf(word).toLowerCase();

/** A first row is a header when it names no vertex, and has a label that no other row has. */
function guessHeader({ rows: [first, ...rest] }: Table, vertices: Vertices): CsvRow | undefined {
  const [name, word = ''] = first.cells;
  if (isNumber(name) || isNumber(word) || vertices.find(name) !== undefined) return undefined;
  return rest.some(({ cells }) => classKey(cells[1] ?? '') === classKey(word)) ? undefined : first;
}

/** The words for label 0 and label 1. The greater number or the later word is 1, unless `positive` says. */
function orderClasses(path: string, words: readonly string[], positive?: string): [string, string] {
  const keys = words.map(classKey);
  const known = OPPOSITES.find((pair) => keys.every((key) => pair.includes(key)));
  const byValue = (a: string, b: string): number => +a - +b || (classKey(a) < classKey(b) ? -1 : 1);
  const [zero, one] =
    known?.map((key) => words[keys.indexOf(key)] ?? key) ??
    (words.length === 1 ? [`not ${words[0]}`, words[0]] : [...words].sort(byValue));
  if (positive === undefined || classKey(positive) === classKey(one)) return [zero, one];
  if (classKey(positive) === classKey(zero)) return [one, zero];
  throw new InputError(
    `${path}: the labels are ${quoted(zero)} and ${quoted(one)}, not ${quoted(positive)}.`,
  );
}

/** Reads a vertex and its label from each row. A row whose label is missing says nothing. */
export function readLabels(
  path: string,
  vertices: Vertices,
  positive?: string,
  warn?: (text: string) => void,
): { labels: Map<number, 0 | 1>; classes: [string, string] } {
  const table = readTable(path);
  const titled = headerWith(table, VERTEX_TITLE, LABEL_TITLE);
  const [nameColumn, labelColumn] = titled
    ? [VERTEX_TITLE, LABEL_TITLE].map((title) => columnNamed(titled, title))
    : [0, 1];
  const header = titled ?? guessHeader(table, vertices);
  if (header && !titled && header.cells.length !== 2) {
    throw errorAt(table, header, 'expected two columns, or columns called "vertex" and "label".');
  }
  const rows = bodyOf(table, header, 2);
  // A dash is a missing label, except beside a plus.
  const signed = rows.some(({ cells }) => cells[labelColumn] === '+');

  const words = new Map<string, string>();
  const seen = new Map<number, { key: string; line: number }>();
  for (const row of rows) {
    const [name = '', word = ''] = [row.cells[nameColumn], row.cells[labelColumn]];
    const vertex = vertices.find(name);
    if (vertex === undefined && isSummaryTitle(name)) {
      warn?.(`${path}, line ${row.line}: the row ${quoted(name)} names no vertex, and is left out.`);
      continue;
    }
    if (vertex === undefined) {
      const range = `${quoted(vertices.names[0])} to ${quoted(vertices.names.at(-1))}`;
      throw errorAt(table, row, `the graph has no vertex ${quoted(name)}. Its vertices run from ${range}.`);
    }
    if (isMissing(word) && !(signed && word === '-')) continue;
    const key = classKey(word);
    if (!words.has(key) && words.size === 2) {
      const others = [...words.values()].map((other) => quoted(other)).join(' and ');
      throw errorAt(table, row, `${quoted(word)} is a third label, after ${others}. There can be only two.`);
    }
    if (!words.has(key)) words.set(key, keyOf(word));
    const earlier = seen.get(vertex) ?? { key, line: row.line };
    if (earlier.key !== key)
      throw errorAt(table, row, `line ${earlier.line} gives ${quoted(name)} the other label.`);
    seen.set(vertex, earlier);
  }
  if (seen.size === 0)
    throw new InputError(`${path}: no vertex has a label. Each row needs a vertex and its label.`);

  const classes = orderClasses(path, [...words.values()], positive);
  const one = classKey(classes[1]);
  return { labels: new Map([...seen].map(([vertex, { key }]) => [vertex, key === one ? 1 : 0])), classes };
}
