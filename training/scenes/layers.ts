// Things that are drawn over one another to make a scene, each with its true id.
import { quantize } from '../../src-main/evidence/image/filters';
import {
  cellCount,
  divide,
  frameBounds,
  padded,
  regionOver,
  type Size,
} from '../../src-main/evidence/image/region';
import { resample } from '../../src-main/evidence/image/resample';
import { noise } from '../../src-main/examples/texture';
import type { Frame } from '../../src-main/media/clip';
import type { Dice } from './dice';
import type { Pose, Shot } from './shots';

export interface Canvas extends Size {
  /** Red, green and blue, interleaved. */
  readonly data: Uint8ClampedArray;
  readonly ids: Uint8Array;
}

export type Layer = (canvas: Canvas, t: number) => void;
/** Null while the thing is not in the scene. */
export type Path = (t: number) => Pose | null;
/** Writes the colour at a point, given in pixels from a thing's centre. */
export type Texture = (x: number, y: number, colour: Float32Array) => void;

/** The gain of red, green and blue at a time. */
export type Tint = (t: number) => readonly number[];

export interface Role {
  /** 0 for a thing that nobody marked. */
  readonly id: number;
  /** Whether the marked things drawn so far hide it. */
  behind?(t: number): boolean;
  /** Whether it is only a new look of the object with its id, and so shows nowhere else. */
  readonly skin?: boolean;
}

export function put(
  { data, ids }: Canvas,
  i: number,
  colour: Float32Array,
  alpha: number,
  id: number,
  behind = false,
): void {
  if (behind && ids[i]) return;
  for (let c = 0; c < 3; c++) data[3 * i + c] += alpha * (colour[c] - data[3 * i + c]);
  if (alpha > 0.5) ids[i] = id;
}

function interleave(plane: Float32Array, data: Uint8ClampedArray, channel: number): void {
  for (let i = 0; i < plane.length; i++) data[3 * i + channel] = plane[i];
}

/** A whole real frame, with id 1 on its object if that is marked. */
export const footage =
  (shot: Shot, marked: boolean): Layer =>
  ({ width, height, data, ids }, t) => {
    const { frame, mask } = shot(t);
    if (frame.width === width && frame.height === height && frame.channels === 3) {
      data.set(frame.data);
      return marked ? ids.set(mask.data) : void ids.fill(0);
    }
    const region = divide(frameBounds(frame), { width, height });
    const planes = resample(frame, region);
    for (let c = 0; c < 3; c++) interleave(planes[c % planes.length], data, c);
    ids.set(quantize(resample(mask, region)[0], Number(marked), 0));
  };

function mirror(plane: Float32Array, width: number): void {
  for (let start = 0; start < plane.length; start += width) plane.subarray(start, start + width).reverse();
}

/** A real object, cut out and led along a path. */
export const cutOut =
  (shot: Shot, path: Path, mirrored: boolean, tint: Tint, role: Role): Layer =>
  (canvas, t) => {
    const [{ frame, mask, pose, reach }, place] = [shot(t), path(t)];
    if (!place) return;
    const area = regionOver(
      padded(
        { left: place.x, right: place.x, top: place.y, bottom: place.y },
        (place.size * reach) / pose.size,
        canvas,
      ),
      1,
    );
    const step = pose.size / place.size;
    const x = pose.x + step * (mirrored ? place.x - area.x - area.width : area.x - place.x);
    const region = { ...area, x, y: pose.y + step * (area.y - place.y), stepX: step, stepY: step };
    const [alpha, ...planes] = [...resample(mask, region), ...resample(frame, region)];
    if (mirrored) [alpha, ...planes].forEach((plane) => mirror(plane, area.width));
    const [colour, behind, light] = [new Float32Array(3), role.behind?.(t), tint(t)];
    for (let i = 0; i < alpha.length; i++) {
      if (alpha[i] < 0.02) continue;
      const column = i % area.width;
      const row = Math.floor(i / area.width);
      const fromX = region.x + step * (mirrored ? area.width - column : column);
      const fromY = region.y + step * row;
      if (fromX < 0 || fromY < 0 || fromX > frame.width || fromY > frame.height) continue;
      for (let c = 0; c < 3; c++) colour[c] = light[c] * planes[c % planes.length][i];
      put(canvas, (area.y + row) * canvas.width + area.x + column, colour, alpha[i], role.id, behind);
    }
  };

