// What the user may choose where a source can be read in several ways.
import { InputError } from '../input-error';
import type { PlaneChoice } from './clip';

const MOST_LISTED = 8;

/** What a reader has to say of how it read. Warnings are clauses, to follow the source's name. */
export interface Remarks {
  readonly warnings?: readonly string[];
  readonly choices?: readonly PlaneChoice[];
}

export const allRemarks = (...parts: readonly Remarks[]): Required<Remarks> => ({
  warnings: [...new Set(parts.flatMap(({ warnings }) => warnings ?? []))],
  // Where a folder and its files offer the same choice, the folder's holds.
  choices: parts
    .flatMap(({ choices }) => choices ?? [])
    .filter(({ name }, i, all) => all.findIndex((other) => other.name === name) === i),
});

/** A warning without its advice on flags, which ends it or stands in brackets, for where there are none. */
export const withoutFlags = (warning: string): string =>
  warning.replace(/(?<=\.) --[a-z]+ .*| \(--.*?\)/g, '');

/** The item that is wanted by its number from 0 or by its name, else the first; and all of them in words. */
export function choose(
  path: string,
  what: 'channel' | 'position',
  names: readonly string[],
  wanted = '0',
): { index: number; list: string } {
  const items = names.map((name, i) => (name === `${what} ${i}` ? String(i) : `${i} (${name})`));
  if (items.length > MOST_LISTED) items.splice(MOST_LISTED - 1, items.length - MOST_LISTED, '...');
  const list = items.join(', ');
  const index =
    /^\d+$/.test(wanted) && Number(wanted) < names.length
      ? Number(wanted)
      : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
  if (index < 0) throw new InputError(`${path}: it has no ${what} ${wanted}. --${what} takes ${list}.`);
  return { index, list };
}

/** A clip is one position. */
export function choosePosition(
  path: string,
  names: readonly string[],
  wanted: string | undefined,
): Remarks & { index: number } {
  const { index, list } = choose(path, 'position', names, wanted);
  if (names.length === 1) return { index };
  const options = names.map((label, i) => ({ value: String(i), label }));
  const warning = `it holds ${names.length} positions, of which the first is read. --position picks another: ${list}`;
  return {
    index,
    choices: [{ name: 'position', options, chosen: index }],
    warnings: wanted === undefined ? [warning] : [],
  };
}

/** Offers `others`, by their letters, beside the axes that were found. */
export function axesChoice(
  others: Readonly<Record<string, string>>,
  wanted: string | undefined,
): PlaneChoice {
  const labels = wanted === undefined || wanted in others ? others : { [wanted]: wanted, ...others };
  const options = [
    { value: undefined, label: 'As found' },
    ...Object.entries(labels).map(([value, label]) => ({ value, label })),
  ];
  return { name: 'axes', options, chosen: options.findIndex(({ value }) => value === wanted) };
}
