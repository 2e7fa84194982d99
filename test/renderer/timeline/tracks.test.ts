import { expect, test } from 'vitest';
import { doubtLines, spacedOut, statusRuns, visibleSpans } from '../../../src-renderer/timeline/tracks';

test('neighbouring frames of one status make one run', () => {
  expect(statusRuns(['fresh', 'fresh', 'stale', 'fresh'])).toEqual([
    { status: 'fresh', first: 0, count: 2 },
    { status: 'stale', first: 2, count: 1 },
    { status: 'fresh', first: 3, count: 1 },
  ]);
});

test('the doubt curve breaks where there is no result, and a lone frame still shows', () => {
  expect(doubtLines([0.5, 0.75, null, 0.25], 100, 1).map((line) => line.join(' '))).toEqual([
    '0,0.5 0.5,0.5 1.5,0.75 2,0.75',
    '3,0.25 3.5,0.25 4,0.25',
  ]);
});

test('one doubtful frame in a very long clip keeps its peak', () => {
  const doubt = new Array(200_000).fill(0);
  doubt[123_456] = 0.7;
  const [line] = doubtLines(doubt, 1000, 0.7);
  expect(line).toHaveLength(1002);
  expect(line.filter(([, height]) => height > 0)).toEqual([[123_500, 1]]);
});

test('markers are thinned only where they would crowd', () => {
  const marked = [0, 1, 2, 500, 999].map((frame) => ({ frame }));
  expect(spacedOut(marked, 1000, 500).map(({ frame }) => frame)).toEqual([0, 500, 999]);
  expect(spacedOut(marked, 1000, 5000)).toEqual(marked);
});

test('spans are joined only where less than a pixel parts them', () => {
  const spans = [0, 2, 50].map((frame) => ({ first: frame, last: frame }));
  expect(visibleSpans(spans, 1000, 100)).toEqual([{ first: 0, last: 2 }, spans[2]]);
  expect(visibleSpans(spans, 100, 100)).toEqual(spans);
});
