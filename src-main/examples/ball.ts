// The tracking scene of Hartog and van Zanten (2018), from its description: a blue ball moves slowly over
// red, a tenth of the pixels have lost their colour, and the fifth frame has a second ball.
import { Random } from '../sampler/random';
import type { ExampleScene } from './scene';

const SIZE = { width: 100, height: 100 };
const LOST_SHARE = 0.1;
const [RED, BLUE, WHITE] = [
  [255, 0, 0],
  [0, 0, 255],
  [255, 255, 255],
];

const disc = (column: number, row: number, radius: number): Uint8Array =>
  new Uint8Array(SIZE.width * SIZE.height).map((_, i) =>
    Number(Math.hypot((i % SIZE.width) - column, Math.floor(i / SIZE.width) - row) <= radius),
  );

/** The ball that should not be there. */
export const SPURIOUS = { frame: 4, mask: (): Uint8Array => disc(78, 22, 12) };

export const BALL: ExampleScene = {
  ...SIZE,
  frames: 9,
  truth: (frame) => disc(46 + frame, 46 + frame, 15),
  pixels(frame) {
    const random = new Random(frame);
    const spurious = frame === SPURIOUS.frame ? SPURIOUS.mask() : undefined;
    const pixels = new Uint8Array(3 * SIZE.width * SIZE.height);
    BALL.truth(frame).forEach((inside, i) => {
      pixels.set(random.uniform() < LOST_SHARE ? WHITE : inside || spurious?.[i] ? BLUE : RED, 3 * i);
    });
    return pixels;
  },
};
