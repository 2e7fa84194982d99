import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { decode } from 'fast-png';
import { beforeAll, expect, test } from 'vitest';
import {
  colourAt,
  openAfresh,
  openPanel,
  picture,
  press,
  radio,
  shareApp,
  slider,
  soon,
} from './editor-steps';
import { button, choosePath, describeIn, MOVING_SQUARE, paintSquare, upToDate } from './support';

const { width, x: LEFT, y: TOP, side: SIDE } = MOVING_SQUARE;
const ROW = TOP + SIDE / 2;

describeIn('browser', 'finishing', () => {
  const shared = shareApp();
  let page;
  const settled = (edge = 'soft') => page.getByText(`with ${edge} edges, as exported`).waitFor();
  const field = (name) => page.getByRole('spinbutton', { name });

  async function exportAs(name, formats) {
    await button(page, 'Export').click();
    const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
    await dialog.getByRole('textbox', { name: 'Folder' }).fill(join(shared.folder, name));
    await dialog.getByRole('radio', { name: 'Custom' }).check();
    for (const format of formats) await dialog.getByRole('checkbox', { name: format, exact: true }).check();
    await button(dialog, 'Export').click();
    await button(page, 'Done').click({ timeout: 90_000 });
    return (path) => readFileSync(join(shared.folder, name, path));
  }

  beforeAll(async () => {
    page = shared.page;
    await openAfresh(page, shared.clip);
    await paintSquare(page);
    await upToDate(page);
    await openPanel(page, 'Finish');
    await openPanel(page, 'Units');
  });

  test('a finish changes the mask without a run, and is undone', async () => {
    await page.getByRole('checkbox', { name: 'Live' }).setChecked(false);
    await radio(page, 'Mask').click();
    await slider(page, 'Opacity').fill('1');
    const isMasked = async () => String(await colourAt(page, LEFT - 6, ROW)) !== '0,0,0';
    await soon(isMasked).toBe(false);
    await slider(page, 'Grow or shrink').fill('9');
    await soon(isMasked).toBe(true);
    await upToDate(page);
    await press(page, 'Control+z');
    await soon(isMasked).toBe(false);
    expect(await slider(page, 'Grow or shrink').inputValue()).toBe('0');
  });

  test('the cut-out view shows the pixels that are exported', async () => {
    await slider(page, 'Feather').fill('4');
    await soon(() => radio(page, 'Cut-out').isChecked()).toBe(true);
    await settled();
    const read = await exportAs('cut', ['Soft cut-outs', 'Cut-outs']);
    await radio(page, 'Colour').click();
    await page.getByLabel('Backdrop colour').fill('#0000ff');
    for (const [edge, format] of [
      ['soft', 'soft-cutouts'],
      ['hard', 'cutouts'],
    ]) {
      await radio(page, edge === 'soft' ? 'Soft edges' : 'Hard edges').click();
      await settled(edge);
      const { data } = decode(read(`${format}/1/frame0.png`));
      const alphas = new Set();
      for (let x = LEFT - 8; x < LEFT + 8; x++) {
        const [red, green, blue, alpha] = data.subarray(4 * (ROW * width + x));
        const wanted = [red, green, blue].map(
          (value, c) => (value * alpha + [0, 0, 255][c] * (255 - alpha)) / 255,
        );
        expect(await colourAt(page, x, ROW)).toEqual(wanted.map((value) => expect.closeTo(value, -0.5)));
        alphas.add(alpha);
      }
      expect(edge === 'soft' ? alphas.size > 8 : alphas.size === 2).toBe(true);
    }
    await radio(page, 'Matte').click();
    await soon(() => colourAt(page, LEFT + 10, ROW)).toEqual([255, 255, 255]);
  });

  test('typed units reach the measurements, and are saved with the finish', async () => {
    const type = async (name, text) => {
      await field(name).fill(text);
      await field(name).blur();
    };
    await type('Pixel width', '-1');
    await page.getByText('Pixel width must be a number above 0.').waitFor();
    await type('Pixel width', '0.5');
    await soon(() => field('Pixel height').inputValue()).toBe('0.5');
    await page.getByLabel('Unit of time').selectOption('min');
    await type('Frame interval', '2');
    await slider(page, 'Fill holes').fill('14');
    const [, row] = parse((await exportAs('measured', ['Measurements']))('measurements.csv'), {
      columns: true,
      cast: true,
    });
    expect(row).toMatchObject({ time_min: 2, area_um2: row.area / 4 });

    const project = join(shared.folder, 'work.eigenmask');
    await press(page, 'Control+s');
    await choosePath(page, project);
    await page.getByTestId('title').getByText('work.eigenmask').waitFor();
    await openAfresh(page, shared.clip);
    await button(page, 'File').click();
    await page.getByRole('menuitem', { name: /Open.*project/ }).click();
    await choosePath(page, project);
    await page.getByTestId('title').getByText('work.eigenmask').waitFor();
    await picture(page).waitFor();
    await openPanel(page, 'Finish');
    await openPanel(page, 'Units');
    expect(await slider(page, 'Feather').inputValue()).toBe('4');
    expect(await slider(page, 'Fill holes').getAttribute('aria-valuetext')).toBe('All');
    expect(await field('Frame interval').inputValue()).toBe('2');
  });
});
