import type { Size } from './geometry';

export interface Components {
  /** For each pixel, its component counted from 1, or 0 if it has another value. */
  readonly labels: Int32Array;
  /** By component. The first entry is unused. */
  readonly areas: readonly number[];
  readonly onBorder: readonly boolean[];
}

/** The connected sets of pixels that have `value`. With `diagonal`, pixels that share only a corner are joined. */
export function componentsOf(
  data: Uint8Array,
  { width, height }: Size,
  value = 1,
  diagonal = true,
): Components {
  const labels = new Int32Array(data.length);
  const [areas, onBorder] = [[0], [false]];
  const reach = diagonal ? 1 : 0;
  for (let start = 0; start < data.length; start++) {
    if (data[start] !== value || labels[start]) continue;
    const label = areas.push(0) - 1;
    onBorder.push(false);
    const waiting = [start];
    for (let pixel = waiting.pop(); pixel !== undefined; pixel = waiting.pop()) {
      if (labels[pixel]) continue;
      const y = Math.floor(pixel / width);
      const [first, last] = [y * width, (y + 1) * width - 1];
      let [left, right] = [pixel, pixel];
      while (left > first && data[left - 1] === value) left--;
      while (right < last && data[right + 1] === value) right++;
      labels.fill(label, left, right + 1);
      areas[label] += right + 1 - left;
      onBorder[label] ||= y === 0 || y === height - 1 || left === first || right === last;
      const [from, to] = [Math.max(first, left - reach), Math.min(last, right + reach)];
      for (const step of [-width, width]) {
        if (from + step < 0 || from + step >= data.length) continue;
        for (let i = from + step; i <= to + step; i++) {
          if (data[i] === value && !labels[i] && (i === from + step || data[i - 1] !== value))
            waiting.push(i);
        }
      }
    }
  }
  return { labels, areas, onBorder };
}
