import { expect, test } from 'vitest';
import { withEnd } from '../../../src-renderer/state/lanes';

test('an end of a span moves, is set free on its own frame, and frees the other end if it passes it', () => {
  const span = { first: 2, last: 6 };
  expect(withEnd(null, 'last', 6, 10)).toEqual({ first: 0, last: 6 });
  expect(withEnd(span, 'first', 2, 10)).toEqual({ first: 0, last: 6 });
  expect(withEnd(span, 'first', 8, 10)).toEqual({ first: 8, last: 9 });
  expect(withEnd({ first: 0, last: 6 }, 'last', 6, 10)).toBeNull();
});