/** Part of a photograph, mirrored at its borders. */
export function photographed({ width, height, channels, data }: Frame, centre: Pose, step: number): Texture {
  const fold = (value: number, last: number): number =>
    Math.abs(((Math.abs(value) + last) % (2 * last)) - last);
  return (x, y, colour) => {
    const px = fold(centre.x + x * step, width - 1.01);
    const py = fold(centre.y + y * step, height - 1.01);
    const across = px - Math.floor(px);
    const down = py - Math.floor(py);
    for (let c = 0; c < 3; c++) {
      const i = (Math.floor(py) * width + Math.floor(px)) * channels + (c % channels);
      const j = i + width * channels;
      const above = data[i] + across * (data[i + channels] - data[i]);
      colour[c] = above + down * (data[j] + across * (data[j + channels] - data[j]) - above);
    }
  };
}

/** One colour, with blotches `grain` pixels across; flat if `depth` is 0. */
export const mottled =
  (base: readonly number[], depth: number, grain: number, salt: number): Texture =>
  (x, y, colour) => {
    const light = depth && depth * (noise(x / grain, y / grain, salt) - 0.5);
    for (let c = 0; c < 3; c++) colour[c] = base[c] * (1 + light);
  };

/** A texture over the whole canvas, which drifts as under a moving camera. */
export function ground(texture: Texture, drift: (t: number) => readonly number[]): Layer {
  return (canvas, t) => {
    const [[dx, dy], colour] = [drift(t), new Float32Array(3)];
    for (let i = 0; i < cellCount(canvas); i++) {
      texture((i % canvas.width) + dx, Math.floor(i / canvas.width) + dy, colour);
      for (let c = 0; c < 3; c++) canvas.data[3 * i + c] = colour[c];
    }
  };
}

/** How far a point, in radii from a thing's centre, lies inside it; and how far out the thing can reach. */
export interface Form {
  readonly reach: number;
  at(t: number): (x: number, y: number) => number;
}

const ANGLES = 128;
const MOST_SKIPPED = 30;

/** A wobbling blob, or a polygon, with swinging limbs. `roughness` 0 gives an ellipse. */
export function blobForm(dice: Dice, roughness: number, limbCount: number, corners = 0): Form {
  const stretch = dice.chance(0.3) ? 1 : dice.scale(1, roughness > 0.1 ? 2 : 1.35);
  const ripples = [2, 3, 4, 5, 7].map((order) => ({
    order,
    phase: dice.wave(40),
    size: dice.between(0, roughness / order),
  }));
  const limbs = Array.from({ length: limbCount }, () => ({
    angle: dice.between(0, 7),
    swing: dice.wave(dice.between(5, 20)),
    length: dice.between(1.3, 2.2),
    radius: dice.scale(0.03, 0.22),
  }));
  return {
    reach: Math.max(stretch * (corners ? 1.5 : 1.1 + roughness), limbCount && 2.5),
    at(t) {
      const radii = Float32Array.from({ length: ANGLES + 2 }, (_, i) => {
        const angle = (2 * Math.PI * i) / ANGLES;
        if (corners) return 0.8 / Math.cos((angle % ((2 * Math.PI) / corners)) - Math.PI / corners);
        return ripples.reduce(
          (sum, { order, phase, size }) => sum + size * Math.sin(order * angle + 3 * phase(t)),
          1,
        );
      });
      const rays = limbs.map(({ angle, swing, length, radius }) => {
        const turn = angle + 0.5 * swing(t);
        return { dx: Math.cos(turn), dy: Math.sin(turn), length, radius };
      });
      return (x, y) => {
        const u = x / stretch;
        const v = y * stretch;
        const place = (Math.atan2(v, u) / (2 * Math.PI) + 0.5) * ANGLES;
        const i = Math.floor(place);
        let depth = radii[i] + (place - i) * (radii[i + 1] - radii[i]) - Math.sqrt(u * u + v * v);
        for (const { dx, dy, length, radius } of rays) {
          const along = Math.min(length, Math.max(0, x * dx + y * dy));
          depth = Math.max(depth, radius - Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2));
        }
        return depth;
      };
    },
  };
}

