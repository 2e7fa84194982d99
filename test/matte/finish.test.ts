import fc from 'fast-check';
import { expect, test } from 'vitest';
import { featherAlpha, growAlpha } from '../../src-main/matte/finish-alpha';
import { finishMasks } from '../../src-main/matte/finish-masks';
import { over } from './scene';

function finished(rows, ...finishes) {
  const [width, height] = [rows[0].length, rows.length];
  const ids = Uint8Array.from(rows.join(''), (mark) => (mark === '.' ? 0 : Number(mark)));
  const result = finishMasks(
    { width, height, ids },
    finishes.map((finish, i) => ({ id: i + 1, finish })),
  );
  return result.ids
    .join('')
    .replaceAll('0', '.')
    .match(new RegExp(`.{${width}}`, 'g'));
}

test('holes are filled up to their area, but not a bay, nor another object', () => {
  const rows = ['111111111', '1.1.2.1..', '111111111'];
  expect(finished(rows, { fillHoles: 2 })[1]).toBe('111.2.1..');
  expect(finished(rows, { fillHoles: 99 })[1]).toBe('1111211..');
});

test('islands are dropped up to their area, but never the largest piece, and corners join', () => {
  const rows = ['11..1..11', '..1......', '.....2...'];
  expect(finished(rows, { dropIslands: 1 })[0]).toBe('11.....11');
  expect(finished(rows, { dropIslands: 99 }, { dropIslands: 99 })).toEqual(['11.......', ...rows.slice(1)]);
});

test("growing objects meet half-way and take nothing from each other, and none shrinks from the frame's border", () => {
  expect(finished(['1....2.3.'], { grow: 3 }, { grow: 3 })).toEqual(['111222232']);
  expect(finished(['1111..222'], { grow: -1 }, { grow: -9 })).toEqual(['111......']);
});

test('masks and mattes grow and shrink by the same disc as a search of all pixels', () => {
  const size = { width: 11, height: 8 };
  const blocks = fc.array(fc.tuple(fc.nat(10), fc.nat(7), fc.nat(5)), { maxLength: 5 });
  const property = fc.property(blocks, fc.constantFrom(-3, -2, -1, 1, 2, 5, 12), (squares, grow) => {
    const mask = over(
      (x, y) => +squares.some(([a, b, half]) => Math.max(Math.abs(x - a), Math.abs(y - b)) <= half),
      size,
    );
    const near = (x, y) =>
      mask.filter((_, i) => ((i % 11) - x) ** 2 + (Math.floor(i / 11) - y) ** 2 <= grow ** 2);
    const wanted = over((x, y) => (grow > 0 ? Math.max : Math.min)(...near(x, y)), size);
    expect([
      ...finishMasks({ ...size, ids: Uint8Array.from(mask) }, [{ id: 1, finish: { grow } }]).ids,
    ]).toEqual(wanted);
    expect([...growAlpha({ box: size, data: Float32Array.from(mask) }, grow).data]).toEqual(wanted);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

test.each([0.5, 3, 10])('a feather of %s keeps the sum, and has half that standard deviation', (feather) => {
  const box = { width: 61, height: 61 };
  const { data } = featherAlpha(
    { box, data: Float32Array.from(over((x, y) => +(x === 30 && y === 30), box)) },
    feather,
  );
  expect(data.reduce((a, b) => a + b)).toBeCloseTo(1, 4);
  expect(Math.sqrt(data.reduce((sum, share, i) => sum + share * ((i % 61) - 30) ** 2, 0))).toBeCloseTo(
    feather / 2,
    3,
  );
});
