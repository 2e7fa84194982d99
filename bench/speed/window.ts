// What a person waits for in the Electron window.
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { createScratch } from '../../src-main/scratch';
import type { App } from '../../test/e2e/support/app';
import { answerDialogs, chooseMenu } from '../../test/e2e/support/native';
import { button } from '../../test/e2e/support/steps';
import type { ClipPaths } from '../davis';
import { finished, inWindow, PAUSE, trackFromMask, withPath } from './app';
import { moveTo, placesOn, timeClick } from './clicks';
import { filesIn, replayed, videoOf } from './clips';

/** In milliseconds: how long a person looks before the next stroke. */
const STROKE_PAUSE = 150;
const STROKES = 500;
const VIDEO_FRAMES = 54_000;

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
  const count = filesIn(paths.frames).length;
  const long = videoOf(await replayed(paths, count), Math.ceil(VIDEO_FRAMES / count));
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
