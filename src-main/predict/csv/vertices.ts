import { isMissing, isNumber, keyOf } from './cells';
import { errorAt, quoted, type CsvRow, type Table } from './table';

/** The vertices of a graph, under the names that its file gives them. */
export interface Vertices {
  readonly names: readonly string[];
  find(name: string): number | undefined;
}

/** The titles of a column of vertices. */
export const VERTEX_TITLE = /^((vertex|node|sample|row)(id|name)?|id|name|index)$/;

const isDigits = (text: string): boolean => /^\d+$/.test(text);

export function verticesNamed(names: readonly string[]): Vertices {
  const numbers = new Map(names.map((name, vertex) => [keyOf(name), vertex]));
  return { names, find: (name) => numbers.get(keyOf(name)) };
}

/** The vertices that these columns mention: ascending if they are numbered, else in order of first mention. */
export function verticesIn(table: Table, rows: readonly CsvRow[], columns: readonly number[]): Vertices {
  const mentions = new Map<string, { name: string; row: CsvRow; count: number }>();
  for (const row of rows) {
    for (const column of columns) {
      const cell = row.cells[column];
      if (!cell) throw errorAt(table, row, `column ${column + 1} should name a vertex, but is empty.`);
      const key = keyOf(cell);
      const mention = mentions.get(key) ?? { name: isDigits(cell) ? cell : key, row, count: 0 };
      mentions.set(key, mention);
      mention.count++;
    }
  }
  const entries = [...mentions];
  const words = entries.filter(([key]) => !isNumber(key)).map(([, mention]) => mention);
  // A rare word among numbers is a slip or a second header, and would otherwise become a vertex unnoticed.
  const stray = words.find(({ name, count }) => count === 1 || isMissing(name));
  if (stray && 3 * words.length <= entries.length) {
    throw errorAt(table, stray.row, `the vertices are numbered, but ${quoted(stray.name)} is not a number.`);
  }
  if (words.length === 0) {
    entries.sort(([a], [b]) => +a - +b || (a < b ? -1 : 1));
  }
  return verticesNamed(entries.map(([, { name }]) => name));
}
