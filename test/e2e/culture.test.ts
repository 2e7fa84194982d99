import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CULTURE } from '../../src-main/examples/culture';
import { middlePixel, stencilsByValue } from '../../src-main/marks/stencil';
import { picture, shareApp, shownFrame, soon } from './editor-steps';
import { button, describeIn, exportTo, upToDate } from './support';

describeIn('browser', 'a culture', () => {
  const shared = shareApp();

  test('goes from clicks to a lineage, whose tree jumps, whose parents are cut and set, and which is exported', async () => {
    const { page, folder } = shared;
    await page.getByRole('button', { name: /Dividing cells/ }).click();
    const live = page.getByRole('checkbox', { name: 'Live' });
    await live.uncheck();
    await picture(page).locator('..').hover();
    const box = await picture(page).boundingBox();
    const scale = box.width / CULTURE.width;
    for (const [id, dot] of stencilsByValue(CULTURE.marks().get(0).strokes, CULTURE)) {
      if (id > 1) await button(page, 'Add object').click();
      await button(page, `Object ${id}`).waitFor();
      const { x, y } = middlePixel(dot);
      await page.mouse.click(box.x + x * scale, box.y + y * scale);
    }
    await live.check();
    await upToDate(page);
    await button(page, 'Lineage tree').click();
    const counts = async () =>
      (await page.getByTestId('lineage-summary').textContent()).match(/\d+/g).map(Number);
    const [tracks, divisions] = await counts();
    expect(divisions).toBeGreaterThan(20);

    const tree = page.getByRole('group', { name: 'Lineage tree' });
    await tree
      .getByRole('button', { name: /frames [1-9]\d* to/ })
      .first()
      .locator('rect')
      .click();
    await soon(() => shownFrame(page)).toBeGreaterThan(0);
    const parent = async () => (await page.getByTestId('parent').textContent()).trim();
    const mother = await parent();
    expect(mother).toMatch(/^Object/);
    await button(page, 'Cut from its parent').click();
    await soon(parent).toBe('None');
    await button(page, 'Set parent…').click();
    await button(page.getByRole('dialog'), 'Set parent').click();
    await soon(parent).toBe(mother);

    await page.getByRole('spinbutton', { name: 'Fewest frames of a track' }).fill('10');
    await soon(async () => (await counts())[0]).toBeLessThan(tracks);
    await exportTo(page, join(folder, 'out'));
    expect(readdirSync(join(folder, 'out')).sort()).toEqual([
      'masks',
      'measurements.csv',
      'run.json',
      'tracks.csv',
    ]);
  });
});