/** An endless band, or a fence of them `spacing` radii apart. */
export const bandForm = (spacing = Infinity): Form => ({
  reach: Infinity,
  at: () => (x) => 1 - Math.abs(spacing === Infinity ? x : x - spacing * Math.round(x / spacing)),
});

export interface Look {
  readonly form: Form;
  readonly texture: Texture;
  readonly turn: (t: number) => number;
  /** The width of its edge, in pixels. */
  readonly softness: number;
  readonly tint?: Tint;
}

/** A drawn thing. Its texture turns and grows with it. */
export function figure({ form, texture, turn, softness, tint }: Look, path: Path, role: Role): Layer {
  let firstRadius = 0;
  return (canvas, t) => {
    const place = path(t);
    if (!place) return;
    const radius = place.size / Math.sqrt(Math.PI);
    firstRadius ||= radius;
    const centre = { left: place.x, right: place.x, top: place.y, bottom: place.y };
    const { left, top, right, bottom } = padded(centre, form.reach * radius + softness, canvas);
    const [cos, sin] = [Math.cos(turn(t)) / radius, Math.sin(turn(t)) / radius];
    const [depthAt, colour, light] = [form.at(t), new Float32Array(3), tint?.(t) ?? [1, 1, 1]];
    const behind = role.behind?.(t);
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const x = (column - place.x) * cos + (row - place.y) * sin;
        const y = (row - place.y) * cos - (column - place.x) * sin;
        const alpha = Math.min(1, 0.5 + (depthAt(x, y) * radius) / softness);
        if (alpha <= 0) {
          // Far outside, some columns can be skipped.
          column += Math.min(MOST_SKIPPED, Math.floor((-alpha * softness) / 4));
          continue;
        }
        if (role.skin && canvas.ids[row * canvas.width + column] !== role.id) continue;
        texture(x * firstRadius, y * firstRadius, colour);
        for (let c = 0; c < 3; c++) colour[c] *= light[c];
        put(canvas, row * canvas.width + column, colour, alpha, role.id, behind);
      }
    }
  };
}

/** Light or shade that falls on all that lies to one side of a moving line. */
export function lighting(
  edge: (t: number) => number,
  slope: number,
  softness: number,
  gains: readonly number[],
): Layer {
  return ({ width, height, data }, t) => {
    for (let row = 0; row < height; row++) {
      const start = edge(t) + slope * (row - height / 2);
      for (let column = Math.max(0, Math.ceil(start)); column < width; column++) {
        const share = Math.min(1, (column - start) / softness);
        for (let c = 0; c < 3; c++) data[3 * (row * width + column) + c] *= 1 + share * (gains[c] - 1);
      }
    }
  };
}

/** Motion blur over all that is drawn so far, along rows or columns. It also hides where a cut-out was pasted. */
export function smear(radiusAt: (t: number) => number, upright: boolean): Layer {
  return ({ width, data }, t) => {
    const [radius, step] = [Math.round(radiusAt(t)), upright ? 3 * width : 3];
    if (radius < 1) return;
    const [sums, reach] = [new Int32Array(data.length), radius * step];
    for (let i = 0; i < data.length; i++) sums[i] = data[i] + (i < step ? 0 : sums[i - step]);
    for (let i = reach + step; i < data.length - reach; i++)
      data[i] = (sums[i + reach] - sums[i - reach - step]) / (2 * radius + 1);
  };
}
