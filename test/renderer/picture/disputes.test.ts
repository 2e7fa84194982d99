import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withThinBandsDimmed } from '../../../src-renderer/picture/disputes';

test('a part in dispute keeps its level, and an outline is dimmed', () => {
  const size = { width: 30, height: 12 };
  const levels = Uint8ClampedArray.from({ length: 360 }, (_, i) =>
    [3, 4, 5].includes(i % 30) || i % 30 >= 20 ? 250 : 0,
  );
  const row = [...withThinBandsDimmed(levels, size, 2).subarray(150, 180)];
  expect([row[4], row[10], row[20], row[25]]).toEqual([75, 0, 250, 250]);
});

test('what stays bright is the opening by a square, at any reach', () => {
  const [width, height] = [13, 9];
  const over = (values, reach, pick) =>
    values.map((_, i) =>
      pick(
        ...values.filter(
          (_, j) =>
            Math.abs((i % width) - (j % width)) <= reach &&
            Math.abs(Math.floor(i / width) - Math.floor(j / width)) <= reach,
        ),
      ),
    );
  const planes = fc.array(fc.integer({ min: 100, max: 255 }), { minLength: 117, maxLength: 117 });
  const property = fc.property(planes, fc.integer({ min: 1, max: 6 }), (levels, reach) => {
    const dimmed = withThinBandsDimmed(Uint8ClampedArray.from(levels), { width, height }, reach);
    expect([...dimmed]).toEqual(over(over(levels, reach, Math.min), reach, Math.max));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
