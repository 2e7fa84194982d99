// Clips for timing, written to a temporary folder.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import sharp from 'sharp';
import { CULTURE_OPTIONS, cultureScene } from '../../src-main/examples/culture';
import { encodePng } from '../../src-main/export/encoders/png';
import { hash, noise, ramp } from '../../src-main/examples/texture';
import type { Size } from '../../src-main/geometry';
import { VOC_PALETTE } from '../../src-main/palette';
import { ffmpegPath } from '../../src-main/media/ffmpeg';
import { createScratch } from '../../src-main/scratch';
import type { ClipPaths } from '../davis';

export type Job = Pick<ClipPaths, 'frames' | 'truth'>;

export const filesIn = (folder: string): string[] =>
  readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));

const stemOf = (frame: number): string => String(frame).padStart(5, '0');

/** The clip played to and fro for so many frames, at another size if one is given, with its first mask. */
export async function replayed(job: Job, count: number, size?: Size): Promise<Job> {
  const [files, frames, truth] = [filesIn(job.frames), createScratch(), createScratch()];
  const last = files.length - 1;
  for (let t = 0; t < count; t++) {
    const source = files[last - Math.abs(last - (t % (2 * last)))];
    const target = join(frames, stemOf(t) + extname(source));
    if (size)
      await sharp(source)
        .resize({ ...size, fit: 'fill' })
        .toFile(target);
    else copyFileSync(source, target);
  }
  await sharp(filesIn(job.truth)[0])
    .resize({ ...size, fit: 'fill', kernel: 'nearest' })
    .toFile(join(truth, `${stemOf(0)}.png`));
  return { frames, truth };
}

const DISH = { width: 1280, height: 832, frames: 24, spacing: 64, radius: 17 };

/** So many look-alike cells that drift about their places in a grid, on frames of one size. */
export async function dishOf(count: number): Promise<Job> {
  const { width, height, spacing, radius } = DISH;
  const [frames, truth, columns] = [createScratch(), createScratch(), width / spacing];
  for (let t = 0; t < DISH.frames; t++) {
    const ids = new Uint8Array(width * height);
    const data = ids.map((_, i) => {
      const [x, y] = [i % width, Math.floor(i / width)];
      const cell = Math.floor(y / spacing) * columns + Math.floor(x / spacing);
      const along = (place: number, axis: number): number =>
        (place % spacing) - spacing / 2 - 10 * Math.sin(t / 4 + 7 * hash(cell, axis, 0));
      const [across, down] = [along(x, 0), along(y, 1)];
      const cover = cell < count ? ramp(-1, 1, radius - Math.hypot(across, down)) : 0;
      if (cover > 0.5) ids[i] = cell + 1;
      return 30 + 20 * hash(x, y, t) + cover * (80 + 80 * noise(9 + across / 6, 9 + down / 6, cell));
    });
    writeFileSync(join(frames, `${stemOf(t)}.png`), await encodePng({ width, height, data }));
    if (t === 0)
      writeFileSync(
        join(truth, `${stemOf(0)}.png`),
        await encodePng({ width, height, data: ids, palette: VOC_PALETTE }),
      );
  }
  return { frames, truth };
}

/** A simulated culture on a megapixel that starts with so many cells and grows by about a third, with its first mask. */
export async function cultureOf(cells: number, count: number): Promise<Job> {
  const size = { width: 1024, height: 1024 };
  const scene = cultureScene({ ...CULTURE_OPTIONS, ...size, frames: count, cells, radius: 8, cycle: 600 });
  const [frames, truth] = [createScratch(), createScratch()];
  for (let t = 0; t < count; t++)
    writeFileSync(join(frames, `${stemOf(t)}.png`), await encodePng({ ...size, data: scene.grey(t) }));
  writeFileSync(join(truth, `${stemOf(0)}.png`), await encodePng({ ...size, data: scene.truth(0) }));
  return { frames, truth };
}

/** Measures on the clip as it is, and enlarged to 1080p. */
export async function atBothSizes(job: Job, measure: (job: Job) => Promise<void>): Promise<void> {
  for (const size of [undefined, { width: 1920, height: 1080 }]) {
    console.log(size ? 'At 1080p:' : 'At its own size:');
    await measure(await replayed(job, filesIn(job.frames).length, size));
  }
}

/** The frames of `replayed` as H.264 at 30 a second, so many times over. */
export function videoOf({ frames }: Job, times = 1): string {
  const folder = createScratch();
  const [once, all] = ['once.mp4', 'all.mp4'].map((name) => join(folder, name));
  const ffmpeg = (...words: string[]): unknown => execFileSync(ffmpegPath(), ['-v', 'error', ...words]);
  const pattern = join(frames, `%05d${extname(filesIn(frames)[0])}`);
  ffmpeg('-framerate', '30', '-i', pattern, ...'-pix_fmt yuv420p -preset veryfast -crf 26'.split(' '), once);
  ffmpeg('-stream_loop', String(times - 1), '-i', once, '-c', 'copy', all);
  return all;
}
