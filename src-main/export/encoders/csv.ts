import { stringify } from 'csv-stringify/sync';

/** Excel needs a byte-order mark to read UTF-8. Some other readers trip on it, so plain ASCII goes without. */
export const needsBom = (cells: readonly unknown[]): boolean =>
  cells.some((cell) => /\P{ASCII}/u.test(String(cell)));

/** A spreadsheet may split at semicolons or tabs, and runs a cell that starts like a formula. */
export const csvOf = (rows: unknown[][], bom = false): string =>
  stringify(rows, { bom, escape_formulas: true, quoted_match: /[;\t\r]/ });
