import { expect, test } from 'vitest';
import { reachesIn, sourceInWords, withEnd } from '../../../src-renderer/state/lanes';

test('an end of a span moves, is set free on its own frame, and frees the other end if it passes it', () => {
  const span = { first: 2, last: 6 };
  expect(withEnd(null, 'last', 6, 10)).toEqual({ first: 0, last: 6 });
  expect(withEnd(span, 'first', 2, 10)).toEqual({ first: 0, last: 6 });
  expect(withEnd(span, 'first', 8, 10)).toEqual({ first: 8, last: 9 });
  expect(withEnd({ first: 0, last: 6 }, 'last', 6, 10)).toBeNull();
});

test("a correction's reach goes on past a few frames that it left alone, but not past a key or a long gap", () => {
  const SOURCES = { K: 'key', L: 'label', c: 'carried' };
  const lane = 'cKc.cLc..c.....c';
  const sources = Object.fromEntries(
    [...lane].flatMap((sign, at) => (sign === '.' ? [] : [[at, SOURCES[sign]]])),
  );
  const result = { id: 1, doubt: new Uint8Array(lane.length), sources };
  expect(reachesIn(result)).toEqual([
    { first: 0, last: 0 },
    { first: 2, last: 9 },
    { first: 15, last: 15 },
  ]);
  expect(sourceInWords(result, 5)).toBe('Correction: reaches frames 2 to 9.');
});
