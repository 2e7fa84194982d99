import { BACKGROUND } from '../marks/planes';
import { isOnStrokes, ORANGE_AND_WHITE, planeAround, pondWith, type Fish } from './fish';
import type { ExampleScene } from './scene';

const FRAMES = 40;

const FISH: Fish = {
  coat: ORANGE_AND_WHITE,
  scale: 1,
  poseAt(frame) {
    const t = frame / (FRAMES - 1);
    return {
      x: 190 + 270 * t,
      y: 205 - 52 * Math.sin(2.4 * t),
      heading: -0.42 * Math.cos(2.4 * t),
      beat: 0.3 * frame + 0.6,
    };
  },
};

function strokeAt(u: number, v: number): number {
  if (isOnStrokes(u, v)) return 1;
  return Math.hypot(Math.abs(v) - 84 + (u / 24) ** 2, Math.max(0, Math.abs(u) - 110)) < 4 ? BACKGROUND : 0;
}

/** One koi. */
export const KOI: ExampleScene = {
  ...pondWith([FISH], FRAMES),
  marks: () => new Map([[0, { strokes: planeAround([FISH], 0, strokeAt) }]]),
};
