import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import packaged from '@ffmpeg-installer/ffmpeg';
import sharp from 'sharp';
import { afterAll, onTestFinished } from 'vitest';

import { openClip } from '../../src-main/media/open-clip';

export const [WIDTH, HEIGHT] = [56, 40];

const home = realpathSync(mkdtempSync(join(tmpdir(), 'eigenmask-test-')));
afterAll(() => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));

export function newFolder(name = 'clip') {
  const folder = join(mkdtempSync(join(home, 't')), name);
  mkdirSync(folder);
  return folder;
}

export const plane = (valueAt) =>
  Array.from({ length: WIDTH * HEIGHT }, (_, i) => valueAt(i % WIDTH, Math.floor(i / WIDTH)));

/** 1 on a disc that is off centre, so that any turn or flip shows. */
export const disc = (frame) => plane((x, y) => Number(Math.hypot(x - 14 - 8 * frame, y - 14) <= 9));
export const pixelsOf = (frame) => disc(frame).flatMap((inside) => (inside ? [235, 200, 90] : [40, 60, 100]));

/** A sharp image of interleaved samples. */
export function imageOf(samples, Type = Uint8Array) {
  const channels = samples.length / (WIDTH * HEIGHT);
  const image = sharp(Type.from(samples), { raw: { width: WIDTH, height: HEIGHT, channels } });
  const spaces = Type === Uint8Array ? ['b-w', 'srgb'] : ['grey16', 'rgb16'];
  return image.toColourspace(spaces[Number(channels > 2)]);
}

export async function writeFrames(names, save = (image) => image, folder = newFolder()) {
  await Promise.all(
    names.map((name, frame) => save(imageOf(pixelsOf(frame)), frame).toFile(join(folder, name))),
  );
  return folder;
}

/** The packaged build, which is the same everywhere and starts quickly. */
export const ffmpeg = (...words) =>
  execFileSync(packaged.path, ['-v', 'error', '-y', ...words], { maxBuffer: 2 ** 28 });

export async function open(source, options?) {
  const clip = await openClip(source, options);
  onTestFinished(clip.close);
  return clip;
}

export const fixture = (name) => join(import.meta.dirname, 'fixtures', `${name}.tif`);

export const meanError = (found, expected) =>
  expected.reduce((sum, value, i) => sum + Math.abs(found[i] - value), 0) / expected.length;
