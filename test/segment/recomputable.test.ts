import { expect, it } from 'vitest';
import { Store } from '../../src-main/segment/store';
import { Recomputables } from '../../src-main/segment/tracked/recomputable';

it('a state that was dropped is made again from the last checkpoint', async () => {
  const states = new Recomputables(new Store(2 ** 20), 3000);
  const [chain, made] = [[], []];
  for (let step = 0; step < 12; step++) {
    const make = async () => {
      const before = step ? (await chain[step - 1].get()).data[0] : 0;
      made.push(step);
      return { data: new Uint8Array(1000).fill(before + 2) };
    };
    chain.push(states.of(make, step % 4 === 0));
    await chain[step].get();
    chain[step - 1]?.supersede();
  }
  made.length = 0;
  const again = await Promise.all([chain[6].get(), chain[6].get()]);
  expect(again.map(({ data }) => data[0])).toEqual([14, 14]);
  expect(made).toEqual([5, 6]);
});

it('the latest states of many tracks are never made twice, however little memory there is', async () => {
  const states = new Recomputables(new Store(2 ** 20), 3000);
  let made = 0;
  const heads = Array.from({ length: 9 }, () =>
    states.of(async () => ({ data: new Uint8Array(1000).fill(++made) }), false),
  );
  for (const head of [...heads, ...heads]) await head.get();
  expect(made).toBe(9);
});
