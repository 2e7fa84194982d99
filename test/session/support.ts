import { createBirpc } from 'birpc';
import { join } from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { deserialize, serialize } from '../../src-main/hosts/browser/codec';
import { servePage } from '../../src-main/session/endpoint';
import { Session } from '../../src-main/session/session';
import { temporaryFolder, writeClip } from '../e2e/support';

export const KEEP = { discard: false };
export const line = (x0, y0, x1, y1) => ({
  kind: 'stroke',
  points: [
    { x: x0, y: y0, radius: 4 },
    { x: x1, y: y1, radius: 4 },
  ],
});
export const ON_SQUARE = line(32, 40, 44, 56);
export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

/** A session as a page meets it: through validation and the browser's codec, knowing only what it is told. */
export async function connect(folder = temporaryFolder()) {
  const session = await Session.start({ folder: join(folder, 'data'), threads: 2 });
  onTestFinished(() => session.end({ discard: true }));
  const ends = {};
  const channel = (own, other) => ({
    post: (bytes) => ends[other](bytes),
    on: (receive) => (ends[own] = receive),
    serialize,
    deserialize,
  });
  const page = { folder, session, states: [], problems: [], state: undefined };
  const events = {
    changed: (change) => page.states.push((page.state = { ...page.state, ...change })),
    problem: (message) => page.problems.push(message),
  };
  servePage(session, { pickPaths: async () => [] }, channel('session', 'page'));
  page.call = createBirpc(events, { ...channel('page', 'session'), timeout: -1 });
  page.state = await page.call.state();
  return page;
}

export async function withClip({ live = true } = {}) {
  const page = await connect();
  page.frames = await writeClip(join(page.folder, 'square/frames'));
  await page.call.setLive(live);
  expect(await page.call.open({ paths: [page.frames] }, KEEP)).toEqual({ status: 'opened' });
  return page;
}
