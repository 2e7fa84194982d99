import type { FrameMaps } from '../segment/result';
import type { Contact } from './contract';

/** In pixels: masks this near count as touching, since a seam of doubt often runs between two objects. */
const REACH = 2;

/** The pairs of objects whose masks touch along a row or a column, ascending. */
export function contactsIn({ ids, width }: Pick<FrameMaps, 'ids' | 'width'>): Contact[] {
  const pairs = new Set<number>();
  const note = (a: number, b: number): void => {
    if (b && a !== b) pairs.add(2 ** 16 * Math.min(a, b) + Math.max(a, b));
  };
  for (let i = 0; i < ids.length; i++) {
    if (ids[i] === 0) continue;
    for (let step = 1; step <= REACH; step++) {
      if ((i % width) + step < width) note(ids[i], ids[i + step]);
      if (i + step * width < ids.length) note(ids[i], ids[i + step * width]);
    }
  }
  return [...pairs].sort((a, b) => a - b).map((pair) => [pair >>> 16, pair & 0xffff]);
}
