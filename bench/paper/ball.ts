import sharp from 'sharp';
import { BALL, SPURIOUS } from '../../src-main/examples/ball';
import { summarise } from '../../src-main/sampler/summary';
import { mean, meanLevel, rounded, type Result } from './measure';
import { ballProblem, sample } from './problems';

type Rgb = [number, number, number];

/** Caps on k: one that the chains press on, and one that they leave. */
const CAPS = [400, 9000];
const ITERATIONS = 2000;
/** The interval width that the paper's heat map shows as white. */
const WHITE_WIDTH = 0.25;
const GAP_PIXELS = 4;
const FRAME_SIZE = BALL.width * BALL.height;

const grey = (darkness: number): Rgb => [255 * (1 - darkness), 255 * (1 - darkness), 255 * (1 - darkness)];
const heat = (share: number): Rgb => [255, 510 * share, 510 * share - 255];

/** A row of frames for each way of colouring a vertex. */
async function saveStrips(path: string, strips: ((vertex: number) => Rgb)[]): Promise<void> {
  const [across, down] = [BALL.width + GAP_PIXELS, BALL.height + GAP_PIXELS];
  const [width, height] = [BALL.frames * across + GAP_PIXELS, strips.length * down + GAP_PIXELS];
  const pixels = new Uint8ClampedArray(3 * width * height).fill(160);
  strips.forEach((colourOf, strip) => {
    for (let vertex = 0; vertex < BALL.frames * FRAME_SIZE; vertex++) {
      const x = Math.floor(vertex / FRAME_SIZE) * across + (vertex % BALL.width) + GAP_PIXELS;
      const y = strip * down + Math.floor((vertex % FRAME_SIZE) / BALL.width) + GAP_PIXELS;
      pixels.set(colourOf(vertex), 3 * (y * width + x));
    }
  });
  await sharp(pixels, { raw: { width, height, channels: 3 } }).toFile(path);
}

/** Section 5.3: the moving ball, with a tight cap on k and with a loose one. */
export async function ballExperiment(figure: (name: string) => string): Promise<Result[]> {
  const results: Result[] = [];
  for (const cap of CAPS) {
    const problem = ballProblem(cap);
    const chains = sample(problem, ITERATIONS, { keep: 100 });
    const { probability, lower, upper } = summarise(problem.basis, chains, 0.95);
    const mask = Array.from(probability, Math.round);
    const { labels, truth } = problem;
    await saveStrips(figure(`ball-${cap}.png`), [
      (i) => [labels[i] > 0 ? 0 : 255, labels[i] ? 0 : 255, labels[i] < 0 ? 0 : 255],
      (i) => grey(probability[i]),
      (i) => grey(mask[i]),
      (i) => heat((upper[i] - lower[i]) / WHITE_WIDTH),
    ]);
    const spurious = [...SPURIOUS.mask()].flatMap((inside, i) =>
      inside ? [mask[SPURIOUS.frame * FRAME_SIZE + i]] : [],
    );
    results.push({
      K: cap,
      'mean k': rounded(meanLevel(chains)),
      IoU: rounded(mean(mask.map((on, i) => on & truth[i])) / mean(mask.map((on, i) => on | truth[i]))),
      'spurious ball kept': rounded(mean(spurious)),
    });
  }
  return results;
}
