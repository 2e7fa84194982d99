import { expect, test } from 'vitest';
import { contactsIn } from '../../src-main/session/contacts';

test('masks touch across a seam of one pixel, but not across a wider gap or the end of a row', () => {
  const rows = ['2010004', '5000000', '0000003'];
  expect(contactsIn({ ids: Uint8Array.from(rows.join(''), Number), width: 7 })).toEqual([
    [1, 2],
    [2, 5],
    [3, 4],
  ]);
});
