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
const ALONG_THE_FISH = [
  [82, 250],
  [110, 240],
  [150, 222],
  [190, 205],
  [235, 186],
  [272, 170],
];
const IN_THE_WATER = [
  [112, 296],
  [128, 276],
  [150, 266],
  [180, 268],
  [215, 270],
  [255, 266],
  [288, 246],
  [306, 216],
];

const app = await launch('browser', { viewport: VIEWPORT });
const { page } = app;
const radio = (name) => page.getByRole('radio', { name, exact: true });
const upToDate = () => page.getByText('Up to date', { exact: true }).waitFor();

async function paint(points) {
  const { x, y, width } = await page.getByTestId('picture').boundingBox();
  for (const [index, [column, row]] of points.entries()) {
    await page.mouse.move(x + (column * width) / KOI_WIDTH, y + (row * width) / KOI_WIDTH);
    if (index === 0) await page.mouse.down();
  }
  await page.mouse.up();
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
  await page.getByRole('button', { name: 'Koi pond' }).click();
  await page.getByRole('checkbox', { name: 'Live' }).uncheck();
  await paint(ALONG_THE_FISH);
  await page.keyboard.press('x');
  await paint(IN_THE_WATER);
  await page.keyboard.press('x');
  await page.getByRole('checkbox', { name: 'Live' }).check();
  await upToDate();
  await page.getByTestId('picture').hover({ force: true, position: { x: 350, y: 205 } });
  await save('editor');

  await button(page, 'Go to the most doubtful frame').click();
  await button(page, 'Plots').click();
  await radio('Uncertainty').click();
  await page.waitForFunction(
    () => document.querySelector('[data-testid=path]')?.getAttribute('d').split('L').length === 40,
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
