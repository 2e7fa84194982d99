import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { ffmpegPath } from '../../src-main/media/ffmpeg';
import {
  describeIn,
  readMask,
  ROOT,
  temporaryFolder,
  truthOf,
  writeClip,
  MOVING_SQUARE,
} from '../e2e/support';
import { CHROMIUM } from '../e2e/support/requirements';
import { encodePng } from '../../src-main/export/encoders/png';
import { iou, run, start } from './support';

/** A new repository with the checkout's files as they are now. */
async function repository(folder) {
  const files = await run(ROOT, ['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(folder, file));
  }
  await run(folder, ['git', 'init']);
  await run(folder, ['git', 'add', '.']);
  await run(folder, [
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=',
    'commit',
    '--no-gpg-sign',
    '-m',
    'Test',
  ]);
  return folder;
}

/** Frames, then a video of them, with no ffmpeg on PATH. */
async function expectToSegment(eigenmask, home) {
  await writeClip(join(home, 'frames'), 4);
  await run(home, [ffmpegPath(), '-i', 'frames/frame%d.png', '-c:v', 'ffv1', 'clip.mkv']);
  writeFileSync(
    join(home, 'key.png'),
    await encodePng({ ...MOVING_SQUARE, data: truthOf(0).map((id) => 255 * id) }),
  );
  await run(home, [
    eigenmask,
    'segment',
    'frames',
    '--masks',
    'key.png',
    '--out',
    'a',
    '--export',
    'masks,yolo,cvat',
  ]);
  await run(home, [process.execPath, eigenmask, 'segment', 'clip.mkv', '--masks', 'key.png', '--out', 'b'], {
    PATH: '',
  });
  for (const mask of ['a/masks/frame3.png', 'b/masks/00003.png']) {
    expect(iou(readMask(join(home, mask)), truthOf(3))).toBeGreaterThan(0.85);
  }
}

/** Answers with what the server printed. */
async function expectToServe(cwd, command, env = {}) {
  const home = temporaryFolder();
  const frames = await writeClip(join(home, 'take-7'), 2);
  const server = await start(cwd, [...command, frames, '--no-open'], { EIGENMASK_DATA_DIR: home, ...env });
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--disable-gpu', '--disable-quic'],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.locator('[data-testid=picture][data-frame]').waitFor();
  expect(await page.getByTestId('title').textContent()).toContain('take-7');
  return server.output();
}

/** Both kinds of module, run and type-checked against what was installed. */
async function expectTypedLibrary(home) {
  const source = `import { DEFAULT_SETTINGS, Segmenter } from 'eigenmask';
    const level: number = DEFAULT_SETTINGS.level;
    // @ts-expect-error A segmenter needs a clip.
    export const wrong = () => new Segmenter('frames');
    console.log(level, typeof Segmenter);`;
  for (const name of ['use.mts', 'use.cts']) writeFileSync(join(home, name), source);
  const modules = join(ROOT, 'node_modules');
  const options = [
    '--strict',
    '--module',
    'nodenext',
    '--types',
    'node',
    '--typeRoots',
    join(modules, '@types'),
  ];
  await run(home, [join(modules, '.bin/tsc'), ...options, '--lib', 'es2023', 'use.mts', 'use.cts']);
  for (const name of ['use.mjs', 'use.cjs']) expect(await run(home, ['node', name])).toBe('0.95 function\n');
}

async function expectToInstall(source) {
  const project = temporaryFolder();
  writeFileSync(join(project, 'package.json'), '{}');
  await run(project, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source]);
  const eigenmask = join(project, 'node_modules/.bin/eigenmask');
  await expectToSegment(eigenmask, project);
  await expectToServe(project, [eigenmask, 'serve']);
  await expectTypedLibrary(project);
}

describeIn('browser', 'with npm', () => {
  test('npm start serves the browser version where there is no display', async () => {
    const output = await expectToServe(ROOT, ['npm', 'start', '--'], { DISPLAY: '', WAYLAND_DISPLAY: '' });
    expect(output).toContain('no display');
  });

  test('the tarball installs outside the checkout', async () => {
    const folder = temporaryFolder();
    const tarball = await run(ROOT, ['npm', 'pack', '--silent', '--pack-destination', folder]);
    await expectToInstall(join(folder, tarball.trim()));
  });

  test('a git URL installs outside the checkout', async () => {
    await expectToInstall(`git+${pathToFileURL(await repository(temporaryFolder()))}`);
  });
});
