import { expect, test } from 'vitest';
import { clicksIn } from '../../../src-renderer/picture/clicks';

test('a dot is a click; a stroke, and a hole in one, are not', () => {
  const rows = ['22000000', '22011111', '00011011', '00011111'];
  const plane = Uint8Array.from(rows.join(''), Number);
  expect(clicksIn(plane, { x: 0, y: 0, width: 8, height: 4 }, 1)).toEqual([{ x: 1, y: 1, value: 2 }]);
});
