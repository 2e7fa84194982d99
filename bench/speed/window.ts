// What a person waits for in the Electron window.
import { execFileSync } from 'node:child_process';
import { extname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { ffmpegPath } from '../../src-main/media/ffmpeg';
import { Random } from '../../src-main/sampler/random';
import { createScratch } from '../../src-main/scratch';
import type { App } from '../../test/e2e/support/app';
import { answerDialogs, chooseMenu } from '../../test/e2e/support/native';
import { button } from '../../test/e2e/support/steps';
import { errorsOf } from '../../training/gestures';
import { truthOf } from '../../training/truth';
import { openLabelled, type ClipPaths } from '../davis';
import { finished, inWindow, trackFromMask, withPath } from './app';
import { filesIn, replayed } from './clips';

/** In shares of the frame's sides. */
type Place = readonly [number, number];

/** In milliseconds: how long a person looks before the next click, and the next stroke. */
const PAUSE = 1000;
const STROKE_PAUSE = 150;
const CLICKS = 5;
const STROKES = 500;
const VIDEO_FRAMES = 54_000;

/** Places well inside the object in the first frame, the deepest first. */
async function placesOn(paths: ClipPaths, count: number): Promise<Place[]> {
  const { clip, truth } = await openLabelled(paths);
  const [{ region, depth, deepest }] = errorsOf(truthOf(truth[0], 1, clip), null);
  const [deep, random] = [[...depth.keys()].filter((i) => depth[i] > depth[deepest] / 3), new Random(1)];
  const cells = Array.from({ length: count }, (_, i) =>
    i ? deep[Math.floor(random.uniform() * deep.length)] : deepest,
  );
  return cells.map((cell) => [
    (region.x + (cell % region.width) * region.stepX) / clip.width,
    (region.y + Math.floor(cell / region.width) * region.stepY) / clip.height,
  ]);
}

async function moveTo(page: Page, [x, y]: Place): Promise<void> {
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

async function timeClick(page: Page, place: Place, button: 'left' | 'right' = 'left'): Promise<Waits> {
  const picture = page.getByTestId('picture');
  await moveTo(page, place);
  await picture.evaluate(nextResult as (element: unknown) => void);
  await page.mouse.down({ button });
  await page.mouse.up({ button });
  return picture.evaluate((own) => Reflect.get(own, 'waited') as Promise<Waits>);
}

const median = (times: number[]): string =>
  `median ${times.toSorted((a, b) => a - b)[times.length >> 1]} ms (${times.join(', ')})`;

const summary = (waits: Waits[]): string =>
  `mask ${median(waits.map(([mask]) => mask))}, maps ${median(waits.map(([, maps]) => maps))}`;

/** A first click, and one that takes a part away while the clip is being tracked, each at new places. */
export async function clicks(paths: ClipPaths): Promise<void> {
  const places = await placesOn(paths, 2 * CLICKS);
  const large = await replayed(paths, filesIn(paths.frames).length, { width: 1920, height: 1080 });
  for (const [name, { frames }] of [
    ['its own size', paths],
    ['1080p', large],
  ] as const) {
    await inWindow([frames], async (app) => {
      const [first, second]: Waits[][] = [[], []];
      await app.page.getByTestId('picture').waitFor();
      for (let turn = 0; turn < CLICKS; turn++) {
        await setTimeout(PAUSE);
        first.push(await timeClick(app.page, places[turn]));
        await setTimeout(PAUSE);
        second.push(await timeClick(app.page, places[CLICKS + turn], 'right'));
        await chooseMenu(app, 'clear-frame');
      }
      console.log(`at ${name}, a first click: ${summary(first)}\na correcting click: ${summary(second)}`);
    });
  }
}

async function timeOpening(app: App, command: string, path: string, shown: string): Promise<string> {
  await button(app.page, 'Open a project').waitFor();
  await setTimeout(PAUSE);
  await answerDialogs(app, { paths: [path] });
  // Playwright's own waiting polls, up to half a second apart.
  const drawn = app.page.evaluate<number>(`new Promise((resolve) => {
    const isShown = () => document.querySelector('[data-testid=picture][data-result=${shown}]');
    new MutationObserver(() => isShown() && requestAnimationFrame(() => resolve(Date.now())))
      .observe(document.body, { subtree: true, childList: true, attributes: true });
  })`);
  const start = Date.now();
  await chooseMenu(app, command);
  return `${(await drawn) - start} ms`;
}

export async function reopen(paths: ClipPaths): Promise<void> {
  const project = join(createScratch(), 'timed.eigenmask');
  await inWindow([paths.frames], async (app) => {
    await trackFromMask(app, paths);
    await withPath(app, 'save-as', project);
    await app.page.getByTestId('title').getByText('Edited').waitFor({ state: 'hidden' });
    // Closing waits until the results are kept.
    await chooseMenu(app, 'close');
    await button(app.page, 'Open a project').waitFor();
  });
  await inWindow([], async (app) =>
    console.log(
      `a saved project shows its result after ${await timeOpening(app, 'open-project', project, 'fresh')}`,
    ),
  );
}

/** The clip as H.264, repeated for half an hour. */
export async function openVideo(paths: ClipPaths): Promise<void> {
  const [files, folder] = [filesIn(paths.frames), createScratch()];
  const [short, long] = ['short.mp4', 'long.mp4'].map((name) => join(folder, name));
  const ffmpeg = (...words: string[]): unknown => execFileSync(ffmpegPath(), ['-v', 'error', ...words]);
  const { frames } = await replayed(paths, files.length);
  ffmpeg(
    '-framerate',
    '30',
    '-i',
    join(frames, `%05d${extname(files[0])}`),
    '-pix_fmt',
    'yuv420p',
    '-crf',
    '30',
    short,
  );
  ffmpeg('-stream_loop', String(Math.ceil(VIDEO_FRAMES / files.length) - 1), '-i', short, '-c', 'copy', long);
  const [place] = await placesOn(paths, 1);
  await inWindow([], async (app) => {
    const opened = await timeOpening(app, 'open-files', long, 'none');
    console.log(
      `half an hour of video shows after ${opened}, and a click's mask ${(await timeClick(app.page, place))[0]} ms later`,
    );
  });
}

/** Short strokes on the object in ten frames by turns, with live update. */
export async function manyStrokes(paths: ClipPaths): Promise<void> {
  const places = await placesOn(paths, STROKES);
  await inWindow([paths.frames], async ({ page, electron }) => {
    await button(page, 'Brush').click();
    for (const [done, [x, y]] of places.entries()) {
      await page.keyboard.press(done % 10 ? 'ArrowRight' : 'Home');
      await page.locator(`[data-testid=picture][data-frame="${done % 10}"]`).waitFor();
      await moveTo(page, [x, y]);
      await page.mouse.down();
      await moveTo(page, [x + 0.01, y + 0.01]);
      await page.mouse.up();
      await setTimeout(STROKE_PAUSE);
      if ((done + 1) % 100) continue;
      await finished(page);
      const metrics = await electron!.evaluate(({ app }) => app.getAppMetrics());
      const sizeOf = (kind: string): string =>
        (metrics.find(({ type }) => type === kind)!.memory.workingSetSize / 2 ** 10).toFixed(0);
      console.log(`after ${done + 1} strokes: engine ${sizeOf('Browser')} MiB, page ${sizeOf('Tab')} MiB`);
    }
  });
}
