import { readdirSync, readFileSync } from 'node:fs';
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
import { button, describeIn, drag, exportTo, MOVING_SQUARE, paintSquare, upToDate } from './support';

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
    const isWhole = () => name.evaluate((own) => own.clientWidth > 0 && own.scrollWidth <= own.clientWidth);
    for (const width of [1024, 1101, 1280, LEAST.width]) {
      await page.setViewportSize({ ...LEAST, width });
      await soon(async () => [width, await isWhole(), await misplaced()]).toEqual([width, true, []]);
    }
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

  test('dims the uncertainty of an outline, unless asked not to, and on screen only', async () => {
    await paintSquare(page);
    await upToDate(page);
    await press(page, 'End');
    await view('Uncertainty');
    await soon(() => shownResult(page)).toBe('fresh');
    await slider(page, 'Opacity').fill('1');
    await slider(page, 'Scale ends at').fill('0.05');
    const bright = () => countColour(page, [252, 255, 164], 40);
    const dimming = page.getByRole('checkbox', { name: 'Dim thin outlines' });
    const exported = async (name) => {
      await exportTo(page, join(shared.folder, name));
      return readFileSync(join(shared.folder, name, 'interval/1/frame11.png'));
    };
    const [dimmed, whileDimmed] = [await bright(), await exported('dimmed')];
    await dimming.uncheck();
    await soon(bright).toBeGreaterThan(Math.max(100, 2 * dimmed));
    expect(await colourAt(page, MOVING_SQUARE.width - 4, 4)).toEqual([0, 0, 4]);
    expect(await exported('undimmed')).toEqual(whileDimmed);
  });

  test('draws doubt on a dark ground, so that it shows in a yellow lane', async () => {
    await page.getByLabel('Colour of Object 1').fill('#f0e442');
    await paintSquare(page);
    await upToDate(page);
    const lane = page.getByRole('group', { name: 'Lane of Object 1' });
    const [ground, stripe, doubt] = await lane.locator('svg :is(rect, polygon)').evaluateAll((parts) =>
      parts.map((part) => ({
        ...part.getBoundingClientRect().toJSON(),
        colour: getComputedStyle(part).fill.match(/\d+/g).map(Number),
      })),
    );
    expect(stripe.colour).toEqual([0xf0, 0xe4, 0x42]);
    expect([Math.max(...ground.colour) < 40, Math.max(...doubt.colour) > 200]).toEqual([true, true]);
    expect(doubt.height).toBeGreaterThan(0);
    expect(doubt.top).toBeGreaterThan(stripe.bottom);
    expect([doubt.left, doubt.right, doubt.bottom]).toEqual(
      [ground.left, ground.right, ground.bottom].map((edge) => expect.closeTo(edge, 1)),
    );
  });

  test('puts plain words first, and keeps the terms of statistics for the tips', async () => {
    const TERMS = /posterior|credible/i;
    await paintSquare(page);
    await upToDate(page);
    for (const name of ['Probability', 'Uncertainty', 'Side by side']) {
      await view(name);
      expect(await page.locator('body').innerText()).not.toMatch(TERMS);
    }
    const tips = await page.locator('[data-tip]').evaluateAll((all) => all.map(({ dataset }) => dataset.tip));
    expect(tips.filter((tip) => TERMS.test(tip))).toEqual([expect.stringMatching(/^How sure each interval/)]);
    await button(page, 'Export').click();
    await radio(page, 'Custom').check();
    expect(await page.getByRole('dialog').innerText()).not.toMatch(TERMS);
    await button(page, 'Cancel').click();
  });

  test('exports by purpose, and offers that choice again after a reload', async () => {
    await paintSquare(page);
    await press(page, 'Control+e');
    const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
    expect(await dialog.getByRole('checkbox').count()).toBe(0);
    for (const [purpose, formats] of [
      ['Training data', ['coco', 'frames', 'masks', 'yolo']],
      ['Editing', ['matte', 'prores', 'soft-cutouts']],
    ]) {
      await radio(page, purpose).check();
      await radio(page, 'Custom').check();
      const ticked = dialog.getByRole('checkbox', { checked: true });
      expect(await ticked.evaluateAll((all) => all.map(({ value }) => value).sort())).toEqual(formats);
    }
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
