// The walk-throughs of docs/guide.md, step for step. Each throws unless its export holds what the guide promises.
import { strict as assert } from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { componentsOf } from '../src-main/components';
import { CROSSING } from '../src-main/examples/crossing';
import { CULTURE } from '../src-main/examples/culture';
import type { Point } from '../src-main/geometry';
import { middlePixel, stencilsByValue } from '../src-main/marks/stencil';
import { button } from '../test/e2e/support/steps';

/** The width of each example's frames. */
const WIDTH = 640;
const ON_EACH_KOI = [
  { x: 150, y: 247 },
  { x: 505, y: 250 },
  { x: 290, y: 62 },
];

export interface Tour {
  readonly page: Page;
  /** Where to export to. */
  readonly folder: string;
  /** The window is worth a look now. A name makes it a picture of the guide. */
  look(name?: string): Promise<void>;
  /** Likewise, for a frame of playback. */
  glance(): Promise<void>;
}

const radio = (page: Page, name: string): Locator => page.getByRole('radio', { name, exact: true });
const panel = (page: Page, name: string): Promise<void> =>
  page.getByRole('heading', { name, exact: true }).click();
const shown = (page: Page): Promise<void> =>
  page.locator('[data-testid=picture][data-result=fresh]').waitFor();

async function upToDate(page: Page): Promise<void> {
  await page.getByText('Up to date', { exact: true }).waitFor();
  await page.getByText('Looking for objects that touch').waitFor({ state: 'detached' });
  await shown(page);
}

async function openExample({ page, look }: Tour, name: string): Promise<void> {
  await page.getByRole('button', { name }).click();
  await page.getByTestId('picture').locator('..').hover();
  await look();
}

async function clickOn(page: Page, point: Point): Promise<void> {
  const { x, y, width } = (await page.getByTestId('picture').boundingBox())!;
  await page.mouse.click(x + (point.x * width) / WIDTH, y + (point.y * width) / WIDTH);
  await page.getByTestId('frame-summary').getByText('1 click').waitFor();
  await shown(page);
}

/** Clicks on each point, with N in between. */
async function markEach({ page, look }: Tour, points: readonly Point[]): Promise<void> {
  for (const [index, point] of points.entries()) {
    if (index > 0) await page.keyboard.press('n');
    await clickOn(page, point);
    await look();
  }
  await upToDate(page);
}

async function chooseView(page: Page, name: string): Promise<void> {
  if (await radio(page, name).isVisible()) return radio(page, name).click();
  await page.getByRole('button', { name: /^View/ }).click();
  await page.getByRole('menuitem', { name }).click();
}

/** Clicks on the largest part of a fish that the masks of the frame in view lack. */
async function clickOnWhatIsMissing({ page, look }: Tour): Promise<void> {
  const frame = Number(await page.getByTestId('picture').getAttribute('data-frame'));
  const ids = await page.evaluate<number[]>(`new Promise((resolve) => {
    addEventListener('message', ({ data }) => data.i === 'tour' && resolve([...data.r.ids]));
    eigenmask.post({ t: 'q', i: 'tour', m: 'maps', a: [${frame}] });
  })`);
  const truth = CROSSING.truth(frame);
  const missing = truth.map((id, i) => Number(id > 0 && !ids[i]));
  const parts = stencilsByValue(componentsOf(missing, CROSSING).labels, CROSSING);
  const point = middlePixel([...parts.values()].reduce((a, b) => (b.area > a.area ? b : a)));
  const fish = truth[point.y * WIDTH + point.x];
  await page.keyboard.press(
    String(1 + ON_EACH_KOI.findIndex(({ x, y }) => CROSSING.truth(0)[y * WIDTH + x] === fish)),
  );
  await clickOn(page, { x: point.x + 0.5, y: point.y + 0.5 });
  await upToDate(page);
  await look();
}

