// Made-up locks, of the size that real ones have.
import type { Size } from '../../src-main/geometry';
import type { Lock } from '../../src-main/marks/marks';
import { stencilOfRuns, type Stencil } from '../../src-main/marks/stencil';
import { newContent, type Content } from '../../src-main/project/content';
import { locksOf, packResult } from '../../src-main/segment/locks';

/** A blob of over half the frame's height, whose ragged outline is another on every frame. */
function maskOn(frame: number, { width, height }: Size): Stencil {
  const [runs, radius] = [[] as number[], Math.floor(0.3 * height)];
  for (let row = 1 - radius, end = 0; row < radius; row++) {
    const half = Math.sqrt(radius ** 2 - row ** 2) * (1 + 0.2 * Math.sin(row / 9 + frame));
    const start = (row + radius) * width + Math.round(width / 2 - half);
    runs.push(start - end, Math.ceil(2 * half));
    end = start + Math.ceil(2 * half);
  }
  return stencilOfRuns({ x: 0, y: 0, width, height }, runs);
}

/** Gives a lock for any frame. At 1080p its maps take 1.1 MB. */
export async function lockMaker(size: Size): Promise<(frame: number) => Lock> {
  const box = { x: 0, y: 0, width: Math.ceil(size.width * 0.3), height: Math.ceil(size.height * 0.3) };
  let state = 1;
  const noise = (): Uint16Array =>
    new Uint16Array(box.width * box.height).map(() => (state = (state * 48_271) % 2_147_483_647));
  const maps = { id: 1, box, probability: noise(), lower: noise(), upper: noise() };
  const packed = await packResult(maps, maskOn(0, size), {
    areaLower: 1e5 / 3,
    areaUpper: 1e6 / 3,
    doubt: 1 / 3,
  });
  return (frame) => {
    // Inflating ignores what follows the stream, so this gives each frame a file of its own without packing again.
    const planes = Buffer.concat([packed.planes, Buffer.from(String(frame))]);
    return locksOf([{ ...packed, planes, mask: maskOn(frame, size) }])[0];
  };
}

export const contentWith = (locks: ReadonlyMap<number, Lock>): Content => ({
  ...newContent(),
  marks: { objects: [{ id: 1, prompts: new Map(), locks }], background: new Map() },
});
