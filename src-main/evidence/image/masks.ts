import type { Size } from './region';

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

/** Numbers the 8-connected pieces of a mask from 1, and gives each number's size in cells. */
export function piecesOf(mask: Uint8Array, { width, height }: Size): { labels: Int32Array; sizes: number[] } {
  const labels = new Int32Array(mask.length);
  const stack = new Int32Array(mask.length);
  const sizes = [0];
  for (let seed = 0; seed < mask.length; seed++) {
    if (!mask[seed] || labels[seed]) continue;
    const label = sizes.length;
    let size = 0;
    let top = 0;
    labels[(stack[top++] = seed)] = label;
    while (top > 0) {
      const cell = stack[--top];
      const row = (cell / width) | 0;
      const column = cell - row * width;
      size++;
      for (let y = Math.max(0, row - 1); y <= Math.min(height - 1, row + 1); y++) {
        const end = y * width + Math.min(width - 1, column + 1);
        for (let next = y * width + Math.max(0, column - 1); next <= end; next++) {
          if (mask[next] && !labels[next]) labels[(stack[top++] = next)] = label;
        }
      }
    }
    sizes.push(size);
  }
  return { labels, sizes };
}
