/** 1 where the score is above `level`, else 0. */
export function above(score: Float32Array, level = 0): Uint8Array {
  const mask = new Uint8Array(score.length);
  for (let i = 0; i < score.length; i++) mask[i] = score[i] > level ? 1 : 0;
  return mask;
}

export function inverted(mask: Uint8Array): Uint8Array {
  const result = new Uint8Array(mask.length);
  for (let i = 0; i < mask.length; i++) result[i] = mask[i] ^ 1;
  return result;
}

/** The indices from 0 to `count` that pass the test. */
export function cellsWhere(count: number, test: (cell: number) => boolean): Int32Array {
  const cells = new Int32Array(count);
  let found = 0;
  for (let i = 0; i < count; i++) if (test(i)) cells[found++] = i;
  return cells.subarray(0, found);
}
