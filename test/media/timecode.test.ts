import fc from 'fast-check';
import { expect, test } from 'vitest';
import { timecodeAfter, unpackTimecode } from '../../src-main/media/timecode';

test.each([
  ['10:20:30:00', 30, 25, '10:20:31:05'],
  ['00:00:59:23', 1, 23.976, '00:01:00:00'],
  ['23:59:59:24', 2, 25, '00:00:00:01'],
  ['00:00:59;29', 1, 29.97, '00:01:00;02'],
  ['00:09:59;29', 1, 29.97, '00:10:00;00'],
  ['00:00:59;59', 1, 59.94, '00:01:00;04'],
  ['00:00:00;00', 107_892, 29.97, '01:00:00;00'],
  ['00:00:00:30', 0, 25, undefined],
  ['soon', 0, 25, undefined],
])('%s and %i frames at %f a second', (start, frames, rate, wanted) => {
  expect(timecodeAfter(start, frames, rate)).toBe(wanted);
});

test('two steps lead where their sum does', () => {
  const after = (start, frames) => timecodeAfter(start, frames, 29.97);
  const property = fc.property(fc.nat(3e6), fc.nat(3e6), (a, b) => {
    expect(after(after('00:00:00;00', a), b)).toBe(after('00:00:00;00', a + b));
  });
  fc.assert(property, { seed: 1 });
});

test('packed digits', () => {
  expect([0x10203012, 0x01000042].map(unpackTimecode)).toEqual(['10:20:30:12', '01:00:00;02']);
});
