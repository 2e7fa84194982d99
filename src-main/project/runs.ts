/** A byte plane as value, length, value, length... row by row. Marks are mostly empty, so this is small. */
export type Runs = readonly number[];

export function packRuns(plane: Uint8Array): Runs {
  const runs: number[] = [];
  for (let start = 0, end = 0; start < plane.length; start = end) {
    const value = plane[start];
    while (end < plane.length && plane[end] === value) end++;
    runs.push(value, end - start);
  }
  return runs;
}

export function pixelCount(runs: Runs): number {
  let count = 0;
  for (let i = 1; i < runs.length; i += 2) count += runs[i];
  return count;
}

export function unpackRuns(runs: Runs): Uint8Array {
  const plane = new Uint8Array(pixelCount(runs));
  for (let i = 0, start = 0; i < runs.length; start += runs[i + 1], i += 2) {
    if (runs[i]) plane.fill(runs[i], start, start + runs[i + 1]);
  }
  return plane;
}

export function valuesOf(runs: Runs): Set<number> {
  const values = new Set<number>();
  for (let i = 0; i < runs.length; i += 2) values.add(runs[i]);
  return values;
}
