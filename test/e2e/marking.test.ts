import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { beforeEach, expect, test } from 'vitest';
import {
  colourAt,
  hover,
  inkAt,
  markedFrames,
  onScreen,
  openAfresh,
  openPanel,
  picture,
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
  exportTo,
  MOVING_SQUARE,
  paintSquare,
  readMask,
  truthOf,
  upToDate,
} from './support';

describeIn('browser', 'marking', () => {
  const shared = shareApp();
  let page;
  beforeEach(async () => {
    await openAfresh((page = shared.page), shared.clip, { live: false });
    await press(page, 'b');
  });
  const summary = () => page.getByTestId('frame-summary').textContent();

  test('the brush paints the object or the background, and the eraser takes paint away', async () => {
    await drag(page, [70, 10.5], [110, 10.5]);
    await press(page, 'x');
    await drag(page, [70, 20.5], [110, 20.5]);
    await page.mouse.click(...(await onScreen(page, 90.5, 30.5)), { button: 'right' });
    await press(page, 'e');
    await drag(page, [100.5, 5], [100.5, 25]);
    const read = () =>
      Promise.all(
        [
          [80, 10],
          [80, 20],
          [90, 30],
          [100, 10],
          [100, 20],
          [80, 15],
        ].map(([x, y]) => inkAt(page, x, y)),
      );
    await soon(read).toEqual(['Object 1', 'background', 'Object 1', null, null, null]);
    expect(await markedFrames(page)).toEqual([0]);
  });

  test('the cursor has the size of the brush, which the brackets change', async () => {
    await hover(page, 90, 40);
    const scale = (await picture(page).boundingBox()).width / MOVING_SQUARE.width;
    const diameter = async () => (await page.getByTestId('brush').boundingBox()).width / scale;
    expect(await diameter()).toBeCloseTo(3, 1);
    await press(page, ...']]]]]]]][');
    expect(await slider(page, 'Size').getAttribute('aria-valuetext')).toBe('16 px');
    expect(await diameter()).toBeCloseTo(16, 1);
    await drag(page, [90, 40]);
    await soon(() => inkAt(page, 97, 40)).toBe('Object 1');
    expect(await inkAt(page, 98, 40)).toBeNull();
  });

  test('the lasso and the polygon fill, and Escape gives a polygon up', async () => {
    const click = async (...corners) => {
      for (const [x, y] of corners) await page.mouse.click(...(await onScreen(page, x, y)));
    };
    await press(page, 'l');
    await drag(page, [60, 5], [100, 5], [100, 45]);
    await press(page, 'p');
    await click([5, 5], [40, 5], [40, 25]);
    await press(page, 'Escape', 'x');
    await click([60, 60], [100, 60], [120, 94], [100, 90], [60, 90]);
    await press(page, 'Backspace');
    await click([60, 90], [60, 60]);
    await soon(() => inkAt(page, 65, 85)).toBe('background');
    expect([await inkAt(page, 90, 15), await inkAt(page, 70, 35), await inkAt(page, 35, 10)]).toEqual([
      'Object 1',
      null,
      null,
    ]);
  });

  test("a pen's pressure sets the width of its stroke", async () => {
    await press(page, ...']]]]]]]]');
    const device = await page.context().newCDPSession(page);
    for (const [type, column, force] of [
      ['mousePressed', 70, 0.05],
      ['mouseMoved', 110, 1],
      ['mouseReleased', 110, 0],
    ]) {
      const [x, y] = await onScreen(page, column, 40);
      await device.send('Input.dispatchMouseEvent', {
        type,
        x,
        y,
        force,
        pointerType: 'pen',
        button: 'left',
        buttons: 1,
        clickCount: 1,
      });
    }
    await soon(() => inkAt(page, 110, 46)).toBe('Object 1');
    expect([await inkAt(page, 70, 40), await inkAt(page, 70, 44)]).toEqual(['Object 1', null]);
  });

  test.skipIf(process.platform === 'win32')(
    'strokes are drawn at once, even while the engine cannot answer',
    async () => {
      process.kill(shared.app.pid, 'SIGSTOP');
      try {
        await drag(page, [70, 10.5], [110, 10.5]);
        await soon(() => inkAt(page, 90, 10)).toBe('Object 1');
        expect(await markedFrames(page)).toEqual([]);
      } finally {
        process.kill(shared.app.pid, 'SIGCONT');
      }
      await soon(() => markedFrames(page)).toEqual([0]);
      expect(await inkAt(page, 90, 10)).toBe('Object 1');
    },
  );

  test('the wheel zooms at the pointer, Space pans without painting or playing, and F fits', async () => {
    const fitted = await picture(page).boundingBox();
    const pointer = await onScreen(page, 100, 30);
    await page.mouse.move(...pointer);
    await page.mouse.wheel(0, -160);
    await soon(async () => (await picture(page).boundingBox()).width).toBeGreaterThan(1.3 * fitted.width);
    const offBy = async (dx, dy) => {
      const [x, y] = await onScreen(page, 100, 30);
      return Math.hypot(x - pointer[0] - dx, y - pointer[1] - dy);
    };
    expect(await offBy(0, 0)).toBeLessThan(2);

    await page.keyboard.down('Space');
    await page.mouse.down();
    await page.mouse.move(pointer[0] - 60, pointer[1] + 40, { steps: 2 });
    await page.mouse.up();
    await page.keyboard.up('Space');
    expect(await offBy(-60, 40)).toBeLessThan(2);
    expect(await button(page, 'Play').isVisible()).toBe(true);
    expect(await button(page, 'Undo').isDisabled()).toBe(true);
    await press(page, 'f');
    expect(await picture(page).boundingBox()).toEqual(fitted);
  });

  test('two fingers zoom, and leave no paint', async () => {
    const { width } = await picture(page).boundingBox();
    const [x, y] = await onScreen(page, 64, 48);
    const device = await page.context().newCDPSession(page);
    for (const [type, reach] of [
      ['touchStart', 50],
      ['touchMove', 100],
      ['touchEnd', 0],
    ]) {
      const touchPoints = reach ? [-1, 1].map((side, id) => ({ id, x: x + side * reach, y })) : [];
      await device.send('Input.dispatchTouchEvent', { type, touchPoints });
    }
    await soon(async () => (await picture(page).boundingBox()).width / width).toBeCloseTo(2, 1);
    expect(Math.abs((await onScreen(page, 64, 48))[0] - x)).toBeLessThan(3);
    expect(await button(page, 'Undo').isDisabled()).toBe(true);
  });

  test('objects are added, named, coloured, chosen by number, hidden and deleted', async () => {
    const name = '<b>Cell</b> x';
    await button(page, 'Add object').click();
    await button(page, 'Rename Object 2').click();
    await page.keyboard.type(`${name}\n`);
    await page.getByLabel(`Colour of ${name}`).fill('#ff00ff');
    await button(page, 'Brush').click();
    await drag(page, [70, 10.5], [110, 10.5]);
    await press(page, '1');
    await drag(page, [70, 20.5], [110, 20.5]);
    const read = async () => [await inkAt(page, 90, 10), await inkAt(page, 90, 20)];
    await soon(read).toEqual([name, 'Object 1']);
    expect((await colourAt(page, 90, 10))[2]).toBeGreaterThan(215);

    await button(page, `Hide ${name}`).click();
    await soon(read).toEqual([null, 'Object 1']);
    await button(page, `Show ${name}`).click();
    await button(page, 'Object 1').hover();
    await button(page, 'Delete Object 1').click();
    await soon(() => page.getByRole('list', { name: 'Objects' }).getByRole('listitem').count()).toBe(1);
    await press(page, 'Control+z');
    await soon(read).toEqual([name, 'Object 1']);
  });

  test('undo goes all the way back and to the frame that changed, and redo returns', async () => {
    for (let frame = 0; frame < 4; frame++) {
      await soon(() => shownFrame(page)).toBe(frame);
      await drag(page, [90.5, 10.5]);
      await press(page, 'ArrowRight');
    }
    await press(page, 'Control+z');
    await soon(() => shownFrame(page)).toBe(3);
    await press(page, ...new Array(3).fill('Control+z'));
    await soon(() => markedFrames(page)).toEqual([]);
    expect(await button(page, 'Undo').isDisabled()).toBe(true);
    await soon(() => shownFrame(page)).toBe(0);
    expect(await inkAt(page, 90, 10)).toBeNull();
    await press(page, 'Control+Shift+z', 'Control+y');
    await soon(() => markedFrames(page)).toEqual([0, 1]);
    await soon(() => inkAt(page, 90, 10)).toBe('Object 1');
  });

  test('the window says what a mark became, how far it reached, and when a frame is final', async () => {
    const { x, y, side, speed } = MOVING_SQUARE;
    const run = async () => {
      await press(page, 'r');
      await upToDate(page);
    };
    await press(page, 'w');
    await page.mouse.click(...(await onScreen(page, 36, 48)));
    await soon(summary).toContain('not final yet');
    await run();
    await soon(summary).toContain('Final. Key frame');
    await press(page, 'End');
    await soon(summary).toMatch(/no marks.*Final\.\s*$/s);

    await press(page, 't');
    const [left, right] = [x + 11 * speed + 4, x + 11 * speed + side - 4];
    await page.getByRole('checkbox', { name: 'This frame only' }).check();
    await drag(page, [left, y + side + 1], [right, y + side + 1]);
    await run();
    await soon(summary).toContain('edited here only');
    expect(await page.getByTestId('reach').count()).toBe(0);
    expect(await page.getByTestId('key').last().getAttribute('data-tip')).toContain('for this frame only');

    await page.getByRole('checkbox', { name: 'This frame only' }).uncheck();
    await hover(page, left, y);
    await press(page, ']', ']', ']', ']');
    await drag(page, [left, y - 2], [right, y - 2]);
    await run();
    await soon(summary).toMatch(/Correction: reaches frames \d+ to 11/);
    expect(await summary()).not.toContain('Under 1%');
    expect(await page.getByTestId('reach').first().getAttribute('data-frames')).toMatch(/^\d+-11$/);

    await button(page, 'Make key frame').click();
    await run();
    await soon(summary).toContain('Final. Key frame');
    expect(await summary()).toMatch(/About \d+% may be wrong/);
  });

  test('a frame that is accepted or made a key keeps its doubt, whether it had marks or not', async () => {
    await page.getByRole('checkbox', { name: 'Live' }).check();
    await paintSquare(page);
    for (const [move, frame, command] of [
      ['Home', 0, 'k'],
      ['End', 11, 'k'],
      ['ArrowLeft', 10, 'Shift+K'],
    ]) {
      await upToDate(page);
      await press(page, move);
      await soon(() => shownFrame(page)).toBe(frame);
      await soon(() => shownResult(page)).toBe('fresh');
      await press(page, command);
      await soon(summary).toMatch(/whole mask.*About \d+% may be wrong.*Final\./s);
    }
    expect(await summary()).toContain('Key frame');
  });

  test('an imported mask and an accepted result become key frames, and the masks are exported', async () => {
    const { width, height } = MOVING_SQUARE;
    const masks = join(shared.folder, 'masks');
    mkdirSync(masks);
    await sharp(
      truthOf(3).map((inside) => 255 * inside),
      { raw: { width, height, channels: 1 } },
    ).toFile(join(masks, 'frame3.png'));
    await button(page, 'Import masks').click();
    await choosePath(page, join(masks, 'frame3.png'));
    await soon(() => shownFrame(page)).toBe(3);
    await soon(summary).toContain('whole mask');

    await press(page, 'End', 'r');
    await upToDate(page);
    await button(page, 'Accept masks').click();
    await soon(() => markedFrames(page)).toEqual([3, 11]);
    await soon(summary).toContain('whole mask');
    await exportTo(page, join(shared.folder, 'out'));
    const truth = truthOf(8);
    const wrong = readMask(join(shared.folder, 'out/masks/frame8.png')).filter((id, i) => id !== truth[i]);
    expect(wrong.length).toBeLessThan(0.15 * MOVING_SQUARE.side ** 2);

    await button(page, 'Clear marks').click();
    await soon(() => markedFrames(page)).toEqual([3]);
  });

  test('the current frame answers first, a stroke supersedes the run, and old results show as stale', async () => {
    const progress = () => page.getByRole('status', { name: 'Progress' }).textContent();
    const setSweeps = async (sweeps) => {
      await page.getByRole('spinbutton', { name: 'Sweeps' }).fill(sweeps);
      await page.getByRole('spinbutton', { name: 'Sweeps' }).blur();
    };
    await page.getByRole('checkbox', { name: 'Live' }).check();
    await slider(page, 'Timeline').evaluate((timeline) => {
      new MutationObserver(() => {
        if (timeline.querySelector('[data-testid=frames-fresh]'))
          globalThis.atFirstResult ??= timeline.ariaValueText;
      }).observe(timeline, { subtree: true, attributes: true, childList: true });
    });
    await press(page, 'End');
    await soon(() => shownFrame(page)).toBe(11);
    await drag(page, [54, 42], [62, 54]);
    await upToDate(page);
    expect(await page.evaluate(() => globalThis.atFirstResult)).toBe('Frame 11, marked, up to date');
    await soon(() => shownResult(page)).toBe('fresh');

    await page.getByRole('checkbox', { name: 'Live' }).uncheck();
    await radio(page, 'Background').click();
    await drag(page, [80, 10], [110, 10]);
    await soon(() => shownResult(page)).toBe('stale');
    await page.getByRole('region', { name: 'Picture' }).getByText('Out of date').waitFor();
    expect(await page.getByTestId('frames-fresh').count()).toBe(0);

    await page.getByRole('checkbox', { name: 'Live' }).check();
    await upToDate(page);
    // Only a correction needs a chain.
    await hover(page, 50, 40);
    await press(page, 'ArrowLeft', 'ArrowLeft', 'ArrowLeft');
    await soon(() => shownFrame(page)).toBe(8);
    await soon(() => shownResult(page)).toBe('fresh');
    await press(page, 't', ']', ']', ']', ']');
    await drag(page, [42, 30], [60, 30]);
    await soon(summary).toContain('Correction');
    await press(page, 't');
    await radio(page, 'Background').click();
    await upToDate(page);
    // A run that would take hours: only by superseding it can the next change be answered.
    await openPanel(page, 'Advanced');
    await setSweeps('9000000');
    await soon(progress).toMatch(/Tracking|Sampling/);
    await drag(page, [80, 80], [110, 80]);
    await button(page, 'Cancel run').click();
    await soon(progress).toContain('Cancelled');
    await press(page, 'r');
    await soon(progress).toMatch(/Tracking|Sampling/);
    await setSweeps('');
    await upToDate(page);
    expect(await page.getByTestId('frames-stale').count()).toBe(0);
  });

  test('the colour key takes two colours from the picture, and needs no strokes', async () => {
    await openPanel(page, 'Colour key');
    await button(page, 'Pick the object colour').click();
    const [red, green] = [await colourAt(page, 36, 48), await colourAt(page, 90, 10)];
    await drag(page, [36.5, 48.5]);
    await drag(page, [90.5, 10.5]);
    const hex = (colour) => `#${Buffer.from(colour).toString('hex')}`;
    await soon(() => page.getByTestId('backgroundColor').textContent()).toBe(hex(green));
    expect(await page.getByTestId('keyColor').textContent()).toBe(hex(red));
    await press(page, 'r');
    await upToDate(page);
    await hover(page, 36, 48);
    await soon(() => page.getByTestId('readout').textContent()).toMatch(/probability (0\.9|1\.0)/);
    expect(await markedFrames(page)).toEqual([]);
  });

  test('keys step through the frames, leave typing alone, and are listed', async () => {
    for (const [key, frame] of [
      ['ArrowRight', 1],
      ['Shift+ArrowRight', 11],
      ['ArrowLeft', 10],
      ['Shift+ArrowLeft', 0],
      ['End', 11],
    ]) {
      await press(page, key);
      await soon(() => shownFrame(page)).toBe(frame);
    }
    await press(page, 'e');
    await page.getByRole('spinbutton', { name: 'Frame', exact: true }).fill('');
    await press(page, 'b', '4', 'Enter');
    await soon(() => shownFrame(page)).toBe(4);
    expect(await button(page, 'Eraser').getAttribute('aria-pressed')).toBe('true');
    await press(page, 'b');
    expect(await button(page, 'Brush').getAttribute('aria-pressed')).toBe('true');

    await press(page, '?');
    const list = page.getByRole('dialog', { name: 'Keyboard shortcuts' });
    expect(await list.innerText()).toMatch(/Swap object and background\s+X/);
    await press(page, 'Escape');
    await list.waitFor({ state: 'detached' });
  });

  test('Ctrl+S saves a project, which the first screen then offers', async () => {
    await paintSquare(page);
    await press(page, 'Control+s');
    await choosePath(page, join(shared.folder, 'kept'));
    await page.getByText(/^Saved kept/).waitFor();
    await button(page, 'File').click();
    await press(page, 'End', 'ArrowUp', 'Enter');
    await page.getByRole('button', { name: /^kept/ }).click();
    await picture(page).waitFor();
    await soon(() => inkAt(page, 36, 48)).toBe('Object 1');
  });
});
