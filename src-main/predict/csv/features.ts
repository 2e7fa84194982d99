import { InputError } from '../../input-error';
import { isMissing, isNumber, keyOf, numberIn } from './cells';
import { LABEL_TITLE } from './labels';
import { withoutSummaries } from './summaries';
import { bodyOf, columnNamed, errorAt, quoted, readTable, type CsvRow, type Table } from './table';
import { VERTEX_TITLE, verticesNamed, type Vertices } from './vertices';

const isWord = (cell = ''): boolean => !isNumber(cell) && !isMissing(cell);

/** The last of the rows without a number above the data, or else a first row of numbered titles, as pandas writes. */
function headerOf({ path, rows }: Table, warn: (text: string) => void): CsvRow | undefined {
  const widest = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const isData = ({ cells }: CsvRow): boolean =>
    cells.some(isNumber) && (2 * cells.length > widest || !isWord(cells[0]));
  const first = rows.findIndex(isData);
  if (first < 0) throw new InputError(`${path}: there is no row of numbers.`);
  const { cells, line } = rows[first];
  const named = cells[0] === '' || columnNamed(rows[first], VERTEX_TITLE) === 0;
  const counts = cells.length > 2 && cells.every((cell, i) => cell === String(i));
  if (first === 0 && (named || counts)) {
    if (counts) warn(`${path}, line ${line}: taken as the header, since it counts the columns.`);
    return rows[0];
  }
  return rows[first - 1];
}

function namesIn(table: Table, rows: readonly CsvRow[], column: number): Vertices {
  const lines = new Map<string, number>();
  const names = rows.map((row) => {
    const name = row.cells[column];
    if (!name) throw errorAt(table, row, `column ${column + 1} should name the row, but is empty.`);
    const earlier = lines.get(keyOf(name));
    if (earlier) throw errorAt(table, row, `line ${earlier} is called ${quoted(name)} too.`);
    lines.set(keyOf(name), row.line);
    return isNumber(name) && !/^\d+$/.test(name) ? keyOf(name) : name;
  });
  return verticesNamed(names);
}

/** Reads a table with a row of numbers for each vertex. Rows are numbered from 0, unless a column names them. */
export function readFeatures(
  path: string,
  warn: (text: string) => void,
): { features: Float64Array[]; vertices: Vertices } {
  const table = readTable(path);
  const header = headerOf(table, warn);
  const width = (header ?? table.rows[0]).cells.length;
  const rows = withoutSummaries(table, bodyOf(table, header, width), warn);
  if (rows.length < 2) throw new InputError(`${path}: a graph needs at least two rows.`);
  const every = (column: number, test: (cell: string) => boolean): boolean =>
    rows.every(({ cells }) => test(cells[column] ?? ''));

  const titled = header ? columnNamed(header, VERTEX_TITLE) : -1;
  const untitled = header?.cells[0] === '' ? every(0, Boolean) : every(0, isWord);
  const nameColumn = titled >= 0 || !untitled ? titled : 0;
  const labelColumn = header ? columnNamed(header, LABEL_TITLE) : -1;
  const columns = [...Array(width).keys()].filter((column) => {
    if (column === nameColumn) return false;
    if (column !== labelColumn && !every(column, (cell) => !isNumber(cell))) return true;
    warn(`${path}: column ${header ? quoted(header.cells[column]) : column + 1} is not used as a feature.`);
    return false;
  });
  if (columns.length === 0) throw new InputError(`${path}: there is no column of features.`);

  const features = rows.map((row) => {
    const values = new Float64Array(columns.length);
    for (let i = 0; i < values.length; i++) {
      const cell = row.cells[columns[i]] ?? '';
      values[i] = numberIn(cell, table.decimalComma);
      if (!Number.isNaN(values[i])) continue;
      throw errorAt(
        table,
        row,
        `column ${columns[i] + 1} holds ${quoted(cell)}, which is not a plain number.`,
      );
    }
    return values;
  });
  const numbered = nameColumn < 0;
  return {
    features,
    vertices: numbered ? verticesNamed(rows.map((_, i) => String(i))) : namesIn(table, rows, nameColumn),
  };
}
