import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import {
  colourAt,
  countColour,
  openAfresh,
  picture,
  press,
  radio,
  shareApp,
  shownResult,
  slider,
  soon,
} from './editor-steps';
import { button, describeIn, drag, MOVING_SQUARE, paintSquare, upToDate } from './support';

const LEAST = { width: 960, height: 575 };

describeIn('browser', 'the least window', () => {
  const shared = shareApp({ viewport: LEAST });
  let page;
  beforeAll(() => void (page = shared.page));
  beforeEach(() => openAfresh(page, shared.clip));

  const inLane = (kind, attribute) => () =>
    page.getByTestId(kind).evaluateAll((all, name) => all.map((own) => own.getAttribute(name)), attribute);
  async function view(name) {
    await page.getByRole('button', { name: /^View/ }).click();
    await page.getByRole('menuitem', { name }).click();
  }
  /** The buttons and fields, outside what scrolls, that leave the window or lie on another. */
  const misplaced = () =>
    page.evaluate(() => {
      const controls = [...document.querySelectorAll('button, input')].filter(
        (own) => !own.closest('aside, ul'),
      );
      const boxes = controls.map((own) => own.getBoundingClientRect());
      const overlap = (a, b) =>
        a !== b &&
        a.left < b.right - 1 &&
        b.left < a.right - 1 &&
        a.top < b.bottom - 1 &&
        b.top < a.bottom - 1;
      const isOut = ({ left, right, bottom }) => left < 0 || right > innerWidth || bottom > innerHeight;
      return controls
        .filter((_, i) => isOut(boxes[i]) || boxes.some((other) => overlap(boxes[i], other)))
        .map((own) => own.outerHTML);
    });

  test('has room for every control, the name and the picture, during a run and with the plots', async () => {
    await paintSquare(page);
    expect(await misplaced()).toEqual([]);
    await upToDate(page);
    await press(page, 'g');
    await page.getByTestId('area').waitFor();
    expect(await misplaced()).toEqual([]);
    const name = page.getByTestId('title').getByText('square');
    expect(await name.evaluate((own) => own.clientWidth > 0 && own.scrollWidth <= own.clientWidth)).toBe(
      true,
    );
    const { width, height } = await picture(page).boundingBox();
    expect((width * height) / (LEAST.width * LEAST.height)).toBeGreaterThan(0.12);
  });

  test('takes a click, a removing click and a box from the keyboard alone', async () => {
    const steps = (key, count) => press(page, ...new Array(count).fill(key));
    const readout = () => page.getByTestId('readout').textContent();
    await page.mouse.move(0, 0);
    await steps('Alt+Shift+ArrowLeft', 28);
    await soon(readout).toContain('x 36, y 48');
    await press(page, 'Enter');
    await upToDate(page);
    await soon(readout).toMatch(/probability\s+(0\.9|1\.0)/);
    await steps('Alt+Shift+ArrowLeft', 12);
    await press(page, 'Shift+Enter');
    await soon(readout).toMatch(/probability\s+0\.0/);

    await press(page, 'n', 'Control+Enter');
    for (const key of ['Alt+ArrowRight', 'Alt+ArrowDown']) await steps(key, 3);
    await press(page, 'Enter');
    await soon(inLane('key', 'data-tip')).toContainEqual(expect.stringMatching(/^Frame 0: a box/));
    await press(page, 'Escape');
    expect(await page.getByTestId('crosshair').count()).toBe(0);
  });

  test('selects frames and no text on Ctrl+A, locks them during a run, and withdraws a refusal', async () => {
    await press(page, 'Shift+L');
    await page.getByRole('alert').waitFor();
    await drag(page, [36, 48]);
    await page
      .getByRole('status', { name: 'Progress' })
      .getByText(/Tracking|Sampling/)
      .waitFor();
    await press(page, 'Control+a', 'Shift+L');
    expect(await page.evaluate(() => getSelection().toString())).toBe('');
    expect(await page.getByRole('alert').count()).toBe(0);
    await soon(inLane('lock', 'data-frames')).toEqual(['0-11']);
    await page.getByText(/^Locking/).waitFor({ state: 'detached' });

    await drag(page, [100, 80]);
    await page
      .getByRole('alert')
      .getByText(/locked/)
      .waitFor();
    await slider(page, 'Timeline').click({ position: { x: 300, y: 15 } });
    expect(await page.getByRole('alert').count()).toBe(0);
  });

  test('dims the uncertainty of an outline, unless asked not to', async () => {
    await paintSquare(page);
    await upToDate(page);
    await press(page, 'End');
    await view('Uncertainty');
    await soon(() => shownResult(page)).toBe('fresh');
    await slider(page, 'Opacity').fill('1');
    await slider(page, 'Scale ends at').fill('0.05');
    const bright = () => countColour(page, [252, 255, 164], 40);
    const dimming = page.getByRole('checkbox', { name: 'Dim thin outlines' });
    const dimmed = await bright();
    await dimming.uncheck();
    await soon(bright).toBeGreaterThan(Math.max(100, 2 * dimmed));
    expect(await colourAt(page, MOVING_SQUARE.width - 4, 4)).toEqual([0, 0, 4]);
  });

  test('exports by purpose, and offers that choice again after a reload', async () => {
    await paintSquare(page);
    await press(page, 'Control+e');
    const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
    expect(await dialog.getByRole('checkbox').count()).toBe(0);
    await radio(page, 'Measuring').check();
    await dialog.getByRole('textbox', { name: 'Folder' }).fill(join(shared.folder, 'measured'));
    await button(dialog, 'Export').click();
    await button(page, 'Done').click({ timeout: 90_000 });
    expect(readdirSync(join(shared.folder, 'measured'))).toEqual(['measurements.csv', 'run.json', 'tiff']);

    page.once('dialog', (question) => question.accept());
    await page.reload();
    await button(page, 'Export').click();
    expect(await radio(page, 'Measuring').isChecked()).toBe(true);
    await radio(page, 'Custom').check();
    expect(await dialog.getByRole('checkbox', { checked: true }).count()).toBe(2);
    await button(dialog, 'Cancel').click();
  });
});
