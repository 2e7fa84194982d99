// What a single cell means.

const MISSING = /^(|\?|-|na|n\/a|nan|null|[-+]?inf(inity)?|#[a-z/0]+[!?]|#n\/a)$/i;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Whether the cell is empty, or what R, pandas or a spreadsheet writes for a value that it lacks. */
export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** The cell's number, or NaN. Thousands separators are not read, since 1,234 and 1.234 could be either. */
export function numberIn(cell: string, decimalComma: boolean): number {
  // Whole numbers are most of a large table.
  let value = 0;
  let digits = 0;
  for (; digits < cell.length; digits++) {
    const digit = cell.charCodeAt(digits) - 48;
    if (digit < 0 || digit > 9) break;
    value = 10 * value + digit;
  }
  if (digits === cell.length && digits > 0 && digits < 16) return value;

  if (decimalComma && cell.includes('.')) return NaN;
  let text = decimalComma ? cell.replace(',', '.') : cell;
  if (!NUMBER.test(text)) text = text.normalize('NFKC').replace('\u2212', '-');
  return NUMBER.test(text) && Number.isFinite(+text) ? +text : NaN;
}

export const isNumber = (cell: string): boolean => !Number.isNaN(numberIn(cell.replace(',', '.'), false));

/** The same text for all spellings of one name: 7, 07, 7.0 and 7e0 are one, as are both forms of an accent. */
export function keyOf(cell: string): string {
  // Digits stay text, since ids may be longer than a number can hold.
  const whole = /^0*(\d+?)([.,]0{1,2})?$/.exec(cell);
  if (whole) return whole[1];
  const value = numberIn(cell, false);
  // A hexadecimal id such as 12e3 is not a number, so an exponent needs its point or its sign.
  return Number.isSafeInteger(value) && !/^\d+e\d+$/i.test(cell)
    ? String(value)
    : cell.normalize().replace(/[\u00a0\u202f]/g, ' ');
}
