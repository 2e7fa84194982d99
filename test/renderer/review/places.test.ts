import { expect, test } from 'vitest';
import { doubtInWords, gradeOf, mostDoubtfulFrame } from '../../../src-renderer/review/doubt';
import { placesToCheck } from '../../../src-renderer/review/places';
import { checksFor, stopsAmong, withoutPassedDoubt } from '../../../src-renderer/review/stops';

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

test.each([
  ['xxxxxxxxxx', []],
  ['xxx....xxx', []],
  ['...xxxx...', ['contact 6']],
  ['xx........', ['contact 1']],
])('two objects that touch on %s are listed only if they do not belong together', (signs, expected) => {
  const contacts = [...signs].map((sign) => (sign === 'x' ? [[1, 2]] : []));
  const results = [1, 2].map((id) => result(id, Array(10).fill(0)));
  expect(brief(placesToCheck([lane(1), lane(2)], results, Array(10).fill('fresh'), contacts))).toEqual(
    expected,
  );
});

function stopsOf(doubts, checks = []) {
  const [lanes, results] = [
    doubts.map((_, i) => lane(i + 1)),
    doubts.map((doubt, i) => result(i + 1, doubt)),
  ];
  const status = doubts[0].map(() => 'fresh');
  return stopsAmong(placesToCheck(lanes, withoutPassedDoubt(results, checks), status, []), checks, lanes);
}
const named = (stops) => stops.map(({ frame, places }) => `${frame}: ${places.map(({ kind }) => kind)}`);

test('a frame is one stop however much is wrong on it, and the worst comes first', () => {
  const stops = stopsOf([
    [0.3, 0, 0.6, 0, 0.4],
    [0, 0, 0.3, 0, null],
  ]);
  expect(named(stops)).toEqual(['4: lost,doubt', '2: doubt,doubt', '0: doubt']);
});

test('"looks right" passes the whole stretch, until its doubt rises or the checked mask changes', () => {
  const doubt = [0, 0.3, 0.5, 0.4, 0, 0.3];
  const [request] = checksFor(2, [], stopsOf([doubt])[0], [result(1, doubt)]);
  const check = { ...request, frame: 2, doubt: 0.5, present: true, change: 0 };
  expect(named(stopsOf([doubt], [check]))).toEqual(['5: doubt']);
  expect(named(stopsOf([doubt.with(3, 0.55)], [check]))).toEqual(['5: doubt']);
  expect(named(stopsOf([doubt.with(3, 0.9)], [check]))).toEqual(['3: doubt', '5: doubt']);
  expect(named(stopsOf([doubt], [{ ...check, change: 0.3 }]))).toEqual(['2: changed,doubt', '5: doubt']);
});

test('that an object was rightly lost says nothing of its return', () => {
  const check = { id: 1, frame: 1, frames: { first: 1, last: 1 }, doubt: 0, present: false, change: 0 };
  expect(named(stopsOf([[0, null, 0]], [check]))).toEqual(['2: found']);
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
