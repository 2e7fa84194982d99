import { parse } from 'node:path';

const collator = new Intl.Collator('en', { numeric: true, sensitivity: 'accent' });

/** As people count: 2 before 10, whatever the case of the letters or the locale of the machine. */
export function compareNaturally(a: string, b: string): number {
  return collator.compare(a, b) || (a < b ? -1 : Number(a > b));
}

export const stemOf = (path: string): string => parse(path).name;

/**
 * The times in names such as t0.5, t0.25, t1.0; null for other names. A counter after a dot (take1.9,
 * take1.10) gives itself away by a trailing zero, which a printed number of free length never has.
 */
function decimalsIn(stems: readonly string[]): number[] | null {
  const parts = stems.map((stem) => /^(\D*)(\d+(?:\.(?:0|\d*[1-9]))?)(\D*)$/.exec(stem));
  const alike = parts.every((part) => part && part[1] === parts[0]![1] && part[3] === parts[0]![3]);
  return alike ? parts.map((part) => Number(part![2])) : null;
}

export function inFrameOrder(paths: readonly string[]): string[] {
  const stems = paths.map(stemOf);
  const times = decimalsIn(stems);
  return [...paths.keys()]
    .sort((a, b) => (times && times[a] - times[b]) || compareNaturally(stems[a], stems[b]))
    .map((index) => paths[index]);
}
