import { readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { KOI } from '../../src-main/examples/koi';
import { openClip } from '../../src-main/media/open-clip';
import {
  button,
  CLI,
  describeIn,
  readMask,
  ROOT,
  startDisplay,
  temporaryFolder,
  upToDate,
} from '../e2e/support';
import { ELECTRON } from '../e2e/support/requirements';
import { iou, run, start } from './support';

async function buildUnpacked(output) {
  const settings = [`-c.electronDist=${dirname(ELECTRON)}`, `-c.directories.output=${output}`];
  await run(ROOT, ['npx', '--no', '--', 'electron-builder', '--linux', 'dir', ...settings]);
  const folder = join(
    output,
    readdirSync(output).find((name) => name.endsWith('unpacked')),
  );
  // A runtime may bring an app of its own, which a packaged one must not fall back on.
  rmSync(join(folder, 'resources/app'), { recursive: true, force: true });
  return join(folder, 'eigenmask');
}

/** Waits for the page first, since Playwright hangs for good if it attaches just as that arrives. */
async function attach(url) {
  const targets = async () => (await fetch(`http://${new URL(url).host}/json`)).json();
  await vi.waitUntil(async () => (await targets()).some(({ title }) => title.endsWith('Eigenmask')), 60_000);
  const [context] = (await chromium.connectOverCDP(url, { noDefaults: true })).contexts();
  return context.pages()[0];
}

/** Drags the pointer along the example's own stroke on the fish, from left to right. */
async function paintKoi(page) {
  const stroke = [...KOI.marks().get(0).strokes.entries()]
    .flatMap(([i, id]) => (id === 1 ? [[i % KOI.width, Math.floor(i / KOI.width)]] : []))
    .sort(([a], [b]) => a - b);
  const box = await page.locator('[data-testid=picture][data-frame]').boundingBox({ timeout: 90_000 });
  await page.keyboard.press('b');
  for (let step = 0; step <= 8; step++) {
    const [x, y] = stroke[Math.floor(((stroke.length - 1) * step) / 8)].map(
      (at) => (at * box.width) / KOI.width,
    );
    await page.mouse.move(box.x + x, box.y + y);
    if (step === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

describeIn('electron', 'the unpacked Linux app', () => {
  test.runIf(process.platform === 'linux')(
    'segments the example with its own workers, sharp and ffmpeg',
    async () => {
      const home = temporaryFolder();
      const program = await buildUnpacked(join(home, 'dist'));
      // As PNG files, so that sharp has to read them.
      await run(home, ['node', CLI, 'example', 'koi', 'koi']);
      const display = await startDisplay();
      onTestFinished(display.close);
      const flags = [
        ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
        '--disable-gpu',
        '--remote-debugging-port=0',
      ];
      const env = { ...display.env, EIGENMASK_DATA_DIR: join(home, 'data'), PATH: home };
      const app = await start(home, [program, ...flags, 'koi/frames'], env, 'ws');
      const page = await attach(app.url);

      await paintKoi(page);
      await upToDate(page);
      await button(page, 'Export').click();
      const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
      await dialog.getByRole('textbox', { name: 'Folder' }).fill(join(home, 'out'));
      await dialog.getByRole('radio', { name: 'Custom' }).check();
      await dialog.getByRole('checkbox', { name: 'Overlay video' }).check();
      await button(dialog, 'Export').click();
      await page.getByText('Export finished').waitFor({ timeout: 120_000 });

      const masks = readdirSync(join(home, 'out/masks')).sort();
      expect(masks).toHaveLength(KOI.frames);
      expect(iou(readMask(join(home, 'out/masks', masks.at(-1))), KOI.truth(KOI.frames - 1))).toBeGreaterThan(
        0.5,
      );
      const video = await openClip(join(home, 'out/overlay.mp4'));
      onTestFinished(() => video.close());
      expect(video.stems).toHaveLength(KOI.frames);
      expect(app.output()).not.toMatch(/GLib-GObject/);
    },
  );
});
