// Every frame has an imported mask here, so what is listed follows from the masks and not from the networks.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { beforeAll, expect, test } from 'vitest';
import {
  closeClip,
  colourAt,
  openAfresh,
  openPanel,
  press,
  shareApp,
  shownFrame,
  shownResult,
  slider,
  soon,
} from './editor-steps';
import { button, choosePath, describeIn, drag, MOVING_SQUARE, upToDate, writeClip } from './support';
import { writeMask } from './support/pair';

const { width, height } = MOVING_SQUARE;
const FRAMES = Array.from({ length: 12 }, (_, frame) => frame);
/** For each pair of objects, the frames on which it touches. The first pair is a horse and its rider. */
const TOUCHING = [FRAMES, [2, 6, 10], [2, 8], [2, 9]];

/** A row of two blocks for each pair. */
function masksOf(frame: number) {
  return Uint8Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    const pair = Math.floor(y / 24);
    if (y % 24 < 6 || y % 24 >= 18) return 0;
    if (x >= 10 && x < 50) return 2 * pair + 1;
    const left = TOUCHING[pair].includes(frame) ? 50 : 70;
    return x >= left && x < left + 40 ? 2 * pair + 2 : 0;
  });
}

describeIn('browser', 'a review in the least window', () => {
  const shared = shareApp({ viewport: { width: 960, height: 575 } });
  let page;
  beforeAll(() => void (page = shared.page));

  const rows = () => page.getByRole('list', { name: 'Places to check' }).getByRole('button');
  const listed = () => rows().evaluateAll((all) => all.map(({ dataset }) => Number(dataset.frame)));
  const progress = async () => (await page.getByTestId('review-progress').textContent()).trim();
  async function reopen(project: string) {
    await closeClip(page);
    await button(page, 'Open a project').click();
    await choosePath(page, project);
  }

  test('lists each frame once, worst first, is saved, and reopens only what really changes', async () => {
    await openAfresh(page, shared.clip);
    for (const frame of FRAMES) writeMask(join(shared.folder, 'masks'), frame, masksOf(frame));
    await button(page, 'File').click();
    await page.getByRole('menuitem', { name: 'Import a folder of masks' }).click();
    await choosePath(page, join(shared.folder, 'masks'));
    await soon(listed).toEqual([2, 6, 8, 9, 10]);
    expect(await progress()).toBe('0 checked, 5 left');
    expect(await rows().first().innerText()).toMatch(/Object 3 meets Object 4.*\+2/s);

    for (const frame of [2, 6, 8, 9, 10, 2]) {
      await press(page, 'j');
      await soon(() => shownFrame(page)).toBe(frame);
    }
    const rowsInView = () =>
      rows().evaluateAll(
        (all) =>
          all.filter((row) => {
            const { x, top, bottom } = row.getBoundingClientRect();
            return [top + 2, bottom - 2].every((y) => row.contains(document.elementFromPoint(x + 40, y)));
          }).length,
      );
    await soon(rowsInView).toBeGreaterThan(3);

    for (const next of [6, 8]) {
      await soon(() => shownResult(page)).toBe('fresh');
      await press(page, 'y');
      await soon(() => shownFrame(page)).toBe(next);
    }
    const project = join(shared.folder, 'reviewed.eigenmask');
    await press(page, 'Control+s');
    await choosePath(page, project);
    await page.getByText(/^Saved reviewed/).waitFor();
    await reopen(project);
    await soon(listed).toEqual([8, 9, 10]);
    expect(await progress()).toBe('2 checked, 3 left');

    // A mark in the window would withdraw the check of its frame, so these blocks are narrowed in the file.
    const work = JSON.parse(readFileSync(project, 'utf8'));
    for (const [frame, id, columns] of [
      [2, 3, 1],
      [2, 5, 12],
      [6, 3, 24],
    ]) {
      const own = work.marks[frame].objects.find((object) => object.id === id);
      const [x, y, wide, high] = own.mask.box;
      own.mask = { box: [x + columns, y, wide - columns, high], runs: [0, (wide - columns) * high] };
    }
    writeFileSync(join(shared.folder, 'changed.eigenmask'), JSON.stringify(work));
    await reopen(join(shared.folder, 'changed.eigenmask'));
    await soon(listed).toEqual([6, 2, 8, 9, 10]);
    expect(await rows().first().innerText()).toMatch(/Object 3 has changed\s+By 60% since/);
    await press(page, 'j', 'j');
    const onFrame = () => page.getByRole('list', { name: 'On this frame' }).innerText();
    await soon(onFrame).toContain('Object 5 has changed');
    expect(await onFrame()).not.toContain('Object 3');
  });

  test('a broad part in dispute stays bright where thin outlines are dimmed', async () => {
    // To the colour key, this patch beside the square is neither object nor background.
    const clip = await writeClip(join(shared.folder, 'patched'), 1);
    const patch = { create: { width: 40, height: 40, channels: 3, background: '#ffffff' } } as const;
    const frame = join(clip, 'frame0.png');
    const patched = await sharp(frame)
      .composite([{ input: patch, left: 52, top: 28 }])
      .toBuffer();
    await sharp(patched).toFile(frame);
    await openAfresh(page, clip);
    await openPanel(page, 'Colour key');
    await button(page, 'Pick the object colour').click();
    await drag(page, [36.5, 48.5]);
    await drag(page, [110.5, 10.5]);
    await upToDate(page);
    await page.getByRole('button', { name: /^View/ }).click();
    await page.getByRole('menuitem', { name: 'Uncertainty' }).click();
    await slider(page, 'Opacity').fill('1');
    await slider(page, 'Scale ends at').fill('0.25');
    expect(await page.getByRole('checkbox', { name: 'Dim thin outlines' }).isChecked()).toBe(true);
    await soon(() => colourAt(page, 68, 48)).toEqual([252, 255, 164]);
    expect((await colourAt(page, 10, 85))[0]).toBeLessThan(60);
  });
});
