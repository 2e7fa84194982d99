import { decode } from 'fast-png';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';

/** A textured red square on textured green. It starts at `x`, `y` and moves right by `speed` a frame. */
export const MOVING_SQUARE = { width: 128, height: 96, x: 20, y: 32, side: 32, speed: 2 };

/** 1 on the square. */
export function truthOf(frame: number) {
  const { width, height, x, y, side, speed } = MOVING_SQUARE;
  const within = (value: number) => value >= 0 && value < side;
  return Uint8Array.from({ length: width * height }, (_, i) =>
    Number(within((i % width) - x - speed * frame) && within(Math.floor(i / width) - y)),
  );
}

/** Writes the moving square as frame0.png, frame1.png... and answers with the folder. */
export const writeClip = (folder: string, frames = 6) => writeFrames(folder, frames, truthOf);

/** The background's, and those of objects 1 and 2. */
const COLOURS = [
  [50, 120, 70],
  [210, 60, 50],
  [60, 80, 220],
];

export async function writeFrames(folder: string, frames: number, idsOf: (frame: number) => Uint8Array) {
  const { width, height, speed } = MOVING_SQUARE;
  mkdirSync(folder, { recursive: true });
  for (let frame = 0; frame < frames; frame++) {
    const pixels = Buffer.alloc(width * height * 3);
    idsOf(frame).forEach((id, i) => {
      const texture =
        20 *
        Math.sin(((i % width) - Number(id === 1) * speed * frame) / 2) *
        Math.cos(Math.floor(i / width) / 3);
      pixels.set(
        COLOURS[id].map((value) => value + texture),
        3 * i,
      );
    });
    await sharp(pixels, { raw: { width, height, channels: 3 } }).toFile(join(folder, `frame${frame}.png`));
  }
  return folder;
}

/** The object ids of an exported mask. */
export const readMask = (path: string) => Uint8Array.from(decode(readFileSync(path)).data);
