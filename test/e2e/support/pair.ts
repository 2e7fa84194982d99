import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { MOVING_SQUARE, truthOf, writeFrames } from './clip';

const { width, height } = MOVING_SQUARE;
export const PAIR_FRAMES = 6;

/** 1 on the moving square, and 2 on a smaller one that comes from the right and meets it on the last frame. */
export function pairTruth(frame: number) {
  const left = 92 - 6 * frame;
  return truthOf(frame).map((id, i) => {
    const [x, y] = [i % width, Math.floor(i / width)];
    return x >= left && x < left + 24 && y >= 36 && y < 60 ? 2 : id;
  });
}

export const writePair = (folder: string) => writeFrames(folder, PAIR_FRAMES, pairTruth);

/** Writes a plane of ids as the mask of a frame, and answers with its path. */
export function writeMask(folder: string, frame: number, data: Uint8Array) {
  mkdirSync(folder, { recursive: true });
  const path = join(folder, `frame${frame}.png`);
  const palette = Array.from({ length: 256 }, (_, id) => [id, (37 * id) % 256, (101 * id) % 256]);
  writeFileSync(path, encode({ width, height, data, channels: 1, palette }));
  return path;
}
