import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import packaged from '@ffmpeg-installer/ffmpeg';
import { onTestFinished, vi } from 'vitest';
import { ffmpeg, HEIGHT, newFolder, plane, WIDTH } from './support';

export const FRAMES = 60;
export const ALL = [...Array(FRAMES).keys()];

/** Each frame shows its number in binary, as bars across its upper half. */
export function video(name, ...flags) {
  const folder = newFolder('100% [vidéo]');
  const bars = (t) => plane((x, y) => (y < HEIGHT / 2 && (t >> (x >> 3)) & 1 ? 230 : 20));
  writeFileSync(join(folder, 'raw'), Uint8Array.from(ALL.flatMap(bars)));
  const input = ['-f', 'rawvideo', '-pix_fmt', 'gray', '-s', `${WIDTH}x${HEIGHT}`, '-i', join(folder, 'raw')];
  ffmpeg(...input, '-g', '10', '-pix_fmt', 'yuv420p', ...flags, join(folder, name));
  return join(folder, name);
}

export function numberIn({ data, channels }) {
  const half = data instanceof Uint16Array ? 32768 : 128;
  return [0, 1, 2, 3, 4, 5].reduce(
    (sum, bit) => sum + (Number(data[(8 * WIDTH + 8 * bit + 4) * channels] > half) << bit),
    0,
  );
}

/** Puts a script on PATH that runs `lines`, and then the packaged ffmpeg. */
export function wrapFfmpeg(lines) {
  const folder = newFolder();
  writeFileSync(join(folder, 'ffmpeg'), `#!/bin/sh\n${lines}\nexec "${packaged.path}" "$@"\n`, {
    mode: 0o755,
  });
  vi.stubEnv('PATH', `${folder}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
}

/** The scan gives a few frames and then stalls, as it would seem to on a long video, until `release` is called. */
export function stallScan() {
  const gate = join(newFolder(), 'gate');
  const stall = `{ n=0; while IFS= read -r line; do printf '%s\\n' "$line"; case "$line" in *iskey*) n=$((n+1));; esac; while [ $n = 5 ] && [ ! -e ${gate} ] && [ -d ${dirname(gate)} ]; do sleep 0.05; done; done; }`;
  wrapFfmpeg(
    `case "$*" in *-frames:v*) ;; *"-f null"*) "${packaged.path}" "$@" 2>&1 | ${stall} >&2; exit;; esac`,
  );
  return () => writeFileSync(gate, '');
}
