import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Feed } from '../../../src-renderer/state/feed';

/** A feed of one lane whose requests wait until `answerAll`. */
function setUp(options = {}) {
  const asked = [];
  const open = [];
  const feed = new Feed({
    fetch: (index) =>
      new Promise((resolve, reject) => {
        asked.push(index);
        open.push(() => (index < 0 ? reject(new Error('unreadable')) : resolve(`value ${index}`)));
      }),
    bytesOf: () => 9,
    budget: 1000,
    lanes: 1,
    onArrival: () => {},
    ...options,
  });
  async function answerAll() {
    while (open.length > 0) {
      open.shift()();
      await setImmediate();
    }
  }
  return { feed, asked, answerAll };
}

test('overtaken wishes are never sent, and nothing is fetched twice', async () => {
  const { feed, asked, answerAll } = setUp();
  feed.want([0, 1, 2]);
  feed.want([5, 6]);
  feed.want([9, 0, 8]);
  await answerAll();
  feed.want([8, 9]);
  expect(asked).toEqual([0, 9, 8]);
  expect(feed.peek(9).value).toBe('value 9');
});

test('an answer that was outdated on its way serves until the new one is there', async () => {
  let version = 1;
  const seen = [];
  const { feed, answerAll } = setUp({
    versionOf: () => version,
    onArrival: () => seen.push([feed.peek(3).value, feed.isCurrent(3)]),
  });
  feed.want([3]);
  version++;
  feed.want([3]);
  await answerAll();
  expect(seen).toEqual([
    ['value 3', false],
    ['value 3', true],
  ]);
});

test('only the wishes that fit are fetched, and they push the old values out', async () => {
  const { feed, asked, answerAll } = setUp({ budget: 40 });
  const all = [0, 1, 2, 3, 4, 5, 6];
  feed.want(all);
  await answerAll();
  expect(asked).toEqual([0, 1, 2]);
  feed.want(all.toReversed());
  await answerAll();
  expect(all.filter((index) => feed.peek(index))).toEqual([2, 4, 5, 6]);
});

test('a failure is kept with its message, and tried again only once forgotten', async () => {
  const { feed, asked, answerAll } = setUp();
  feed.want([-1, 0]);
  await answerAll();
  feed.want([-1]);
  expect(feed.peek(-1).error).toBe('unreadable');
  expect(asked).toEqual([-1, 0]);
  feed.forget(-1);
  feed.want([-1]);
  expect(asked).toEqual([-1, 0, -1]);
});
