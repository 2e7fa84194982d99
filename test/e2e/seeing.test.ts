import axe from 'axe-core';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import {
  closeClip,
  colourAt,
  colourOf,
  countColour,
  hover,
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
  describeIn,
  drag,
  exportTo,
  MOVING_SQUARE,
  paintSquare,
  readMask,
  upToDate,
} from './support';

/** In frame 5, on the square and far from it. */
const INSIDE = [46, 48] as const;
const OUTSIDE = [120, 4] as const;

describeIn('browser', 'seeing', () => {
  const shared = shareApp({ deviceScaleFactor: 2 });
  let page, objectColour;
  const original = async (x, y) => {
    const pixels = await sharp(join(shared.clip, 'frame5.png')).raw().toBuffer();
    return [...pixels.subarray(3 * (y * MOVING_SQUARE.width + x)).subarray(0, 3)];
  };
  const view = async (name, opacity?) => {
    await radio(page, name).click();
    if (opacity) await slider(page, 'Opacity').fill(opacity);
  };
  const legend = () => page.locator('figcaption').first().innerText();
  /** The pointer gives the keys back to the editor. */
  const goTo = async (frame) => {
    const { width } = await slider(page, 'Timeline').boundingBox();
    await slider(page, 'Timeline').click({ position: { x: ((frame + 0.5) * width) / 12, y: 15 } });
    await soon(() => shownFrame(page)).toBe(frame);
    await soon(() => shownResult(page)).toBe('fresh');
  };
  const violations = async () => {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() =>
      globalThis.axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21aa'] }),
    );
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  };

  beforeAll(async () => {
    page = shared.page;
    // A crisp square leaves the posterior in no doubt, and nothing to see.
    for (const name of readdirSync(shared.clip)) {
      const path = join(shared.clip, name);
      writeFileSync(path, await sharp(readFileSync(path)).blur(3).toBuffer());
    }
    await openAfresh(page, shared.clip);
    await paintSquare(page);
    await upToDate(page);
    objectColour = await colourOf(page, 'Object 1');
  });
  beforeEach(async () => {
    await view('Overlay');
    await goTo(5);
    await press(page, 'f');
  });

  test('the overlay tints the object by the opacity, and the outline leaves it clear', async () => {
    await view('Overlay', '1');
    await soon(() => colourAt(page, ...INSIDE)).toEqual(objectColour);
    expect(await colourAt(page, ...OUTSIDE)).toEqual(await original(...OUTSIDE));
    await view('Overlay', '0');
    await soon(() => colourAt(page, ...INSIDE)).toEqual(await original(...INSIDE));
    await view('Overlay', '0.5');
    await view('Outline');
    await soon(() => colourAt(page, ...INSIDE)).toEqual(await original(...INSIDE));
    expect(await countColour(page, objectColour)).toBeGreaterThan(2000);
    expect(await legend()).toContain('Object 1');
  });

  test('the probability and both scales of the interval have their colours and legends', async () => {
    await view('Probability', '1');
    await soon(() => colourAt(page, ...OUTSIDE)).toEqual([68, 1, 84]);
    expect((await colourAt(page, ...INSIDE))[1]).toBeGreaterThan(220);
    expect(await legend()).toMatch(/Probability\s+0\s+1/);
    await view('Uncertainty');
    await soon(() => colourAt(page, ...OUTSIDE)).toEqual([0, 0, 4]);
    await radio(page, 'Red to white').click();
    await slider(page, 'Scale ends at').fill('0.05');
    await soon(() => colourAt(page, ...OUTSIDE)).toEqual([255, 0, 0]);
    expect(await countColour(page, [255, 255, 255], 200)).toBeGreaterThan(0);
    expect(await legend()).toMatch(/≥ 0.05.*width of the 95% interval/s);
  });

  test('the threshold changes the mask without a run, and the mask on screen is the exported one', async () => {
    await view('Mask', '1');
    await press(page, '0');
    const area = () => countColour(page, objectColour);
    await slider(page, 'Threshold').fill('0.02');
    const generous = await area();
    await slider(page, 'Threshold').fill('0.9');
    await soon(area).toBeLessThan(generous);
    expect(await page.getByTestId('frames-stale').count()).toBe(0);
    expect(await page.getByRole('status', { name: 'Progress' }).innerText()).toBe('Up to date');
    await exportTo(page, join(shared.folder, 'out'));
    expect(readMask(join(shared.folder, 'out/masks/frame5.png')).filter(Boolean).length).toBe(await area());
    await slider(page, 'Threshold').fill('0.5');
  });

  test('at actual size on a dense screen, each pixel of the frame is one pixel of the screen', async () => {
    await view('Outline');
    await button(page, 'Actual pixels').click();
    const box = await picture(page).boundingBox();
    expect(box.width).toBe(MOVING_SQUARE.width / 2);
    const screen = sharp(await page.screenshot()).removeAlpha();
    const strip = { width: MOVING_SQUARE.width, height: 16 };
    const seen = await screen
      .extract({ ...strip, left: 2 * box.x, top: 2 * box.y })
      .raw()
      .toBuffer();
    expect(seen).toEqual(
      await sharp(join(shared.clip, 'frame5.png'))
        .extract({ ...strip, left: 0, top: 0 })
        .raw()
        .toBuffer(),
    );
  });

  test('the three maps stand side by side and zoom together', async () => {
    await view('Side by side', '1');
    const maps = ['Probability', 'Mask', 'Uncertainty'].map((name) => page.getByRole('figure', { name }));
    const placement = (map) => map.getByRole('img').getAttribute('style');
    await maps[1].hover();
    const before = await placement(maps[0]);
    await page.mouse.wheel(0, -160);
    await soon(() => placement(maps[0])).not.toBe(before);
    expect(new Set(await Promise.all(maps.map(placement))).size).toBe(1);
    expect(await colourAt(page, ...INSIDE, (await page.getByRole('figure').count()) - 2)).toEqual(
      objectColour,
    );
  });

  test('the pointer reads the probability and its interval, which narrows with the credible level', async () => {
    const read = async (x, y) => {
      await hover(page, x + 0.5, y + 0.5);
      const text = await page.getByTestId('readout').textContent();
      expect(text).toContain(`x ${x}, y ${y}`);
      return text.match(/\d\.\d\d/g).map(Number);
    };
    expect((await read(...INSIDE))[0]).toBeGreaterThan(0.9);
    expect((await read(...OUTSIDE))[2]).toBeLessThan(0.1);
    const widthAcrossEdge = async () => {
      let sum = 0;
      for (let x = 27; x < 33; x++) await read(x, 48).then(([, lower, upper]) => (sum += upper - lower));
      return sum;
    };
    const wide = await widthAcrossEdge();
    await slider(page, 'How sure').fill('0.5');
    await soon(widthAcrossEdge).toBeLessThan(wide);
    await slider(page, 'How sure').fill('0.95');
  });

  test('the credible bounds are drawn as outlines on request', async () => {
    await view('Outline');
    const white = () => countColour(page, [255, 255, 255], 10);
    expect(await white()).toBe(0);
    await page.getByRole('checkbox', { name: 'Sure and possible' }).check();
    await soon(white).toBeGreaterThan(100);
    expect(await legend()).toMatch(/Surely inside\s+Possibly inside/);
    await page.getByRole('checkbox', { name: 'Sure and possible' }).uncheck();
  });

  test('the timeline has thumbnails, marks and doubt, and leads to the most doubtful frame', async () => {
    await soon(() => page.getByTestId('thumbnail').count()).toBe(12);
    const points = (await page.getByTestId('doubt-curve').getAttribute('points')).split(' ');
    expect(points).toHaveLength(14);
    await page.getByTestId('marker').click();
    expect(await slider(page, 'Timeline').getAttribute('aria-valuetext')).toBe('Frame 0, marked, up to date');
    await button(page, 'Go to the most doubtful frame').click();
    const depths = points.slice(1, -1).map((point) => Number(point.split(',')[1]));
    await soon(() => shownFrame(page)).toBe(depths.indexOf(Math.min(...depths)));
  });

  test('Space plays every frame in turn with its overlay, and loops', async () => {
    await picture(page).evaluate((element) => {
      globalThis.played = [];
      const note = () => globalThis.played.push(`${element.dataset.frame} ${element.dataset.result}`);
      new MutationObserver(note).observe(element, { attributeFilter: ['data-frame'] });
    });
    await press(page, 'Space');
    await page.waitForFunction(() => globalThis.played.length >= 9);
    await press(page, 'Space');
    const played = await page.evaluate(() => globalThis.played.slice(0, 9));
    expect(played).toEqual([6, 7, 8, 9, 10, 11, 0, 1, 2].map((frame) => `${frame} fresh`));
    expect(await button(page, 'Play').isVisible()).toBe(true);
  });

  test('brightness and contrast change the screen, and Reset restores it', async () => {
    const plain = await original(...OUTSIDE);
    await openPanel(page, 'Brightness and contrast');
    await slider(page, 'Brightness').fill('-1');
    await soon(async () => Math.abs((await colourAt(page, ...OUTSIDE))[1] - plain[1] / 2)).toBeLessThan(1);
    await button(page, 'Auto').click();
    await soon(async () => (await colourAt(page, ...OUTSIDE))[0]).toBeLessThan(plain[0]);
    await button(page, 'Reset').click();
    await soon(() => colourAt(page, ...OUTSIDE)).toEqual(plain);
  });

  test("the plots show the object's path and its area within a band", async () => {
    await button(page, 'Plots').click();
    const points = async () =>
      (await page.getByTestId('path').getAttribute('d')).match(/[\d.]+/g).map(Number);
    await soon(async () => (await points()).length).toBe(24);
    const path = await points();
    expect(Math.abs(path[22] - path[0] - 11 * MOVING_SQUARE.speed)).toBeLessThan(3);
    const caption = await page.getByTestId('area').textContent();
    const [area, , lower, upper] = caption.match(/\d[\d,]*/g).map((text) => Number(text.replace(',', '')));
    // The square is blurred, so its outline may lie about two pixels either way.
    expect(Math.abs(Math.sqrt(area) - MOVING_SQUARE.side)).toBeLessThan(4.5);
    expect([lower < area, area < upper]).toEqual([true, true]);
    const chart = page.getByRole('img', { name: 'Area of each object' });
    await chart.click({ position: { x: (await chart.boundingBox()).width - 16, y: 30 } });
    await soon(() => shownFrame(page)).toBe(11);
  });

  test('chains that were cut short get a plain warning, beside the plots of k and c', async () => {
    // Only a correction needs a chain.
    await goTo(8);
    await hover(page, 50, 40);
    await press(page, 't', ']', ']', ']', ']');
    await drag(page, [42, 30], [60, 30]);
    await openPanel(page, 'Advanced');
    await page.getByRole('spinbutton', { name: 'Sweeps' }).fill('4');
    await press(page, 'Enter');
    await button(page, 'Not converged').click();
    await page.getByText('The chains have not converged').waitFor();
    for (const name of ['k by sweep', 'c by sweep'])
      await page.getByRole('img', { name }).locator('canvas').waitFor();
    await button(page, 'Run longer').click();
    await soon(() => page.getByRole('spinbutton', { name: 'Sweeps' }).inputValue()).toBe('16');
    await upToDate(page);
  });

  test('every control is labelled, within reach of Tab, and inside the small window', async () => {
    expect(await violations()).toEqual([]);
    const reached = new Set();
    await button(page, 'File').focus();
    for (let presses = 0; presses < 100 && !reached.has('Timeline'); presses++) {
      await press(page, 'Tab');
      const { name, isInside } = await page.evaluate(() => {
        const control = document.activeElement as HTMLInputElement;
        const { right, bottom } = control.getBoundingClientRect();
        return {
          name: control.ariaLabel ?? control.labels?.[0]?.innerText,
          isInside: right <= innerWidth && bottom <= innerHeight,
        };
      });
      expect(isInside, name).toBe(true);
      reached.add(name);
    }
    expect([...reached]).toEqual(
      expect.arrayContaining(['Export', 'Brush', 'Hide Object 1', 'Threshold', 'Play', 'Timeline']),
    );
    await button(page, 'Export').focus();
    await press(page, 'Space');
    await page.getByRole('dialog', { name: 'Export' }).waitFor();
    expect(await violations()).toEqual([]);
    await press(page, 'Escape');
  });

  test('the first screen leads to a result in three steps', async () => {
    await closeClip(page);
    expect(await page.getByRole('listitem').count()).toBe(3);
    expect(await violations()).toEqual([]);
    await openAfresh(page, shared.clip);
    expect(await page.getByTestId('next-step').textContent()).toMatch(/Step 2 of 3\s+Click/);
    await paintSquare(page);
    await soon(() => page.getByTestId('next-step').textContent()).toMatch(/Step 3 of 3.*export/);
  });
});
