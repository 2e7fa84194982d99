import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import checkPackage from '../scripts/check-package.js';
import { noticesFor } from '../scripts/notices.js';
import { newFolder } from './media/support';

test('an ffmpeg that may not be passed on stops the packaging', () => {
  const appOutDir = newFolder();
  const folder = join(appOutDir, 'node_modules/@ffmpeg-installer/some-cpu');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'ffmpeg'), '\0--enable-gpl\0');
  checkPackage({ appOutDir });
  writeFileSync(join(folder, 'ffmpeg'), '\0--enable-gpl --enable-nonfree\0');
  expect(() => checkPackage({ appOutDir })).toThrow(/some-cpu.*may not be redistributed/);
});

test('the notices hold the licences of what is bundled, installed and copied, and of no tool', () => {
  const notices = noticesFor(['node_modules/svelte']);
  for (const text of [
    '\nsvelte ',
    'SIL OPEN FONT LICENSE',
    'Microsoft Corporation',
    'MobileNetV2',
    'libvips',
    'GNU GENERAL PUBLIC LICENSE',
  ])
    expect(notices).toContain(text);
  expect(notices).not.toContain('\neslint ');
});
