// How fast the built app plays and scrubs through a clip with its overlay.
import { setTimeout } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import type { ClipPaths } from '../davis';
import { inWindow, trackFromMask } from './app';
import { atBothSizes, filesIn, videoOf } from './clips';

/** In frames a second: the speed of the drag that the screen should keep up with. */
const TARGET_RATE = 30;
/** A long clip is measured over its first so many frames. */
const MOST_FRAMES = 300;

/** In the page: each screen refresh that showed another frame, with its time in milliseconds. */
interface Refresh {
  readonly frame: number;
  readonly hasOverlay: boolean;
  readonly at: number;
}
interface Picture {
  readonly dataset: Record<string, string | undefined>;
  refreshes: Refresh[];
}

function watch(picture: Picture): void {
  let last: string | undefined;
  picture.refreshes = [];
  (function look(): void {
    const { frame, result } = picture.dataset;
    if (frame !== last)
      picture.refreshes.push({ frame: Number(frame), hasOverlay: result === 'fresh', at: Date.now() });
    last = frame;
    requestAnimationFrame(look);
  })();
}

const inPicture = <Answer>(page: Page, read: (picture: Picture) => Answer): Promise<Answer> =>
  page.getByTestId('picture').evaluate(read as (element: unknown) => Answer);

/** Drags along the timeline, a frame at each tick, whether or not the screen keeps up. */
async function scrub(page: Page, rate: number): Promise<Record<string, number>> {
  const timeline = page.getByRole('slider', { name: 'Timeline' });
  const total = Number(await timeline.getAttribute('aria-valuemax')) + 1;
  const { x, y, width } = (await timeline.boundingBox())!;
  const frames = Math.min(total, MOST_FRAMES);
  // Through the protocol, since Playwright's mouse waits for the page after every move.
  const device = await page.context().newCDPSession(page);
  const mouse = (type: 'mousePressed' | 'mouseMoved' | 'mouseReleased', frame: number): Promise<unknown> =>
    device.send('Input.dispatchMouseEvent', {
      type,
      x: x + ((frame + 0.5) * width) / total,
      y: y + 15,
      button: 'left',
      buttons: 1,
    });
  const arrival = (frame: number): Promise<void> =>
    page.locator(`[data-testid=picture][data-frame="${frame}"][data-result=fresh]`).waitFor();

  await device.send('Performance.enable');
  /** In seconds, of all the page's threads. Unlike the rates, it hardly depends on what else is running. */
  const processorTime = async (): Promise<number> =>
    (await device.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ProcessTime')!.value;

  await mouse('mousePressed', 0);
  await arrival(0);
  await inPicture(page, ({ refreshes }) => void refreshes.splice(0));
  const before = await processorTime();
  const asked = [Date.now()];
  for (let frame = 1; frame < frames; frame++) {
    await setTimeout(Math.max(0, asked[0] + (1000 * frame) / rate - Date.now()));
    asked.push(Date.now());
    void mouse('mouseMoved', frame);
  }
  await arrival(frames - 1);
  await mouse('mouseReleased', frames - 1);
  const spent = (await processorTime()) - before;

  const seen = (await inPicture(page, ({ refreshes }) => refreshes)).filter(({ frame }) => frame > 0);
  const delays = seen.map(({ frame, at }) => at - asked[frame]).sort((a, b) => a - b);
  return {
    'asked a second': rate,
    'shown a second': Math.round((10_000 * seen.length) / (seen.at(-1)!.at - asked[0])) / 10,
    'shown %': Math.round((100 * seen.length) / (frames - 1)),
    'with overlay %': Math.round((100 * seen.filter(({ hasOverlay }) => hasOverlay).length) / (frames - 1)),
    'median delay ms': delays[delays.length >> 1],
    'worst delay ms': delays.at(-1)!,
    'page CPU ms a frame': Math.round((1000 * spent) / seen.length),
  };
}

export const scrubbing = (paths: ClipPaths): Promise<void> =>
  inWindow([paths.frames], async (app) => {
    const { page } = app;
    await trackFromMask(app, paths);
    await inPicture(page, watch);
    console.table({
      'first pass': await scrub(page, TARGET_RATE),
      'second pass': await scrub(page, TARGET_RATE),
      'all maps fetched': await scrub(page, TARGET_RATE),
      'twice as fast': await scrub(page, 2 * TARGET_RATE),
    });
  });

/** Plays the clip as a video at 30 frames a second, from the moment that its run has ended, and then again. */
export const playback = (paths: ClipPaths): Promise<void> =>
  atBothSizes(paths, (job) =>
    inWindow([videoOf(job)], async (app) => {
      const [{ page }, count] = [app, filesIn(job.frames).length];
      await trackFromMask(app, job);
      await inPicture(page, watch);
      await page.getByRole('button', { name: 'Play' }).click();
      let seen: Refresh[] = [];
      while (seen.length <= 2 * count) {
        await setTimeout(1000);
        seen = await inPicture(page, ({ refreshes }) => refreshes);
      }
      const rateOf = (first: number): string =>
        ((1000 * (count - 1)) / (seen[first + count - 1].at - seen[first].at)).toFixed(1);
      console.log(
        `${rateOf(1)} frames a second straight after the run, and ${rateOf(count + 1)} the next time`,
      );
    }),
  );
