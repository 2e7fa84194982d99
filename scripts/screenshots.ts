// Makes docs/images from the bundled examples, in the built app: node scripts/run.js scripts/screenshots.ts
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { launch } from '../test/e2e/support/app';
import { button } from '../test/e2e/support/steps';

const FOLDER = 'docs/images';
const VIEWPORT = { width: 1280, height: 720 };
/** In pixels of the koi's frames. */
const KOI_WIDTH = 640;
const ON_EACH_FISH = [
  [150, 247],
  [505, 250],
  [290, 62],
];

const app = await launch('browser', { viewport: VIEWPORT });
const { page } = app;
const radio = (name) => page.getByRole('radio', { name, exact: true });
const upToDate = () => page.getByText('Up to date', { exact: true }).waitFor();

async function click([column, row]) {
  const { x, y, width } = await page.getByTestId('picture').boundingBox();
  await page.mouse.click(x + (column * width) / KOI_WIDTH, y + (row * width) / KOI_WIDTH);
}

async function save(name) {
  await page.locator('[data-result=fresh]').first().waitFor();
  await page.waitForFunction(() => !document.querySelector('[role=slider] canvas:not([data-testid])'));
  await sharp(await page.screenshot())
    .png({ palette: true, dither: 0.5, effort: 10 })
    .toFile(join(FOLDER, `${name}.png`));
}

try {
  mkdirSync(FOLDER, { recursive: true });
  page.setDefaultTimeout(600_000);
  await page.getByRole('button', { name: 'Three koi' }).click();
  await page.getByRole('checkbox', { name: 'Live' }).uncheck();
  for (const [index, place] of ON_EACH_FISH.entries()) {
    if (index > 0) await page.keyboard.press('n');
    await click(place);
  }
  await page.getByRole('checkbox', { name: 'Live' }).check();
  await upToDate();
  for (let frame = 0; frame < 14; frame++) await page.keyboard.press('ArrowRight');
  await page.locator('[data-testid=picture][data-frame="14"][data-result=fresh]').waitFor();
  await page.mouse.move(0, 0);
  await save('editor');

  await page.keyboard.press('d');
  await button(page, 'Plots').click();
  await radio('Uncertainty').click();
  await page.waitForFunction(
    () => document.querySelector('[data-testid=path]')?.getAttribute('d').split('L').length >= 30,
  );
  await page.mouse.move(0, 0);
  await save('plots');

  await button(page, 'File').click();
  await page.getByRole('menuitem', { name: 'Close' }).click();
  await button(page, "Don't save").click();
  await page.getByRole('button', { name: "The paper's ball" }).click();
  await upToDate();
  for (let frame = 0; frame < 4; frame++) await page.keyboard.press('ArrowRight');
  await radio('Side by side').click();
  await page.locator('[data-testid=picture][data-frame="4"][data-result=fresh]').waitFor();
  await page.mouse.move(0, 0);
  await save('side-by-side');
} finally {
  await app.close();
}