/** Presses Y until the list is empty. */
async function review({ page, look }: Tour): Promise<void> {
  const progress = page.getByTestId('review-progress');
  while (await page.getByRole('list', { name: 'Places to check' }).isVisible()) {
    const frame = await page.getByRole('spinbutton', { name: 'Frame', exact: true }).inputValue();
    await page.locator(`[data-testid=picture][data-frame="${frame}"][data-result=fresh]`).waitFor();
    const before = (await progress.textContent())!.trim();
    await look();
    await page.keyboard.press('y');
    // The count stays if another doubt now leads back to a frame that was checked.
    const moved = page.locator(`[data-testid=picture]:not([data-frame="${frame}"])`);
    await progress.filter({ hasNotText: before }).or(moved).first().waitFor();
  }
}

async function exportFor({ page, folder, look }: Tour, preset: string): Promise<string[]> {
  await button(page, 'Export').click();
  const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
  await radio(page, preset).click();
  const field = dialog.getByRole('textbox', { name: 'Folder' });
  // No picture should show whose machine it was taken on.
  await field.fill('~/export');
  await look();
  await field.fill(folder);
  await button(dialog, 'Export').click();
  await button(page, 'Show the folder').waitFor();
  await button(page, 'Done').click();
  return readdirSync(folder);
}

async function labelSeveral(tour: Tour): Promise<void> {
  const { page, look, folder } = tour;
  await openExample(tour, 'Three koi');
  await markEach(tour, ON_EACH_KOI);
  const last = Number(await page.getByRole('slider', { name: 'Timeline' }).getAttribute('aria-valuemax'));
  for (let frame = 1; frame <= last; frame++) {
    await page.keyboard.press('ArrowRight');
    await page.locator(`[data-testid=picture][data-frame="${frame}"][data-result=fresh]`).waitFor();
    if (frame % 2 === 0) await tour.glance();
  }
  await page.keyboard.press('j');
  await look('label');
  await chooseView(page, 'Uncertainty');
  await look('uncertainty');
  await chooseView(page, 'Overlay');
  await clickOnWhatIsMissing(tour);
  await review(tour);
  assert.deepEqual(await exportFor(tour, 'Training data'), [
    'coco.json',
    'frames',
    'masks',
    'run.json',
    'yolo',
  ]);
  assert.equal(JSON.parse(readFileSync(join(folder, 'run.json'), 'utf8')).objects.length, 3);
}

async function cutOut(tour: Tour): Promise<void> {
  const { page, look } = tour;
  await openExample(tour, 'Koi pond');
  await markEach(tour, [{ x: 190, y: 205 }]);
  await chooseView(page, 'Cut-out');
  await panel(page, 'Finish');
  for (const name of ['Drop islands', 'Fill holes']) {
    const slider = page.getByRole('slider', { name });
    await slider.fill((await slider.getAttribute('max'))!);
    await look();
  }
  await page.getByText('with soft edges, as exported').waitFor({ state: 'attached' });
  await look('cut-out');
  assert.deepEqual(await exportFor(tour, 'Editing'), ['matte', 'prores', 'run.json', 'soft-cutouts']);
}

async function measureCulture(tour: Tour): Promise<void> {
  const { page, look, folder } = tour;
  await openExample(tour, 'Dividing cells');
  const clicks = stencilsByValue(CULTURE.marks!().get(0)!.strokes!, CULTURE);
  await markEach(tour, [...clicks.values()].map(middlePixel));
  await button(page, 'Lineage tree').click();
  await page.getByRole('spinbutton', { name: 'Frame', exact: true }).fill('30');
  await page.keyboard.press('Enter');
  await look('culture');
  await page.keyboard.press('j');
  await review(tour);
  await panel(page, 'Units');
  for (const [name, value] of [
    ['Pixel width', '0.5'],
    ['Frame interval', '600'],
  ]) {
    await page.getByRole('spinbutton', { name }).fill(value);
    await page.keyboard.press('Enter');
  }
  await look();
  assert.deepEqual(await exportFor(tour, 'Measuring'), [
    'measurements.csv',
    'run.json',
    'tiff',
    'tracks.csv',
  ]);
  assert.match(readFileSync(join(folder, 'measurements.csv'), 'utf8').split('\n')[0], /area_[uµ]m2/);
}

export const WALK_THROUGHS = { label: labelSeveral, 'cut-out': cutOut, culture: measureCulture };
