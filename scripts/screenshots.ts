// Does the guide's walk-throughs in the built desktop app, and takes their pictures.
//   node scripts/run.js scripts/screenshots.ts                       makes those in docs/images
//   node scripts/run.js scripts/screenshots.ts 960x575 FOLDER [NAME...]   keeps one of every step, at that size
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { createScratch } from '../src-main/scratch';
import { launch } from '../test/e2e/support/app';
import { WALK_THROUGHS } from './walk-throughs';

const [size = '1440x900', everyStep, ...chosen] = process.argv.slice(2);
const [width, height] = size.split('x').map(Number);
const folder = everyStep ?? 'docs/images';
/** In milliseconds: what the window takes to draw, and how long the animation shows a step and a frame of playback. */
const [SETTLING, STEP, PLAYING] = [500, 1100, 90];
const ANIMATION_WIDTH = 900;

async function writeAnimation(steps: readonly { picture: Buffer; isPlaying: boolean }[]): Promise<void> {
  const pages = await Promise.all(
    steps.map(({ picture }) => sharp(picture).resize(ANIMATION_WIDTH).toBuffer()),
  );
  await sharp(pages, { join: { animated: true } })
    .webp({
      quality: 60,
      effort: 6,
      loop: 0,
      delay: steps.map(({ isPlaying }) => (isPlaying ? PLAYING : STEP)),
    })
    .toFile(join(folder, 'demo.webp'));
}

mkdirSync(folder, { recursive: true });
for (const [title, walkThrough] of Object.entries(WALK_THROUGHS)) {
  if (chosen.length > 0 && !chosen.includes(title)) continue;
  const app = await launch('electron', { viewport: { width, height } });
  const { page } = app;
  const steps: Parameters<typeof writeAnimation>[0][number][] = [];
  async function look(name?: string, isPlaying = false): Promise<void> {
    if (isPlaying && everyStep) return;
    if (!isPlaying) await page.mouse.move(0, 0).then(() => page.waitForTimeout(SETTLING));
    const picture = await page.screenshot();
    steps.push({ picture, isPlaying });
    const file = everyStep ? `${title}-${steps.length}` : name;
    if (file)
      await sharp(picture)
        .png({ palette: true, dither: 0.5 })
        .toFile(join(folder, `${file}.png`));
  }
  try {
    page.setDefaultTimeout(300_000);
    await walkThrough({
      page,
      folder: join(createScratch(), 'export'),
      look,
      glance: () => look(undefined, true),
    });
    if (app.errors.length > 0) throw new Error(app.errors.join('\n'));
    if (title === 'label' && !everyStep) await writeAnimation(steps);
  } finally {
    await app.close();
  }
}
