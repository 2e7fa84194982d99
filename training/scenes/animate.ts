// A photograph in motion, as in STM (Oh et al., 2019): the camera moves, and each object on its own.
import { clamp, frameBounds, regionOver } from '../../src-main/evidence/image/region';
import { shapeOf, type Shape } from '../../src-main/evidence/image/shape';
import type { Frame } from '../../src-main/media/clip';
import { memoised } from '../memoised';
import type { Dice } from './dice';
import type { Photo } from './photos';
import { placed, type Shot } from './shots';

/** Takes a pixel of a frame back to the photograph: x is `xs[column] + xByRow[row]`, and y likewise. */
interface Warp {
  readonly xs: Float32Array;
  readonly xByRow: Float32Array;
  readonly ys: Float32Array;
  readonly yByColumn: Float32Array;
}

/** A shift in pixels, the logarithms of the zoom along each axis, a turn, and a bend in pixels. */
type Movement = readonly number[];

/** One that starts from rest, and goes about as far as `reach`. */
function movementOf(reach: Movement, frames: number, dice: Dice): (t: number) => Movement {
  const waves = reach.map(() => dice.wave(frames));
  return (t) => reach.map((most, k) => most * (waves[k](t) - waves[k](0)));
}

function warpOf({ width, height }: Frame, about: Shape, [dx, dy, zoom, stretch, turn, bend]: Movement): Warp {
  const wave = (offset: number): number => bend * Math.sin((3 * offset) / Math.sqrt(about.area));
  const along = (count: number, start: number, of: (offset: number) => number): Float32Array =>
    Float32Array.from({ length: count }, (_, i) => of(i - start));
  return {
    xs: along(width, about.x + dx, (offset) => about.x + offset * Math.exp(-zoom - stretch)),
    ys: along(height, about.y + dy, (offset) => about.y + offset * Math.exp(-zoom)),
    xByRow: along(height, about.y + dy, (offset) => turn * offset + wave(offset)),
    yByColumn: along(width, about.x + dx, (offset) => wave(offset) - turn * offset),
  };
}

/** The photograph without its objects: each row's gaps mirror what lies beside them. */
function plateOf({ frame: { width, height, data }, ids }: Photo): Frame['data'] {
  const plate = data.map((level) => level);
  for (let row = 0; row < width * height; row += width) {
    for (let start = 0, end = 0; start < width; start = ++end) {
      while (end < width && ids[row + end]) end++;
      for (let x = start; x < end; x++) {
        const isLeft = end === width || (start > 0 && x - start < end - x);
        const mirrored = clamp(isLeft ? 2 * start - x - 3 : 2 * end - x + 2, 0, width - 1);
        const from = row + (ids[row + mirrored] ? clamp(isLeft ? start - 1 : end, 0, width - 1) : mirrored);
        for (let c = 0; c < 3; c++) plate[3 * (row + x) + c] = data[3 * from + c];
      }
    }
  }
  return plate;
}

/** Draws the pixels of `source` that have this id; all of them for 0. */
function draw(
  photo: Photo,
  source: Frame['data'],
  id: number,
  warp: Warp,
  data: Uint8Array,
  ids: Uint8Array,
): void {
  const { width, height } = photo.frame;
  const { xs, xByRow, ys, yByColumn } = warp;
  for (let row = 0, i = 0; row < height; row++) {
    for (let column = 0; column < width; column++, i++) {
      const x = clamp(xs[column] + xByRow[row], 0, width - 1.001);
      const y = clamp(ys[row] + yByColumn[column], 0, height - 1.001);
      if (id && photo.ids[((y + 0.5) | 0) * width + ((x + 0.5) | 0)] !== id) continue;
      const across = x - (x | 0);
      const down = y - (y | 0);
      for (let c = 0, at = 3 * ((y | 0) * width + (x | 0)); c < 3; c++, at++) {
        const above = source[at] + across * (source[at + 3] - source[at]);
        const below = source[at + 3 * width] + across * (source[at + 3 * width + 3] - source[at + 3 * width]);
        data[3 * i + c] = above + down * (below - above) + 0.5;
      }
      ids[i] = id;
    }
  }
}

/** At time 0 it is the photograph itself. Its mask holds the photograph's ids. */
export function animated(photo: Photo, dice: Dice): Shot {
  const { frame } = photo;
  const region = regionOver(frameBounds(frame), 1);
  const shapes = [1, 2, 3, 4].flatMap(
    (id) => shapeOf({ region, data: photo.ids.map((own) => Number(own === id)) }) ?? [],
  );
  const size = Math.sqrt(shapes[0].area);
  const [pan, pace, freedom] = [frame.width * dice.scale(0.01, 0.12), dice.scale(7, 25), dice.scale(0.1, 1)];
  const camera = movementOf([pan, pan / 2, 0.12, 0, 0.04, 0], 2 * pace, dice);
  const reach = [0.3 * size, 0.12 * size, 0.1, 0.2, 0.2, 0.07 * size];
  const together = movementOf(reach, 1.5 * pace, dice);
  const own = shapes.map(() =>
    movementOf(
      reach.map((most) => freedom * most),
      pace,
      dice,
    ),
  );
  const order = shapes.map((_, k) => [dice.uniform(), k]).sort((a, b) => a[0] - b[0]);
  const plate = memoised(() => plateOf(photo));
  return memoised((t) => {
    if (t === 0) return placed(frame, photo.ids);
    const [data, ids] = [new Uint8Array(frame.data.length), new Uint8Array(photo.ids.length)];
    draw(photo, plate(), 0, warpOf(frame, shapes[0], camera(t)), data, ids);
    for (const [, k] of order) {
      const movement = camera(t).map((part, i) => part + together(t)[i] + own[k](t)[i]);
      draw(photo, frame.data, k + 1, warpOf(frame, shapes[0], movement), data, ids);
    }
    return placed({ ...frame, data }, ids);
  });
}
