// Sums and counts over a plane.
import { at, get, get4, mulAdd, put4, total } from './lanes';
import { normalCdf } from './normal';

/** Floats are summed in runs of this many, and the runs in double precision. */
const RUN = 256;

/** The sum of a * b; with `b` 0, of a alone. */
export function sumOfProducts(a: usize, b: usize, count: i32): f64 {
  let sum: f64 = 0;
  let i = 0;
  while (i + 4 <= count) {
    let lanes = f32x4.splat(0);
    for (const end = min(i + RUN, count - 3); i < end; i += 4)
      lanes = b ? mulAdd(get4(a, i), get4(b, i), lanes) : f32x4.add(get4(a, i), lanes);
    sum += total(lanes);
  }
  for (; i < count; i++) sum += b ? get(a, i) * get(b, i) : get(a, i);
  return sum;
}

/** Counts the cells above a level in each column, then in each row. */
export function countAbove(plane: usize, width: i32, height: i32, level: f32, counts: usize): void {
  memory.fill(counts, 0, usize(width) << 2);
  for (let y = 0; y < height; y++) {
    const row = at(plane, y * width);
    let count = 0;
    let x = 0;
    for (; x + 4 <= width; x += 4) {
      const inside = f32x4.gt(get4(row, x), f32x4.splat(level));
      put4(counts, x, i32x4.sub(get4(counts, x), inside));
      count += popcnt(i32x4.bitmask(inside));
    }
    for (; x < width; x++) {
      const inside = i32(get(row, x) > level);
      store<i32>(at(counts, x), load<i32>(at(counts, x)) + inside);
      count += inside;
    }
    store<i32>(at(counts, width + y), count);
  }
}

/** Over cells with these probits: the probability on the wrong side of a half, over that of the union of mask and truth. */
export function expectedMiss(probits: usize, count: i32): f64 {
  const one = f32x4.splat(1);
  let wrong: f64 = 0;
  let union: f64 = 1e-5;
  for (let i = 0; i < count;) {
    let wrongs = f32x4.splat(0);
    let unions = wrongs;
    for (const end = min(i + RUN, count); i < end; i += 4) {
      const real = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - i));
      const probit = get4(probits, i);
      const miss = v128.and(normalCdf(f32x4.neg(f32x4.abs(probit))), real);
      wrongs = f32x4.add(wrongs, miss);
      unions = f32x4.add(unions, v128.bitselect(one, miss, v128.and(f32x4.gt(probit, f32x4.splat(0)), real)));
    }
    wrong += total(wrongs);
    union += total(unions);
  }
  return wrong / union;
}
