import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  closeClip,
  colourAt,
  colourOf,
  countColour,
  hover,
  onScreen,
  openAfresh,
  press,
  radio,
  shareApp,
  shownFrame,
  shownResult,
  slider,
  soon,
} from './editor-steps';
import {
  button,
  choosePath,
  describeIn,
  drag,
  edited,
  exportTo,
  MOVING_SQUARE,
  readMask,
  upToDate,
} from './support';
import { PAIR_FRAMES, pairTruth, writeMask, writePair } from './support/pair';

describeIn('browser', 'objects and their lanes', () => {
  const shared = shareApp();
  let page, clip;
  let exports = 0;
  beforeAll(async () => {
    page = shared.page;
    clip = await writePair(join(shared.folder, 'pair'));
  });

  const lane = (id) => page.getByRole('group', { name: `Lane of Object ${id}`, exact: true });
  /** The frames of each thing of one kind in an object's lane. */
  const inLane = (id, kind) => () =>
    lane(id)
      .getByTestId(kind)
      .evaluateAll((all) => all.map(({ dataset }) => dataset.frames ?? dataset.frame));
  const chosen = () =>
    page.getByRole('list', { name: 'Objects' }).locator('[aria-current=true]').getAttribute('aria-label');
  const summary = () => page.getByTestId('frame-summary').textContent();
  const click = async (x, y, options?) => page.mouse.click(...(await onScreen(page, x, y)), options);
  const undo = () => press(page, 'Control+z');

  async function goTo(frame) {
    await press(page, 'Home', ...new Array(frame).fill('ArrowRight'));
    await soon(() => shownFrame(page)).toBe(frame);
  }
  async function importMask(frame, ids) {
    await button(page, 'Import masks').click();
    await choosePath(page, writeMask(join(shared.folder, 'masks'), frame, ids));
    await lane(1).locator(`[data-frame="${frame}"]`).waitFor();
  }
  async function exported() {
    const folder = join(shared.folder, `out${exports++}`);
    await exportTo(page, folder);
    return Array.from({ length: PAIR_FRAMES }, (_, frame) =>
      readMask(join(folder, `masks/frame${frame}.png`)),
    );
  }
  /** For each frame, the exported ids in the middle of the larger square and of the smaller. */
  const owners = async () =>
    (await exported()).map((mask, frame) =>
      [36 + 2 * frame, 104 - 6 * frame].map((x) => mask[48 * MOVING_SQUARE.width + x]).join(''),
    );
  async function showMasks() {
    await radio(page, 'Mask').click();
    await slider(page, 'Opacity').fill('1');
    await soon(() => shownResult(page)).toBe('fresh');
  }

  describe('from nothing', () => {
    beforeEach(() => openAfresh(page, clip, { live: false }));

    test('a click shows its mask before any tracking; a right-click or an Alt-click removes; a drag boxes', async () => {
      expect(await button(page, 'Select').getAttribute('aria-pressed')).toBe('true');
      await drag(page, [36.5, 48.5]);
      await soon(() => shownResult(page)).toBe('fresh');
      await soon(inLane(1, 'found')).toEqual(['0-0']);

      await click(24.5, 36.5, { button: 'right' });
      await page.keyboard.down('Alt');
      await click(48.5, 60.5);
      await page.keyboard.up('Alt');
      await soon(summary).toMatch(/Object 1\s*3 clicks/);
      const legend = await page.locator('figcaption').innerText();
      expect([legend.includes('Not Object 1'), legend.includes('Background')]).toEqual([true, false]);
      const shade = (await colourOf(page, 'Object 1')).map((value) => Math.round(0.35 * value));
      expect(await countColour(page, shade, 2)).toBeGreaterThan(40);

      await press(page, 'b', 'n');
      await drag(page, [90, 34], [118, 62]);
      await soon(() => lane(2).getByTestId('key').getAttribute('data-tip')).toMatch(/^Frame 0: a box/);
      await showMasks();
      await soon(() => colourAt(page, 104, 48)).toEqual(await colourOf(page, 'Object 2'));
      await radio(page, 'Overlay').click();
      await press(page, 'w');
      await click(104.5, 12.5, { button: 'right' });
      const otherShade = (await colourOf(page, 'Object 2')).map((value) => Math.round(0.35 * value));
      await soon(() => countColour(page, otherShade, 2)).toBeGreaterThan(20);
      expect(otherShade).not.toEqual(shade);
      expect(await page.locator('figcaption').innerText()).toMatch(/Not Object 1\s+Not Object 2/);
      await press(page, 'Shift+Delete');
      await soon(inLane(2, 'key')).toEqual([]);
      expect(await inLane(1, 'key')()).toEqual(['0']);
      await undo();
      await soon(inLane(2, 'key')).toEqual(['0']);
    });

    test('U steps through what a click may mean, and the choice is undone and saved', async () => {
      const project = join(shared.folder, 'levels.eigenmask');
      const read = () => JSON.parse(readFileSync(project, 'utf8'));
      const area = async () => countColour(page, await colourOf(page, 'Object 1'));
      await drag(page, [36.5, 48.5]);
      await showMasks();
      await soon(area).toBeGreaterThan(0);
      const ofObject = await area();
      await press(page, 'Control+s');
      await choosePath(page, project);
      await page.getByText(/^Saved levels/).waitFor();

      // Only the networks know if a click is ambiguous, but a level that was chosen is always offered.
      await closeClip(page);
      const work = read();
      work.marks[0].objects[0].level = 'part';
      writeFileSync(project, JSON.stringify(work));
      await button(page, 'Open a project').click();
      await choosePath(page, project);
      await page.getByRole('checkbox', { name: 'Live' }).check();
      await soon(() => radio(page, 'Part').isChecked()).toBe(true);
      await showMasks();

      await press(page, 'u');
      await edited(page).waitFor();
      await upToDate(page);
      await soon(area).toBe(ofObject);
      await press(page, 'Control+s');
      await soon(() => read().marks[0].objects[0]).not.toHaveProperty('level');
      await undo();
      await soon(() => radio(page, 'Part').isChecked()).toBe(true);
    });

    test.skipIf(process.platform === 'win32')('a click straight after N marks the new object', async () => {
      process.kill(shared.app.pid, 'SIGSTOP');
      try {
        await press(page, 'n');
        await drag(page, [104, 48]);
      } finally {
        process.kill(shared.app.pid, 'SIGCONT');
      }
      await soon(inLane(2, 'key')).toEqual(['0']);
      expect(await inLane(1, 'key')()).toEqual([]);
    });

    test('a stroke that starts on a notice is painted', async () => {
      await press(page, 'b', 'Shift+L');
      const { x, y, height } = await page.getByRole('alert').boundingBox();
      await page.mouse.move(x + 60, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(...(await onScreen(page, 36, 48)), { steps: 2 });
      await page.mouse.up();
      await soon(inLane(1, 'key')).toEqual(['0']);
    });

    test('among 100 objects, the list and the lanes find and follow the chosen one', async () => {
      const cells = pairTruth(0).map((_, i) => {
        const [column, row] = [
          Math.floor((i % MOVING_SQUARE.width) / 9),
          Math.floor(i / MOVING_SQUARE.width / 9),
        ];
        return column < 10 && row < 10 ? 1 + 10 * row + column : 0;
      });
      await importMask(0, cells);
      const inView = async (id) => {
        for (const row of [lane(id), button(page, `Object ${id}`)]) {
          await row.waitFor();
          const isOnTop = (element) => {
            const { x, y, height } = element.getBoundingClientRect();
            return element.contains(document.elementFromPoint(x + 30, y + height / 2));
          };
          await soon(() => row.evaluate(isOnTop)).toBe(true);
        }
      };
      await press(page, 'ArrowUp');
      await inView(100);
      expect(await page.getByRole('list', { name: 'Lanes' }).getByRole('listitem').count()).toBeLessThan(12);
      await page.getByRole('textbox', { name: 'Find an object' }).fill('57');
      await press(page, 'Enter');
      await page.getByRole('textbox', { name: 'Find an object' }).press('Escape');
      await press(page, 'ArrowDown');
      expect(await chosen()).toBe('Object 58');
      await inView(58);
    });

    test('masks of some objects say nothing of the others', async () => {
      const paths = [1, 2].map((id) =>
        writeMask(
          join(shared.folder, 'partial'),
          id,
          pairTruth(id).map((each) => (each === id ? id : 0)),
        ),
      );
      await button(page, 'File').click();
      await page.getByRole('menuitem', { name: 'Import masks of some objects' }).click();
      await choosePath(page, dirname(paths[0]));
      await soon(inLane(2, 'key')).toEqual(['2']);
      expect(await page.getByTestId('absent').count()).toBe(0);
    });

    test("an object's class is saved, cleared and undone", async () => {
      const field = page.getByLabel('Class of Object 1');
      await field.fill('<i>fish</i>');
      await press(page, 'Enter', 'Control+s');
      await choosePath(page, join(shared.folder, 'classed'));
      await page.getByText(/^Saved classed/).waitFor();
      const { objects } = JSON.parse(readFileSync(join(shared.folder, 'classed.eigenmask'), 'utf8'));
      expect(objects[0].class).toBe('<i>fish</i>');
      const row = () => button(page, 'Object 1').textContent();
      await press(page, 'n', 'ArrowUp');
      await field.fill('');
      await press(page, 'Enter');
      await soon(row).not.toContain('fish');
      await undo();
      await soon(row).toContain('<i>fish</i>');
    });
  });

  describe('with two tracks', () => {
    beforeAll(async () => {
      await openAfresh(page, clip);
      await importMask(0, pairTruth(0));
    });
    // Going back to the import reuses its run, which opening afresh would not.
    beforeEach(async () => {
      await radio(page, 'Overlay').click();
      await press(page, ...new Array(10).fill('Control+z'));
      await lane(2).waitFor({ state: 'detached' });
      await press(page, 'Control+y');
      await lane(2).waitFor();
      await press(page, 'Home', '1', 'w');
      await upToDate(page);
    });

    test('start here, end here and absent here take an object out of those frames alone', async () => {
      await press(page, '2');
      await goTo(4);
      await button(page, 'End here').click();
      await soon(inLane(2, 'span')).toEqual(['0-4']);
      await goTo(2);
      await press(page, 'a');
      await soon(inLane(2, 'absent')).toEqual(['2-2']);
      await soon(summary).toContain('Absent');
      await goTo(1);
      await press(page, '1', 'i');
      await soon(inLane(1, 'span')).toEqual(['1-5']);
      const seen = await owners();
      expect([seen[0], seen[1], seen[2], seen[5]]).toEqual(['02', '12', '10', '10']);

      await press(page, 'i');
      await soon(inLane(1, 'span')).toEqual(['0-5']);
      await press(page, ...new Array(4).fill('Control+z'));
      await soon(inLane(2, 'span')).toEqual(['0-5']);
      expect(await inLane(2, 'absent')()).toEqual([]);
    });

    test('a locked frame or range refuses marks and outlasts a new threshold, until it is unlocked', async () => {
      const before = await exported();
      await press(page, 'Shift+L');
      await soon(inLane(1, 'lock')).toEqual(['0-0']);
      await soon(summary).toContain('Locked');
      await drag(page, [70, 80]);
      await page
        .getByRole('alert')
        .getByText(/locked/)
        .waitFor();
      await undo();
      await page.getByRole('alert').waitFor({ state: 'detached' });
      await soon(inLane(1, 'lock')).toEqual([]);
      await upToDate(page);

      await goTo(2);
      await press(page, 'q', 'ArrowRight', 'ArrowRight');
      expect(await page.getByTestId('selection').textContent()).toBe('2 to 4');
      await press(page, 'Alt+l');
      for (const id of [1, 2]) await soon(inLane(id, 'lock')).toEqual(['2-4']);
      await slider(page, 'Threshold').fill('0.99');
      expect((await exported()).slice(2, 5)).toEqual(before.slice(2, 5));

      // The playhead is on frame 4.
      const { width } = await slider(page, 'Timeline').boundingBox();
      const position = { x: (3.5 * width) / PAIR_FRAMES, y: 15 };
      await slider(page, 'Timeline').click({ position, modifiers: ['Shift'] });
      await lane(2).click({ button: 'right' });
      await page.getByRole('menuitem', { name: 'Unlock', exact: true }).click();
      await soon(inLane(2, 'lock')).toEqual(['2-2']);
      await slider(page, 'Threshold').fill('0.5');
    });

    test('a track is split, merged and swapped, and each is undone', async () => {
      await goTo(3);
      await press(page, 'Shift+M');
      await soon(chosen).toBe('Object 3');
      expect(await owners()).toEqual(['12', '12', '12', '32', '32', '32']);

      await press(page, '1', 'm');
      await radio(page, 'Object 3').check();
      await button(page, 'Merge').click();
      await lane(3).waitFor({ state: 'detached' });
      expect(await owners()).toEqual(new Array(PAIR_FRAMES).fill('12'));

      await press(page, 'Shift+X');
      await button(page, 'Swap').click();
      await page.getByText('Swapped Object 1 and Object 2 from frame 3 on.').waitFor();
      expect(await owners()).toEqual(['12', '12', '12', '21', '21', '21']);

      await press(page, 'Control+z', 'Control+z');
      await lane(3).waitFor();
      await undo();
      await lane(3).waitFor({ state: 'detached' });
      expect([await inLane(1, 'key')(), await inLane(2, 'key')()]).toEqual([['0'], ['0']]);
    });

    test('by hand, the tools change exactly the painted pixels of a computed mask', async () => {
      const before = (await exported())[2];
      await goTo(2);
      await press(page, 't', 'l');
      await drag(page, [4, 4], [14, 4], [14, 12], [4, 12]);
      await soon(inLane(1, 'key')).toEqual(['0', '2']);
      await press(page, 'e');
      await drag(page, [40.5, 48.5]);
      const expected = before.map((id, i) => {
        const [x, y] = [i % MOVING_SQUARE.width, Math.floor(i / MOVING_SQUARE.width)];
        if (x >= 4 && x < 14 && y >= 4 && y < 12) return 1;
        return Math.abs(x - 40) <= 1 && Math.abs(y - 48) <= 1 ? 0 : id;
      });
      const first = (mask) => mask.map((id) => Number(id === 1));
      expect(first((await exported())[2])).toEqual(first(expected));
      await press(page, 'Control+z', 'Control+z');
      await soon(inLane(1, 'key')).toEqual(['0']);
    });

    test('an edit that is held to its frame leaves all others as they were, on a key too', async () => {
      const before = await exported();
      await press(page, 't', 'l');
      await page.getByRole('checkbox', { name: 'This frame only' }).check();
      expect(await page.getByTestId('next-step').textContent()).toContain('on this frame');
      for (const [frame, marks] of [
        [0, 'whole mask, edited here only'],
        [2, 'edited here only'],
      ]) {
        await soon(() => shownResult(page)).toBe('fresh');
        await hover(page, 4, 4);
        await goTo(frame);
        await drag(page, [24, 12], [52, 12], [52, 30], [24, 30]);
        await soon(summary).toMatch(new RegExp(`Object 1\\s*${marks}`));
        await upToDate(page);
      }
      const changed = (await exported()).map((mask, frame) =>
        mask.filter((id, i) => id !== before[frame][i]),
      );
      expect(changed.map(({ length }) => length)).toEqual([28 * 18, 0, 28 * 18, 0, 0, 0]);
      await page.getByRole('checkbox', { name: 'This frame only' }).uncheck();
    });

    test('solo shows the chosen object alone, and a Ctrl-click chooses the one pointed at', async () => {
      await showMasks();
      await page.keyboard.down('Control');
      await click(104, 48);
      await page.keyboard.up('Control');
      expect(await chosen()).toBe('Object 2');
      const colours = async () => [await colourAt(page, 36, 48), await colourAt(page, 104, 48)];
      const [first, second] = [await colourOf(page, 'Object 1'), await colourOf(page, 'Object 2')];
      await press(page, 'Shift+S');
      await soon(colours).toEqual([[0, 0, 0], second]);
      await press(page, 'ArrowUp');
      await soon(colours).toEqual([first, [0, 0, 0]]);
      await button(page, 'Solo Object 1').click();
      await soon(colours).toEqual([first, second]);
    });

    test('J steps to a contact, which a lock takes off the list; doubt is said in words', async () => {
      await importMask(5, pairTruth(5));
      await upToDate(page);
      const contact = page.getByRole('button', { name: 'Object 1 meets Object 2' });
      await contact.waitFor();
      await goTo(2);
      await soon(summary).toMatch(/(About|Under) \d+% may be wrong/);
      for (
        let presses = 0;
        presses < 10 && (await contact.getAttribute('aria-current')) !== 'true';
        presses++
      )
        await press(page, 'j');
      await soon(() => shownFrame(page)).toBe(5);
      expect(await contact.getAttribute('aria-current')).toBe('true');
      await press(page, 'Alt+l');
      await contact.waitFor({ state: 'detached' });
    });

    test('Y takes a place off the list for good, and a checked frame that changes comes back', async () => {
      const progress = () => page.getByTestId('review-progress').textContent();
      const places = page.getByRole('list', { name: 'Places to check' }).getByRole('button');
      await importMask(5, pairTruth(5));
      await upToDate(page);
      await page.getByRole('button', { name: 'Object 1 meets Object 2' }).waitFor();
      const frames = await places.evaluateAll((all) => all.map(({ dataset }) => Number(dataset.frame)));
      await press(page, 'j');
      for (const [done, frame] of frames.entries()) {
        await soon(progress).toContain(`${done} checked, ${frames.length - done} left`);
        await soon(() => shownFrame(page)).toBe(frame);
        await soon(() => shownResult(page)).toBe('fresh');
        await press(page, 'y');
      }
      await page.getByText(/^All done/).waitFor();

      await goTo(2);
      await soon(() => shownResult(page)).toBe('fresh');
      await press(page, '1');
      await button(page, 'Looks right').click();
      await soon(summary).toContain('Checked');
      await press(page, 'Home');
      // Both of its key masks now have only the left half of the square.
      for (const frame of [0, 5]) {
        const half = pairTruth(frame).map((id, i) =>
          id === 1 && i % MOVING_SQUARE.width >= 36 + 2 * frame ? 0 : id,
        );
        await importMask(frame, half);
      }
      await page.getByRole('button', { name: 'Object 1 has changed' }).first().waitFor({ timeout: 60_000 });
      await page
        .getByText(/that you had checked/)
        .first()
        .waitFor();
    });

    test('the picture is never called out of date while the top bar says that it is up to date', async () => {
      await page.evaluate(() => {
        new MutationObserver(() => {
          const text = document.body.textContent;
          globalThis.contradicted ||= text.includes('Up to date') && text.includes('Out of date');
        }).observe(document.body, { subtree: true, childList: true, characterData: true });
      });
      await goTo(3);
      await slider(page, 'How sure').fill('0.6');
      await drag(page, [42, 48]);
      await soon(inLane(1, 'key')).toEqual(['0', '3']);
      await upToDate(page);
      await soon(() => shownResult(page)).toBe('fresh');
      expect(await page.evaluate(() => globalThis.contradicted)).toBe(false);
    });
  });
});
