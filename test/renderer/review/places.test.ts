import { expect, test } from 'vitest';
import { doubtInWords, gradeOf, mostDoubtfulFrame } from '../../../src-renderer/review/doubt';
import { neighbourOf, placesToCheck } from '../../../src-renderer/review/places';

const lane = (id, said = {}) => ({ id, keys: [], absent: [], locks: [], span: null, ...said });
const result = (id, doubt) => ({
  id,
  doubt: Uint8Array.from(doubt, (value) => (value === null ? 0 : 1 + 254 * value)),
});
const brief = (places) => places.map(({ kind, frame }) => `${kind} ${frame}`);
const placesOf = (doubt, said?, status = doubt.map(() => 'fresh')) =>
  brief(placesToCheck([lane(1, said)], [result(1, doubt)], status, []));

test('a doubtful stretch is one place, at its worst frame, however it wavers', () => {
  expect(placesOf([0, 0.3, 0.22, 0.6, 0.3, 0.1, 0.22, 0, 0.4])).toEqual(['doubt 3', 'doubt 8']);
});

test('an object that goes or comes back is listed, unless the user said so or no run got there', () => {
  const doubt = [null, 0, 0, null, null, 0, 0];
  expect(placesOf(doubt)).toEqual(['lost 3', 'found 5']);
  expect(placesOf(doubt, { absent: [{ first: 3, last: 4 }], keys: [{ frame: 5 }] })).toEqual([]);
  expect(placesOf([0, 0, null], { span: { first: 0, last: 1 } })).toEqual([]);
  expect(placesOf([0, null, 0], {}, ['fresh', 'none', 'fresh'])).toEqual([]);
});

test('a contact is listed once, at its end, until both objects are locked there', () => {
  const contacts = [...'.xx.x....x.'].map((sign) => (sign === 'x' ? [[1, 2]] : []));
  const locks = [{ first: 0, last: 5 }];
  const listed = (...lanes) => brief(placesToCheck(lanes, [], [], contacts));
  expect(listed(lane(1, { locks }), lane(2))).toEqual(['contact 4', 'contact 9']);
  expect(listed(lane(1, { locks }), lane(2, { locks }))).toEqual(['contact 9']);
  expect(listed(lane(1))).toEqual([]);
});

test('stepping starts from the playhead, visits each place of a frame, and wraps round', () => {
  const places = [2, 5, 5, 9].map((frame) => ({ frame }));
  const next = (...rest) => places.indexOf(neighbourOf(places, ...rest));
  expect([next(-1, 3, 1), next(1, 5, 1), next(3, 9, 1), next(-1, 10, 1)]).toEqual([1, 2, 0, 0]);
  expect([next(-1, 7, -1), next(0, 2, -1), next(-1, 0, -1)]).toEqual([2, 3, 3]);
});

test('doubt is graded and worded, and its peak is found', () => {
  expect([0.02, 0.3, 0.8].map((doubt) => gradeOf(doubt).verdict)).toEqual([
    'Likely right',
    'Needs a look',
    'Probably wrong',
  ]);
  expect([0.001, 0.124].map(doubtInWords)).toEqual(['Under 1% may be wrong', 'About 12% may be wrong']);
  expect(
    [
      [0.1, null, 0.4, 0.3],
      [null, 0],
    ].map(mostDoubtfulFrame),
  ).toEqual([2, null]);
});
