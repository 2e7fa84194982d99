import type { Locator, Page } from 'playwright-core';
import { MOVING_SQUARE } from './clip';

export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });

/** Drags the pointer through points given in pixels of the moving square's frames. */
export async function drag(page: Page, ...points: [number, number][]) {
  // Unlike the bare mouse, this waits until the pane is laid out and no dialog covers it.
  await page.getByTestId('picture').locator('..').hover();
  const box = (await page.getByTestId('picture').boundingBox())!;
  const scale = box.width / MOVING_SQUARE.width;
  for (const [index, [x, y]] of points.entries()) {
    await page.mouse.move(box.x + x * scale, box.y + y * scale, { steps: 3 });
    if (index === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

/** Paints on the moving square in its first frame. */
export async function paintSquare(page: Page) {
  await button(page, 'Brush').click();
  await drag(page, [32, 42], [40, 54]);
  await edited(page).waitFor();
}

export const edited = (page: Page) => page.getByTestId('title').getByText('Edited');

export const upToDate = (page: Page) =>
  page.getByRole('status', { name: 'Progress' }).getByText('Up to date').waitFor({ timeout: 90_000 });

/** Exports the default formats through the dialog. */
export async function exportTo(page: Page, folder: string, beforeDone?: () => Promise<void>) {
  await button(page, 'Export').click();
  const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
  await dialog.getByRole('textbox', { name: 'Folder' }).fill(folder);
  await button(dialog, 'Export').click();
  await page.getByText('Export finished').waitFor({ timeout: 90_000 });
  await beforeDone?.();
  await button(page, 'Done').click();
}

/** Answers the browser's file dialog. */
export async function choosePath(page: Page, path: string) {
  await page.getByRole('textbox', { name: 'Path', exact: true }).fill(path);
  await button(page, 'Choose').click();
}
