// The rows that a spreadsheet adds to its data: totals, means and the like.
import { isMissing, isNumber, keyOf, numberIn } from './cells';
import { quoted, type CsvRow, type Table } from './table';

type Statistic = (values: readonly number[]) => number;

const sum: Statistic = (values) => values.reduce((a, b) => a + b, 0);
const mean: Statistic = (values) => sum(values) / values.length;
const count: Statistic = ({ length }) => length;
const squares: Statistic = (values) => {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) ** 2));
};
const median: Statistic = (values) => {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
};
const deviations = [0, 1].map(
  (less): Statistic =>
    (values) =>
      Math.sqrt(squares(values) / (values.length - less)),
);

/** These words name nothing else. A table's total row may hold a count or a mean in some columns. */
const TOTAL =
  /^(.* )?((sub|grand)?[- ]?tota(ls?|le|al)|sum|summe|somme|suma|gesamt(summe|ergebnis)?|ergebnis|итого|всего|合計|合计|总计)( .*)?$/i;
const MEAN = /^(.* )?(mean|average|avg|mittelwert|moyenne|promedio|平均)$/i;
const STATISTICS: readonly [RegExp, readonly Statistic[]][] = [
  [TOTAL, [sum, mean, count]],
  [MEAN, [mean]],
  [/^median$/i, [median]],
  [/^min(imum)?$/i, [(values) => values.reduce((a, b) => Math.min(a, b))]],
  [/^max(imum)?$/i, [(values) => values.reduce((a, b) => Math.max(a, b))]],
  [/^(sd|std|st(d|andard)?[. ]?dev(iation)?)$/i, deviations],
  [/^(count|n)$/i, [count]],
];
/** A row of sums under another title, or none, is known by its numbers if so many rows and columns agree. */
const FEWEST = { rows: 4, columns: 2 };

const wordsIn = ({ cells }: CsvRow): string[] => cells.filter((cell) => !isNumber(cell) && !isMissing(cell));
const titleOf = (row: CsvRow): string =>
  wordsIn(row)
    .join(' ')
    .replace(/\s*[:.]$/, '');
const statisticsOf = (title: string): readonly Statistic[] | undefined =>
  STATISTICS.find(([pattern]) => pattern.test(title))?.[1];

/** A labels file's last row may count the labels. */
export const isSummaryTitle = (cell: string): boolean =>
  !/^[-\d.,]*$/.test(cell) && !!statisticsOf(cell.replace(/\s*[:.]$/, ''));

/** How many of a row's numbers there are, if each is one of these statistics of its column, as rounded; else 0. */
function agreeing(
  { decimalComma }: Table,
  row: CsvRow,
  data: readonly CsvRow[],
  statistics: readonly Statistic[],
): number {
  const columns = [...row.cells.keys()].filter((column) => isNumber(row.cells[column]));
  const agrees = (column: number): boolean => {
    const stated = numberIn(row.cells[column], decimalComma);
    const values = data
      .map(({ cells }) => numberIn(cells[column] ?? '', decimalComma))
      .filter(Number.isFinite);
    const decimals = /[.,](\d+)$/.exec(row.cells[column])?.[1].length ?? 0;
    // A sum of rounded cells is off by more than its own rounding.
    const slack = 0.5 * 10 ** -decimals * (decimals ? Math.sqrt(values.length) : 1) + 1e-9 * Math.abs(stated);
    return values.length > 1 && statistics.some((statistic) => Math.abs(statistic(values) - stated) <= slack);
  };
  return columns.every(agrees) ? columns.length : 0;
}

/** A row is a summary by its title and its numbers. Where only the title says so, it is kept, with a warning. */
export function withoutSummaries(
  table: Table,
  rows: readonly CsvRow[],
  warn: (text: string) => void,
): CsvRow[] {
  const titled = new Set(rows.filter((row) => row.cells.some(isSummaryTitle) && wordsIn(row).length === 1));
  const data = rows.filter((row) => !titled.has(row));
  const say = (row: CsvRow, text: string): void => warn(`${table.path}, line ${row.line}: ${text}.`);
  const dropped = new Set<CsvRow>();
  const drop = (row: CsvRow): void => {
    dropped.add(row);
    say(row, `the row${titleOf(row) && ` ${quoted(titleOf(row))}`} sums up the others, and is left out`);
  };
  const mentioned = new Set(titled.size > 0 ? data.flatMap(wordsIn).map(keyOf) : []);
  let since = 0;
  for (const [at, row] of rows.entries()) {
    if (!titled.has(row) || mentioned.has(keyOf(titleOf(row)))) continue;
    const title = titleOf(row);
    const group = rows.slice(since, at);
    since = at + 1;
    if ([data, group].some((own) => agreeing(table, row, own, statisticsOf(title)!) > 0)) drop(row);
    else if (TOTAL.test(title) || MEAN.test(title))
      say(
        row,
        `${quoted(title)} is read as a vertex, since its numbers do not sum up the others. If it is none, remove the row`,
      );
  }
  const [last, above] = [data.at(-1), data.slice(0, -1)];
  if (
    last &&
    above.length >= FEWEST.rows &&
    last.cells.some((cell) => !isNumber(cell)) &&
    agreeing(table, last, above, [sum]) >= FEWEST.columns
  )
    drop(last);
  return rows.filter((row) => !dropped.has(row));
}
