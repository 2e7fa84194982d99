// A koi seen from above, which bends and turns as it crosses a pond, while the camera pans.
import { BACKGROUND } from '../evidence/marks';
import { pond, POND_SIZE } from './pond';
import { planeOf, type Scene } from './scene';
import { lit, mix, noise, ramp, type Colour } from './texture';

const SIZE = { width: 640, height: 360 };
const FRAMES = 40;
/** In pixels, from the middle of the fish. */
const [NOSE, TAIL_ROOT, REACH] = [108, -84, 165];
const [PEARL, ORANGE, INK]: Colour[] = [
  [252, 244, 230],
  [244, 96, 28],
  [38, 32, 40],
];

/** Takes a pixel to the straightened fish's own axes: u towards the nose, v across. */
function poseAt(frame: number): (x: number, y: number) => [number, number] {
  const t = frame / (FRAMES - 1);
  const [cx, cy, heading] = [190 + 270 * t, 205 - 52 * Math.sin(2.4 * t), -0.42 * Math.cos(2.4 * t)];
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return (x, y) => {
    const [u, v] = [(x - cx) * cos + (y - cy) * sin, (y - cy) * cos - (x - cx) * sin];
    if (Math.abs(u) > REACH || Math.abs(v) > REACH / 1.6) return [REACH, REACH];
    return [u, v - 20 * ((NOSE - u) / 230) ** 2 * Math.sin(u / 46 + 0.3 * frame + 0.6)];
  };
}

function halfWidth(u: number): number {
  const shoulder = 42;
  if (u > shoulder) return 31 * Math.sqrt(Math.max(0, 1 - ((u - shoulder) / (NOSE - shoulder)) ** 2.2));
  return 7 + 24 * Math.cos((Math.PI / 2) * Math.min(1, (shoulder - u) / (shoulder - TAIL_ROOT))) ** 1.2;
}

/** Each part says roughly how many pixels a point lies outside it. */
const outsideBody = (u: number, v: number): number =>
  Math.max(Math.abs(v) - halfWidth(u), u - NOSE, TAIL_ROOT - 6 - u);

/** Fans: where each is rooted, its direction, half its opening, and its length. Each has a mirror image. */
const FINS = [
  [56, 20, 2.15, 0.5, 46],
  [-18, 14, 2.55, 0.36, 33],
  [TAIL_ROOT + 12, 0, 2.82, 0.4, 70],
];

function nearestFin(u: number, v: number): { outside: number; ray: number; along: number } {
  let nearest = { outside: Infinity, ray: 0, along: 0 };
  for (const [rootU, rootV, direction, opening, length] of FINS) {
    const [du, dv] = [u - rootU, Math.abs(v) - rootV];
    const away = Math.sqrt(du * du + dv * dv);
    if (away > length + 20) continue;
    const ray = (Math.atan2(dv, du) - direction) / opening;
    const outside = Math.max((Math.abs(ray) - 1) * opening * away - 2, away - length * (1 - 0.3 * ray ** 4));
    if (outside < nearest.outside) nearest = { outside, ray, along: away / length };
  }
  return nearest;
}

const outsideFish = (u: number, v: number): number =>
  u === REACH ? REACH : Math.min(outsideBody(u, v), nearestFin(u, v).outside);

function skinAt(u: number, v: number): Colour {
  const ragged = 0.16 * noise(u / 6, v / 6, 1);
  const patch = Math.cos(u / 12.5 - 0.2) * 0.3 + noise(u / 24, v / 19, 5) - Math.abs(v) / 150 + ragged;
  let skin = mix(PEARL, ORANGE, ramp(0.42, 0.47, patch));
  if (u < 55) skin = mix(skin, INK, 0.9 * ramp(0.84, 0.88, noise(u / 13, v / 11, 8) + ragged / 2));
  skin = mix(skin, INK, ramp(4, 2.6, Math.hypot((u - 87) / 1.3, Math.abs(v) - 17.5)));
  const scales = Math.abs(Math.sin((u + v) / 3) * Math.sin((u - v) / 3)) ** 0.5;
  const flank = Math.min(1, Math.abs(v - 2) / (halfWidth(u) + 3));
  const spine = ramp(2.2, 0, Math.abs(v)) * ramp(40, 25, u) * ramp(-55, -35, u);
  return lit(skin, 1.03 - 0.34 * flank ** 2.5 - 0.11 * (1 - scales) * ramp(66, 54, u) - 0.14 * spine);
}

function withFish(under: Colour, u: number, v: number): Colour {
  const { outside, ray, along } = nearestFin(u, v);
  const fin = lit(mix([250, 150, 80], PEARL, ramp(0.2, 0.75, along)), 0.9 + 0.07 * Math.sin(17 * ray));
  const finned = outside < 1 ? mix(under, fin, ramp(0.8, -0.8, outside) * (0.97 - 0.17 * along)) : under;
  const cover = ramp(0.8, -0.8, outsideBody(u, v));
  return cover > 0 ? mix(finned, skinAt(u, v), cover) : finned;
}

export const KOI: Scene = {
  ...SIZE,
  frames: FRAMES,
  pixels(frame) {
    const [ground, pose] = [pond(), poseAt(frame)];
    const [left, top] = [2 * frame, Math.round(0.6 * frame)];
    const pixels = new Uint8ClampedArray(3 * SIZE.width * SIZE.height);
    for (let y = 0; y < SIZE.height; y++) {
      const start = 3 * ((y + top) * POND_SIZE.width + left);
      pixels.set(ground.subarray(start, start + 3 * SIZE.width), 3 * y * SIZE.width);
      for (let x = 0, at = 3 * y * SIZE.width; x < SIZE.width; x++, at += 3) {
        const [u, v] = pose(x, y);
        if (u === REACH) continue;
        const shadow = 0.62 + 0.38 * ramp(-9, 9, outsideFish(...pose(x - 9, y - 15)));
        const under = lit([pixels[at], pixels[at + 1], pixels[at + 2]], shadow);
        [pixels[at], pixels[at + 1], pixels[at + 2]] = withFish(under, u, v);
      }
    }
    return new Uint8Array(pixels.buffer);
  },
  truth(frame) {
    const pose = poseAt(frame);
    return planeOf(SIZE, (x, y) => outsideFish(...pose(x, y)) < 0);
  },
  marks() {
    const pose = poseAt(0);
    const strokes = planeOf(SIZE, (x, y) => {
      const [u, v] = pose(x, y);
      if (Math.hypot(v, Math.max(0, u - 92, -108 - u)) < 4) return 1;
      if (Math.hypot(u - 56 + 0.6 * (Math.abs(v) - 20), Math.max(0, Math.abs(v) - 46)) < 4) return 1;
      return Math.hypot(Math.abs(v) - 84 + (u / 24) ** 2, Math.max(0, Math.abs(u) - 110)) < 4
        ? BACKGROUND
        : 0;
    });
    return new Map([[0, { strokes }]]);
  },
};
