// Koi seen from above, which bend and turn as they cross a pond, while the camera pans.
import { pond, POND_SIZE } from './pond';
import type { ExampleScene } from './scene';
import { lerp, lit, mix, noise, ramp, type Colour } from './texture';

const VIEW_SIZE = { width: 640, height: 360 };
/** In pixels, from the middle of a fish of scale 1. */
const [NOSE, TAIL_ROOT] = [108, -84];
const AROUND = { behind: -160, ahead: 128, aside: 96 };
const SHADOW = { along: 6, across: 14, blur: 9 };
const INK: Colour = [38, 32, 40];

export interface Coat {
  readonly ground: Colour;
  readonly patches: Colour;
  readonly fins: Colour;
  /** Seeds the patches. */
  readonly pattern: number;
}

export const ORANGE_AND_WHITE: Coat = {
  ground: [252, 244, 230],
  patches: [244, 96, 28],
  fins: [250, 150, 80],
  pattern: 5,
};

export interface Fish {
  readonly coat: Coat;
  readonly scale: number;
  /** Where its middle is, and in radians which way it faces and how far its tail is through a beat. */
  poseAt(frame: number): { x: number; y: number; heading: number; beat: number };
}

/** Visits the pixels near a fish, giving each in its straightened axes: u towards the nose, v across. */
function aroundFish(fish: Fish, frame: number, visit: (pixel: number, u: number, v: number) => void): void {
  const { x: cx, y: cy, heading, beat } = fish.poseAt(frame);
  const [cos, sin] = [Math.cos(heading) / fish.scale, Math.sin(heading) / fish.scale];
  for (let y = 0, pixel = 0; y < VIEW_SIZE.height; y++) {
    for (let x = 0; x < VIEW_SIZE.width; x++, pixel++) {
      const u = (x - cx) * cos + (y - cy) * sin;
      const v = (y - cy) * cos - (x - cx) * sin;
      if (u < AROUND.behind || u > AROUND.ahead || Math.abs(v) > AROUND.aside) continue;
      visit(pixel, u, v - 20 * ((NOSE - u) / 230) ** 2 * Math.sin(u / 46 + beat));
    }
  }
}

/** A plane with a value for each pixel near a fish. Where it is not 0, a later fish's covers an earlier one's. */
export function planeAround(
  fishes: readonly Fish[],
  frame: number,
  valueAt: (u: number, v: number, id: number) => number,
): Uint8Array {
  const plane = new Uint8Array(VIEW_SIZE.width * VIEW_SIZE.height);
  fishes.forEach((fish, index) =>
    aroundFish(fish, frame, (pixel, u, v) => (plane[pixel] = valueAt(u, v, index + 1) || plane[pixel])),
  );
  return plane;
}

/** The body's half width at each whole u from the tail's root to the nose. */
const PROFILE = Array.from({ length: NOSE - TAIL_ROOT + 2 }, (_, i) => {
  const [u, shoulder] = [TAIL_ROOT + i, 42];
  if (u > shoulder) return 31 * Math.sqrt(Math.max(0, 1 - ((u - shoulder) / (NOSE - shoulder)) ** 2.2));
  return 7 + 24 * Math.max(0, Math.cos(((Math.PI / 2) * (shoulder - u)) / (shoulder - TAIL_ROOT))) ** 1.2;
});

function halfWidth(u: number): number {
  const at = Math.min(NOSE, Math.max(TAIL_ROOT, u)) - TAIL_ROOT;
  return lerp(PROFILE[Math.floor(at)], PROFILE[Math.floor(at) + 1], at % 1);
}

/** Each part says roughly how many pixels a point lies outside it. */
const outsideBody = (u: number, v: number): number =>
  Math.max(Math.abs(v) - halfWidth(u), u - NOSE, TAIL_ROOT - 6 - u);

/** Fans, with angles in radians and `opening` to either side. Each has a mirror image. */
const FINS = [
  { rootU: 56, rootV: 20, direction: 2.15, opening: 0.5, length: 46 },
  { rootU: -18, rootV: 14, direction: 2.55, opening: 0.36, length: 33 },
  { rootU: TAIL_ROOT + 12, rootV: 0, direction: 2.82, opening: 0.4, length: 70 },
];

