import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shownFrame, soon } from './editor-steps';
import { describeIn, launchForTest } from './support';

describeIn('browser', 'the Input panel', () => {
  test('says how a recording was read, and changes its channel without leaving the frame', async () => {
    const { page } = await launchForTest('browser', {
      args: [join(import.meta.dirname, '../media/fixtures/ome-positions.tif')],
    });
    const note = page.getByText('channels are shown together');
    await note.waitFor();
    await page.keyboard.press('End');
    await page.getByRole('combobox', { name: 'Channel' }).selectOption({ label: 'R&D' });
    await note.waitFor({ state: 'detached' });
    await soon(() => shownFrame(page)).toBe(5);
    expect(await page.getByRole('combobox', { name: 'Channel' }).inputValue()).toBe('2');
  });
});
