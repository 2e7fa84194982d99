import { isOnStrokes, ORANGE_AND_WHITE, planeAround, pondWith, type Coat, type Fish } from './fish';
import type { ExampleScene } from './scene';
import { lerp } from './texture';

const FRAMES = 44;
const GOLD: Coat = { ground: [250, 200, 60], patches: [226, 150, 30], fins: [236, 170, 40], pattern: 14 };
const BLUE: Coat = { ground: [176, 200, 240], patches: [70, 84, 170], fins: [110, 130, 210], pattern: 23 };

type Place = readonly [x: number, y: number];

/** A fish that swims from one place to another, along a curve that is drawn towards a third. */
function swimming(coat: Coat, scale: number, from: Place, towards: Place, to: Place): Fish {
  return {
    coat,
    scale,
    poseAt(frame) {
      const t = frame / (FRAMES - 1);
      // The ends of a Bézier curve's tangent.
      const [behind, ahead] = [
        [from, towards],
        [towards, to],
      ].map(([a, b]) => [lerp(a[0], b[0], t), lerp(a[1], b[1], t)]);
      return {
        x: lerp(behind[0], ahead[0], t),
        y: lerp(behind[1], ahead[1], t),
        heading: Math.atan2(ahead[1] - behind[1], ahead[0] - behind[0]),
        beat: 0.36 * frame + coat.pattern,
      };
    },
  };
}

const FISHES = [
  swimming(ORANGE_AND_WHITE, 0.68, [130, 250], [330, 215], [500, 100]),
  swimming(GOLD, 0.56, [520, 260], [350, 150], [130, 150]),
  swimming(BLUE, 0.48, [300, 60], [440, 110], [470, 285]),
];

/** Three koi that start apart. The second and the third each swim over the first. */
export const CROSSING: ExampleScene = {
  ...pondWith(FISHES, FRAMES),
  marks: () =>
    new Map([[0, { strokes: planeAround(FISHES, 0, (u, v, id) => (isOnStrokes(u, v) ? id : 0)) }]]),
};