function nearestFin(u: number, v: number): { outside: number; ray: number; along: number } {
  let nearest = { outside: Infinity, ray: 0, along: 0 };
  for (const { rootU, rootV, direction, opening, length } of FINS) {
    const du = u - rootU;
    const dv = Math.abs(v) - rootV;
    const away = Math.sqrt(du * du + dv * dv);
    if (away > length + SHADOW.blur || du > 2 * SHADOW.blur) continue;
    const ray = (Math.atan2(dv, du) - direction) / opening;
    const outside = Math.max(
      (Math.abs(ray) - 1) * opening * away - 2,
      away - length * (1 - 0.3 * (ray * ray) ** 2),
    );
    if (outside < nearest.outside) nearest = { outside, ray, along: away / length };
  }
  return nearest;
}

const outsideFish = (u: number, v: number): number => Math.min(outsideBody(u, v), nearestFin(u, v).outside);

function skinAt({ ground, patches, pattern }: Coat, u: number, v: number): Colour {
  const ragged = 0.16 * noise(u / 6, v / 6, 1);
  const patch = Math.cos(u / 12.5 - 0.2) * 0.3 + noise(u / 24, v / 19, pattern) - Math.abs(v) / 150 + ragged;
  let skin = mix(ground, patches, ramp(0.42, 0.47, patch));
  if (u < 55) skin = mix(skin, INK, 0.9 * ramp(0.84, 0.88, noise(u / 13, v / 11, pattern + 3) + ragged / 2));
  skin = mix(skin, INK, ramp(4, 2.6, Math.hypot((u - 87) / 1.3, Math.abs(v) - 17.5)));
  const scales = Math.abs(Math.sin((u + v) / 3) * Math.sin((u - v) / 3)) ** 0.5;
  const flank = Math.min(1, Math.abs(v - 2) / (halfWidth(u) + 3));
  const spine = ramp(2.2, 0, Math.abs(v)) * ramp(40, 25, u) * ramp(-55, -35, u);
  return lit(skin, 1.03 - 0.34 * flank ** 2.5 - 0.11 * (1 - scales) * ramp(66, 54, u) - 0.14 * spine);
}

function withFish(coat: Coat, under: Colour, u: number, v: number): Colour {
  const { outside, ray, along } = nearestFin(u, v);
  const fin = lit(mix(coat.fins, coat.ground, ramp(0.2, 0.75, along)), 0.9 + 0.07 * Math.sin(17 * ray));
  const finned = outside < 1 ? mix(under, fin, ramp(0.8, -0.8, outside) * (0.97 - 0.17 * along)) : under;
  const cover = ramp(0.8, -0.8, outsideBody(u, v));
  return cover > 0 ? mix(finned, skinAt(coat, u, v), cover) : finned;
}

/** The pond with these fish in it, the deepest first, and their masks. */
export function pondWith(fishes: readonly Fish[], frames: number): ExampleScene {
  const { width, height } = VIEW_SIZE;
  return {
    width,
    height,
    frames,
    pixels(frame) {
      const [left, top] = [2 * frame, Math.round(0.6 * frame)];
      const pixels = new Uint8ClampedArray(3 * width * height);
      for (let y = 0; y < height; y++) {
        const start = 3 * ((y + top) * POND_SIZE.width + left);
        pixels.set(pond().subarray(start, start + 3 * width), 3 * y * width);
      }
      for (const fish of fishes) {
        aroundFish(fish, frame, (pixel, u, v) => {
          const at = 3 * pixel;
          const light = ramp(-SHADOW.blur, SHADOW.blur, outsideFish(u - SHADOW.along, v - SHADOW.across));
          if (light < 1) for (let c = 0; c < 3; c++) pixels[at + c] *= 0.62 + 0.38 * light;
          if (outsideFish(u, v) >= 1) return;
          pixels.set(withFish(fish.coat, [pixels[at], pixels[at + 1], pixels[at + 2]], u, v), at);
        });
      }
      return new Uint8Array(pixels.buffer);
    },
    truth: (frame) => planeAround(fishes, frame, (u, v, id) => (outsideFish(u, v) < 0 ? id : 0)),
  };
}

/** Whether a point is under a stroke along the fish's back, or under one from fin to fin. */
export const isOnStrokes = (u: number, v: number): boolean =>
  Math.hypot(v, Math.max(0, u - 92, -108 - u)) < 4 ||
  Math.hypot(u - 56 + 0.6 * (Math.abs(v) - 20), Math.max(0, Math.abs(v) - 46)) < 4;
