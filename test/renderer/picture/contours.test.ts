import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contoursOf } from '../../../src-main/marks/contours';
import { cornersCut } from '../../../src-renderer/picture/contours';

/** How often the loops wind around a point, by the vertical edges to its left. */
function winding(loops, x, y) {
  let turns = 0;
  for (const loop of loops) {
    for (let i = 0; i < loop.length; i += 2) {
      const [from, to] = [loop[i + 1], loop[(i + 3) % loop.length]];
      if (loop[i] < x && from < y !== to < y) turns += Math.sign(from - to);
    }
  }
  return turns;
}

test('a rectangle has four corners, in the coordinates of the frame', () => {
  const box = { x: 10, y: 20, width: 3, height: 2 };
  expect(contoursOf(Uint8Array.of(0, 7, 7, 1, 7, 7), box).get(7)).toEqual([[13, 20, 13, 22, 11, 22, 11, 20]]);
});

test('cutting the corners of one coarse cell leaves the diamond within it', () => {
  const [loop] = contoursOf(Uint8Array.of(1), { x: 1, y: 0, width: 1, height: 1 }).get(1);
  expect(cornersCut(loop, 4)).toEqual([6, 0, 8, 2, 8, 2, 6, 4, 6, 4, 4, 2, 4, 2, 6, 0]);
});

test('the loops enclose each pixel of the object once, and no other', () => {
  const masks = fc
    .integer({ min: 1, max: 7 })
    .chain((width) =>
      fc.array(fc.array(fc.nat(2), { minLength: width, maxLength: width }), { minLength: 1, maxLength: 7 }),
    );
  fc.assert(
    fc.property(masks, (rows) => {
      const loops =
        contoursOf(Uint8Array.from(rows.flat()), {
          x: 0,
          y: 0,
          width: rows[0].length,
          height: rows.length,
        }).get(1) ?? [];
      const enclosed = rows.map((row, y) => row.map((_, x) => winding(loops, x + 0.5, y + 0.5)));
      expect(enclosed).toEqual(rows.map((row) => row.map((id) => Number(id === 1))));
    }),
    { seed: 1, numRuns: 300 },
  );
});
