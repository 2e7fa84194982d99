import { stringify } from 'csv-stringify/sync';
import type { Prediction } from '../predict-labels';
import { isNumber } from './cells';

const DECIMALS = 6;

/** A spreadsheet would run a cell that starts like a formula. A number such as -1 is safe, and stays as it is. */
const asText = (cell: string): string => (/^[=+\-@\t\r]./s.test(cell) && !isNumber(cell) ? `'${cell}` : cell);

/** A row for each vertex. Its label is empty where the probability is exactly one half. */
export function formatPredictions(
  { probability, lower, upper }: Prediction,
  names: readonly string[],
  classes: readonly [string, string],
): string {
  const rows = names.map((name, i) => [
    asText(name),
    ...[probability[i], lower[i], upper[i]].map((value) => value.toFixed(DECIMALS)),
    probability[i] === 0.5 ? '' : asText(classes[probability[i] > 0.5 ? 1 : 0]),
  ]);
  return stringify([['vertex', 'probability', 'lower', 'upper', 'label'], ...rows]);
}
