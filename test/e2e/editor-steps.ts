// What the tests of the editor do and read. Points are in pixels of the moving square's frames.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { button, choosePath, launch, MOVING_SQUARE, writeClip } from './support';

/** `expect`, for what becomes true in a moment. */
export const soon = (read: () => unknown) => expect.poll(read, { timeout: 30_000, interval: 30 });

/** One browser for a whole file, at the smallest window that must work. A test fails on any error in the page. */
export function shareApp(options = {}) {
  const shared = { app: null, page: null, folder: '', clip: '' };
  beforeAll(async () => {
    shared.folder = mkdtempSync(join(tmpdir(), 'eigenmask-test-'));
    shared.clip = await writeClip(join(shared.folder, 'square'), 12);
    shared.app = await launch('browser', { viewport: { width: 1280, height: 720 }, ...options });
    shared.page = shared.app.page;
    await button(shared.page, 'Open a project').waitFor();
  });
  afterEach(() => expect(shared.app.errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await shared.app?.close();
    rmSync(shared.folder, { recursive: true, force: true });
  });
  return shared;
}

/** Returns to the first screen, giving up any work. */
export async function closeClip(page: Page) {
  const welcome = button(page, 'Open a project');
  if (await welcome.isVisible()) return;
  await button(page, 'File').click();
  await page.getByRole('menuitem', { name: 'Close' }).click();
  await welcome.or(button(page, "Don't save")).waitFor();
  if (!(await welcome.isVisible())) await button(page, "Don't save").click();
  await welcome.waitFor();
}

export async function openFolder(page: Page, folder: string) {
  await page.keyboard.press('Control+o');
  await choosePath(page, folder);
}

export async function openAfresh(page: Page, folder: string, { live = true } = {}) {
  await closeClip(page);
  await openFolder(page, folder);
  await picture(page).waitFor();
  await page.getByRole('checkbox', { name: 'Live' }).setChecked(live);
}

export const picture = (page: Page) => page.getByTestId('picture');
export const shownFrame = async (page: Page) => Number(await picture(page).getAttribute('data-frame'));
export const shownResult = (page: Page) => picture(page).getAttribute('data-result');
export const radio = (page: Page, name: string) => page.getByRole('radio', { name, exact: true });
export const slider = (page: Page, name: string) => page.getByRole('slider', { name, exact: true });
export const openPanel = (page: Page, name: string) => page.getByRole('heading', { name }).click();

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
}

export async function onScreen(page: Page, x: number, y: number): Promise<[number, number]> {
  const box = await picture(page).boundingBox();
  const scale = box.width / MOVING_SQUARE.width;
  return [box.x + x * scale, box.y + y * scale];
}

export const hover = async (page: Page, x: number, y: number) =>
  page.mouse.move(...(await onScreen(page, x, y)));

/** The red, green and blue that a pane's canvas has in the middle of a pixel of the frame. */
export function colourAt(page: Page, x: number, y: number, pane = 0): Promise<number[]> {
  return page.evaluate(
    ([x, y, pane, width]) => {
      const canvas = document.querySelectorAll<HTMLCanvasElement>('figure canvas')[pane];
      const [outer, frame] = [canvas, canvas.nextElementSibling].map((each) => each.getBoundingClientRect());
      const at = (value, side) =>
        (frame[side] - outer[side] + ((value + 0.5) * frame.width) / width) * devicePixelRatio;
      return [...canvas.getContext('2d').getImageData(at(x, 'x'), at(y, 'y'), 1, 1).data.slice(0, 3)];
    },
    [x, y, pane, MOVING_SQUARE.width],
  );
}

/** How many pixels of the first pane have a colour, give or take `within` in each channel. */
export function countColour(page: Page, colour: number[], within = 0): Promise<number> {
  return page
    .locator('figure canvas')
    .first()
    .evaluate(
      (canvas: HTMLCanvasElement, { colour, within }) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let i = 0; i < data.length; i += 4) {
          if (colour.every((value, channel) => Math.abs(data[i + channel] - value) <= within)) count++;
        }
        return count;
      },
      { colour, within },
    );
}

export async function colourOf(page: Page, object: string) {
  const hex = await page.getByLabel(`Colour of ${object}`).inputValue();
  return [...Buffer.from(hex.slice(1), 'hex')];
}

/** Whose stroke is drawn at a pixel: an object's name, "background", or null. */
export async function inkAt(page: Page, x: number, y: number) {
  const seen = await colourAt(page, x, y);
  const inks = await page
    .locator('[type=color]')
    .evaluateAll((inputs: HTMLInputElement[]) =>
      inputs.map((input) => [input.ariaLabel.replace('Colour of ', ''), input.value]),
    );
  const isSeen = (hex) =>
    Buffer.from(hex.slice(1), 'hex').every((value, i) => Math.abs(value - seen[i]) < 36);
  return [...inks, ['background', '#3d5afe']].find(([, hex]) => isSeen(hex))?.[0] ?? null;
}

export const markedFrames = (page: Page) =>
  page.getByTestId('marker').evaluateAll((markers) => markers.map(({ dataset }) => Number(dataset.frame)));
