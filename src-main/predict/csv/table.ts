import { parse, type CsvError } from 'csv-parse/sync';
import { InputError } from '../../input-error';
import { readText } from '../../read-text';

export interface CsvRow {
  /** In the file, counted from 1. */
  readonly line: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[];
}

/** The rows of a delimited text file that hold anything. There is at least one. */
export interface Table {
  readonly path: string;
  readonly rows: readonly CsvRow[];
  readonly decimalComma: boolean;
}

/** In order of precedence: a comma in a file full of semicolons is a decimal one. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** Comments, code fences, and the line that tells Excel the delimiter. */
const NOT_DATA = /^([#%]([ \t].*)?|```.*|"?sep=.*)$/gm;
/** Lines that are searched for the delimiter and the header. */
const HEAD_LINES = 50;

export const errorAt = (
  { path }: Pick<Table, 'path'>,
  { line }: Pick<CsvRow, 'line'>,
  cause: string,
): InputError => new InputError(`${path}, line ${line}: ${cause}`);

/** A cell as an error message shows it. */
export const quoted = (cell = ''): string =>
  JSON.stringify(cell.length > 60 ? `${cell.slice(0, 60)}…` : cell);

function delimiterOf(text: string): string {
  const lines = text.replace(/"[^"]*"/g, 'x').split('\n');
  const bare = lines
    .filter((line) => line.trim())
    .slice(0, HEAD_LINES)
    .map((line) => line.trim());
  const linesWith = (delimiter: string): number => bare.filter((line) => line.includes(delimiter)).length;
  return (
    DELIMITERS.find((delimiter) => 2 * linesWith(delimiter) > bare.length) ?? (linesWith('\t') ? '\t' : ',')
  );
}

function rowOf(cells: string[], line: number): CsvRow {
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
  while (cells.at(-1) === '') cells.pop();
  return { line, cells };
}

function parseQuoted(path: string, text: string, delimiter: string): CsvRow[] {
  const rows: CsvRow[] = [];
  try {
    parse(text, {
      delimiter,
      trim: delimiter !== ' ',
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells, { lines }) =>
        void rows.push(rowOf(delimiter === ' ' ? cells.filter(Boolean) : cells, lines)),
    });
  } catch (error) {
    const unclosed = (error as CsvError).code === 'CSV_QUOTE_NOT_CLOSED';
    const line = (rows.at(-1)?.line ?? 0) + 1;
    throw errorAt(
      { path },
      { line },
      unclosed ? 'a quote is never closed.' : 'there is text after a closing quote.',
    );
  }
  return rows;
}

function hasDecimalComma(rows: readonly CsvRow[], delimiter: string): boolean {
  const couldBeThousands = (cell: string): boolean =>
    delimiter !== ';' && /^[-+]?[1-9]\d{0,2},\d{3}$/.test(cell);
  const shows = (cell: string): boolean =>
    /^[-+\u2212]?\d*,\d+(e[-+]?\d+)?$/i.test(cell) && !couldBeThousands(cell);
  return rows.some(({ cells }) => cells.some(shows));
}

export function readTable(path: string): Table {
  const text = readText(path).replace(NOT_DATA, '');
  const delimiter = delimiterOf(text);
  const hasQuotes = text.includes('"');
  // Without quotes there is nothing to parse, and splitting is many times faster.
  const split = (line: string): string[] =>
    delimiter === ' ' ? line.trim().split(/\s+/) : line.split(delimiter);
  const all = hasQuotes
    ? parseQuoted(path, text, delimiter)
    : text.split('\n').map((line, i) => rowOf(split(line), i + 1));
  const rows = all.filter(({ cells }) => cells.length > 0);
  if (rows.length === 0) throw new InputError(`${path}: the file is empty.`);
  const commaInCells = text.includes(',') && (hasQuotes || delimiter !== ',');
  return { path, rows, decimalComma: commaInCells && hasDecimalComma(rows, delimiter) };
}

/** The first column whose title, in lower case and without spaces or punctuation, matches; -1 if none does. */
export const columnNamed = ({ cells }: CsvRow, title: RegExp): number =>
  cells.findIndex((cell) => title.test(cell.toLowerCase().replace(/[\s_.:-]/g, '')));

/** The row near the top that has a column for each of these titles. Whatever is above it is a preamble. */
export const headerWith = ({ rows }: Table, ...titles: RegExp[]): CsvRow | undefined =>
  rows.slice(0, HEAD_LINES).find((row) => titles.every((title) => columnNamed(row, title) >= 0));

/** The rows below the header, or all if there is none. None may be wider than the header, or else than `width`. */
export function bodyOf(table: Table, header: CsvRow | undefined, width: number): readonly CsvRow[] {
  const body = table.rows.filter(({ line }) => line > (header?.line ?? 0));
  if (body.length === 0) throw new InputError(`${table.path}: there is a header, but no data.`);
  const most = header?.cells.length ?? width;
  const wide = body.find(({ cells }) => cells.length > most);
  if (!wide) return body;
  const expected = header ? `the header on line ${header.line} has ${most}` : `${most} are expected`;
  throw errorAt(table, wide, `this row has ${wide.cells.length} cells, but ${expected}.`);
}
