import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { beforeEach, expect, test } from 'vitest';
import {
  closeClip,
  inkAt,
  markedFrames,
  openAfresh,
  openFolder,
  openPanel,
  picture,
  press,
  shareApp,
  shownFrame,
  soon,
} from './editor-steps';
import { button, choosePath, describeIn, drag, exportTo, paintSquare, upToDate, writeClip } from './support';

describeIn('browser', 'opening, exporting and bad input', () => {
  const shared = shareApp();
  let page;
  beforeEach(() => openAfresh((page = shared.page), shared.clip, { live: false }));
  const alerts = async () => (await page.getByRole('alert').allTextContents()).join('\n');
  const smallImage = (path) =>
    sharp({ create: { width: 40, height: 30, channels: 3, background: 'white' } }).toFile(path);

  test('a folder without frames, or of mixed sizes, is refused by name and the marks survive', async () => {
    const empty = join(shared.folder, 'empty');
    mkdirSync(empty);
    const mixed = await writeClip(join(shared.folder, 'mixed'), 3);
    await smallImage(join(mixed, 'frame1.png'));
    await paintSquare(page);
    for (const [folder, cause] of [
      [empty, /empty.*no (frames|images)/i],
      [mixed, /frame1\.png.*40/],
    ]) {
      await openFolder(page, folder);
      await soon(alerts).toMatch(cause);
      await button(page, 'Dismiss').click();
      expect(await inkAt(page, 36, 48)).toBe('Object 1');
    }
  });

  test('a frame that cannot be read is named on screen and by the run, which succeeds once it is mended', async () => {
    const clip = await writeClip(join(shared.folder, 'damaged'), 4);
    // With its header whole, the damage shows only when the frame is read.
    const bytes = readFileSync(join(clip, 'frame3.png'));
    writeFileSync(join(clip, 'frame3.png'), bytes.fill(0, 200, bytes.length - 200));
    await openAfresh(page, clip, { live: false });
    await paintSquare(page);
    await press(page, 'End');
    await soon(alerts).toContain('frame3.png');
    await press(page, 'Home');
    await soon(alerts).toBe('');
    await press(page, 'r');
    await soon(alerts).toContain('frame3.png');
    copyFileSync(join(clip, 'frame2.png'), join(clip, 'frame3.png'));
    await button(page, 'Try again').click();
    await upToDate(page);
    await press(page, 'End');
    await soon(() => shownFrame(page)).toBe(3);
    expect([await alerts(), await markedFrames(page)]).toEqual(['', [0]]);
  });

  test('running or exporting without marks on an object says so', async () => {
    await press(page, 'b', 'x');
    await drag(page, [80, 10], [110, 10]);
    await button(page, 'Run').click();
    await soon(alerts).toMatch(/no marks/i);
    await button(page, 'Export').click();
    const dialog = page.getByRole('dialog', { name: 'Export' });
    await button(dialog, 'Export').click();
    await soon(() => dialog.getByRole('alert').textContent()).toMatch(/no marks/i);
    await button(dialog, 'Cancel').click();
    expect(await markedFrames(page)).toEqual([0]);
  });

  test('a mask of another size, a setting out of range and a drop in a browser are each explained', async () => {
    await smallImage(join(shared.folder, 'small.png'));
    await button(page, 'Import masks').click();
    await choosePath(page, join(shared.folder, 'small.png'));
    await soon(alerts).toMatch(/small\.png.*40/);

    await openPanel(page, 'Advanced');
    const chains = page.getByRole('spinbutton', { name: 'Chains' });
    await chains.fill('-2');
    await press(page, 'Enter');
    await soon(alerts).toContain('chains');
    expect(await chains.inputValue()).toBe('');

    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([''], 'clip.mp4'));
      return transfer;
    });
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    await soon(alerts).toContain('Use Open');
  });

  test('part of a clip is found by browsing, and exported in the chosen formats under its own names', async () => {
    await closeClip(page);
    await button(page, 'Open part of a clip').click();
    await button(page, 'Folder…').click();
    await page.getByRole('textbox', { name: 'Path' }).fill(shared.folder);
    await press(page, 'Enter');
    await button(page, 'square').click();
    await page.getByText('12 files here').waitFor();
    await button(page, 'Choose').click();
    await page.getByLabel('First frame').fill('2');
    await page.getByLabel('Last frame').fill('1');
    await button(page, 'Open').click();
    expect(await page.getByLabel('Last frame').evaluate((input) => input.validity.rangeUnderflow)).toBe(true);
    await page.getByLabel('Last frame').fill('4');
    await button(page, 'Open').click();
    await picture(page).waitFor();

    const out = join(shared.folder, 'part');
    await paintSquare(page);
    await exportTo(page, out);
    expect(readdirSync(join(out, 'masks'))).toEqual(['frame2.png', 'frame3.png', 'frame4.png']);

    await press(page, 'Control+e');
    const dialog = page.getByRole('dialog', { name: 'Export', exact: true });
    await button(dialog, 'Export').click();
    await button(page.getByRole('dialog', { name: 'Replace the earlier export?' }), 'Cancel').click();
    await dialog.getByRole('textbox', { name: 'Folder' }).fill(`${out}-2`);
    await dialog.getByRole('radio', { name: 'Custom' }).check();
    for (const name of ['Masks', 'Interval maps'])
      await dialog.getByRole('checkbox', { name, exact: true }).uncheck();
    await button(dialog, 'Export').click();
    await button(page, 'Done').click();
    expect(readdirSync(`${out}-2`)).toEqual(['probability', 'run.json']);
  });
});
