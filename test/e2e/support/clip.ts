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
export async function writeClip(folder: string, frames = 6) {
  const { width, height, speed } = MOVING_SQUARE;
  mkdirSync(folder, { recursive: true });
  for (let frame = 0; frame < frames; frame++) {
    const pixels = Buffer.alloc(width * height * 3);
    truthOf(frame).forEach((inside, i) => {
      const texture =
        20 * Math.sin(((i % width) - inside * speed * frame) / 2) * Math.cos(Math.floor(i / width) / 3);
      pixels.set(
        (inside ? [210, 60, 50] : [50, 120, 70]).map((value) => value + texture),
        3 * i,
      );
    });
    await sharp(pixels, { raw: { width, height, channels: 3 } }).toFile(join(folder, `frame${frame}.png`));
  }
  return folder;
}

/** The object ids of an exported mask. */
export const readMask = (path: string) => Uint8Array.from(decode(readFileSync(path)).data);
