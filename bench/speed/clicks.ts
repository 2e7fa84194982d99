// From a click in the Electron window to what it draws.
import { setTimeout } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { Random } from '../../src-main/sampler/random';
import { chooseMenu } from '../../test/e2e/support/native';
import { errorsOf } from '../../training/gestures';
import { truthOf } from '../../training/truth';
import { openLabelled, type ClipPaths } from '../davis';
import { finished, inWindow, PAUSE, trackFromMask } from './app';
import { atBothSizes } from './clips';

/** In shares of the frame's sides. */
type Place = readonly [number, number];

/** In milliseconds: how long a person holds the button down. */
const PRESS = 80;
const CLICKS = 5;

/** Places on the object in a frame, between these shares of its greatest depth. */
export async function placesOn(
  paths: ClipPaths,
  count: number,
  frame = 0,
  [least, most] = [1 / 3, 1],
): Promise<Place[]> {
  const { clip, truth } = await openLabelled(paths);
  const [{ region, depth, deepest }] = errorsOf(truthOf(truth[frame], 1, clip), null);
  const [deep, random] = [
    [...depth.keys()].filter((i) => depth[i] > least * depth[deepest] && depth[i] <= most * depth[deepest]),
    new Random(1, frame),
  ];
  const cells = Array.from({ length: count }, () => deep[Math.floor(random.uniform() * deep.length)]);
  return cells.map((cell) => [
    (region.x + (cell % region.width) * region.stepX) / clip.width,
    (region.y + Math.floor(cell / region.width) * region.stepY) / clip.height,
  ]);
}

export async function moveTo(page: Page, [x, y]: Place): Promise<void> {
  const box = (await page.getByTestId('picture').boundingBox())!;
  await page.mouse.move(box.x + x * box.width, box.y + y * box.height);
}

/** Milliseconds from the release of the mouse until a new mask has been drawn, and until its maps have. */
type Waits = readonly [number, number];

/** Runs in the page. */
function nextResult(picture: { dataset: Record<string, string>; waited: Promise<Waits> }): void {
  const { MutationObserver } = globalThis as never as {
    MutationObserver: new (react: () => void) => { observe(...what: unknown[]): void };
  };
  let released = NaN;
  addEventListener('pointerup', ({ timeStamp }) => (released = timeStamp), { once: true, capture: true });
  const drawn = (holds: () => boolean): Promise<number> =>
    new Promise((resolve) =>
      new MutationObserver(() => {
        if (released && holds())
          requestAnimationFrame(() => resolve(Math.round(performance.now() - released)));
      }).observe(picture, { attributeFilter: ['data-result', 'data-sketched'] }),
    );
  const isFresh = (): boolean => picture.dataset.result === 'fresh';
  picture.waited = Promise.all([drawn(() => isFresh() || 'sketched' in picture.dataset), drawn(isFresh)]);
}

export async function timeClick(page: Page, place: Place, button: 'left' | 'right' = 'left'): Promise<Waits> {
  const picture = page.getByTestId('picture');
  await moveTo(page, place);
  await picture.evaluate(nextResult as (element: unknown) => void);
  await page.mouse.down({ button });
  await setTimeout(PRESS);
  await page.mouse.up({ button });
  return picture.evaluate((own) => Reflect.get(own, 'waited') as Promise<Waits>);
}

const median = (times: number[]): string =>
  `median ${times.toSorted((a, b) => a - b)[times.length >> 1]} ms (${times.join(', ')})`;

const summary = (waits: Waits[]): string =>
  `mask ${median(waits.map(([mask]) => mask))}, maps ${median(waits.map(([, maps]) => maps))}`;

/** Runs in the page: milliseconds from the release of the mouse until the run that it starts has ended. */
const NEXT_END = `void (window.ended = new Promise((resolve) => addEventListener('pointerup', ({ timeStamp }) => {
  let hasBegun = false;
  new MutationObserver(() => {
    const isDone = document.querySelector('header').textContent.includes('Up to date');
    if (hasBegun && isDone) resolve(Math.round(performance.now() - timeStamp));
    hasBegun ||= !isDone;
  }).observe(document.querySelector('header'), { subtree: true, childList: true, characterData: true });
}, { once: true, capture: true })))`;

/** First clicks, each at a new place. Then, once the clip is tracked, clicks that take a piece off other frames. */
export const clicks = (paths: ClipPaths): Promise<void> =>
  atBothSizes(paths, (job) =>
    inWindow([job.frames], async (app) => {
      const [first, correcting, ends]: [Waits[], Waits[], number[]] = [[], [], []];
      const { page } = app;
      await page.getByTestId('picture').waitFor();
      for (const place of await placesOn(paths, CLICKS)) {
        await setTimeout(2 * PAUSE);
        first.push(await timeClick(page, place));
        await chooseMenu(app, 'clear-frame');
      }
      await trackFromMask(app, job);
      const count = Number(
        await page.getByRole('slider', { name: 'Timeline' }).getAttribute('aria-valuemax'),
      );
      for (let turn = 1, frame = 0; turn <= CLICKS; turn++) {
        for (; frame < (turn * count) / (CLICKS + 1); frame++) await page.keyboard.press('ArrowRight');
        const [place] = await placesOn(paths, 1, frame, [0.05, 0.1]);
        await moveTo(page, place);
        await setTimeout(PAUSE);
        await page.evaluate(NEXT_END);
        correcting.push(await timeClick(page, place, 'right'));
        ends.push(await page.evaluate<number>('window.ended'));
        await finished(page);
      }
      console.log(
        `a first click: ${summary(first)}\na correction: ${summary(correcting)}, every frame ${median(ends)}`,
      );
    }),
  );
