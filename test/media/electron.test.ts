import { execFile } from 'node:child_process';
import { linkSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import { rolldown } from 'rolldown';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { describeIn, ROOT, startDisplay } from '../e2e/support';
import { ELECTRON } from '../e2e/support/requirements';
import { newFolder } from './support';

const FRAMES = 1000;
const [WIDTH, HEIGHT] = [427, 240];

describeIn('electron', 'decoding', () => {
  test('1000 frames load without a crash, a flood of messages or a leak', async () => {
    const folder = newFolder();
    const create = { width: WIDTH, height: HEIGHT, channels: 3, background: '#808080' };
    await sharp({ create }).toFile(join(folder, '0.jpg'));
    for (let frame = 1; frame < FRAMES; frame++)
      linkSync(join(folder, '0.jpg'), join(folder, `${frame}.jpg`));
    const file = join(ROOT, 'node_modules/.cache/electron-probe.cjs');
    const external = (id) => !id.startsWith('.') && !isAbsolute(id);
    const build = await rolldown({
      input: join(import.meta.dirname, 'electron-probe.ts'),
      platform: 'node',
      external,
    });
    await build.write({ file, format: 'cjs' });
    const display = await startDisplay();
    onTestFinished(display.close);

    const flags = [
      '--no-sandbox',
      '--disable-gpu',
      '--js-flags=--expose-gc',
      `--user-data-dir=${newFolder()}`,
    ];
    const env = { ...process.env, ...display.env, CLIP: folder, ELECTRON_RUN_AS_NODE: undefined };
    const { stdout, stderr } = await promisify(execFile)(ELECTRON, [...flags, file], {
      env,
      timeout: 110_000,
    });
    expect(stderr).not.toMatch(/GLib-GObject|sharp|vips/i);
    expect(stderr.split('\n').length).toBeLessThan(30);
    const { frames, sum, megabytes } = JSON.parse(/probe (.*)/.exec(stdout)[1]);
    expect([frames, sum]).toEqual([FRAMES, 128 * FRAMES]);
    const decodedSince = (0.75 * FRAMES * 3 * WIDTH * HEIGHT) / 2 ** 20;
    expect(megabytes[3] - megabytes[0]).toBeLessThan(decodedSince / 4);
  });
});
