// Fits a finder to the examples of a few frames. The rest of such a frame may hold more objects, so it is unlabelled
// and not ground. What one round finds there, the next leaves out.
import { cellsWhere } from '../../evidence/image/masks';
import type { Region } from '../../evidence/image/region';
import { intersection, type Stencil } from '../../marks/stencil';
import type { Frame } from '../../media/clip';
import { Random } from '../../sampler/random';
import { median, overlapOf, type Cell } from '../cell';
import { cueCount, pyramidOf, writeCues } from './cues';
import { findingOf, read, type Finder } from './find';
import { collageOf, figureOf, forEachNear, KNOWN, lessonOf, type Figure, type Lesson } from './lesson';
import { newPerceptron, OUTPUTS, train, type Samples } from './perceptron';
import { gridFor, lightnessOn, sheetOf, type Sheet } from './sheet';

const ROUNDS = [
  { steps: 150, samples: 10_000, collages: 4 },
  { steps: 200, samples: 12_000, collages: 4 },
  { steps: 1000, samples: 40_000, collages: 8 },
];
/** The shares of the samples: at examples, in collages, on unmarked ground, on that where it looks like an object, and rejected. */
const SHARES = { examples: 0.35, collages: 0.35, ground: 0.15, lookAlike: 0.15, rejected: 0.08 };
/** The probability that an object is left unmarked, where the frame is not labelled throughout. */
const UNMARKED = 0.4;
/** Contrast is faint under this share of the examples'. */
const FAINT = 0.02;
/** A place is passed over if it has under this share of the least energy in any example, however dimmed. */
const PLAIN = 0.1;
/** A part that is deeper than this is an object of its own, whatever the examples have. */
const DEEPEST_LIMB = 0.65;
/** A frame of masks is labelled throughout unless the first round finds this share more objects in it. */
const WHOLE = 0.3;

export interface MarkedFrame {
  readonly pixels: Frame;
  readonly examples: readonly Stencil[];
  /** Whether the examples were given as masks, so that they may be all there is. */
  readonly mayBeWhole: boolean;
  /** Pixels that are no object. */
  readonly rejected?: Stencil;
}

export interface Fit {
  readonly finder: Finder;
  /** For each marked frame, whether it was taken to be labelled throughout. */
  readonly isWhole: readonly boolean[];
  /** The mean IoU of the examples with what is found in their place. */
  readonly agreement: number;
}

interface Page {
  readonly marked: MarkedFrame;
  readonly sheet: Sheet;
  readonly figures: readonly Figure[];
}

/** How much lighter the examples are than their surroundings, and how much they differ from them in all. */
function contrastOf(frames: readonly MarkedFrame[], grid: Region): { lift: number; spread: number } {
  const contrasts = frames.flatMap(({ pixels, examples }) => {
    const lightness = lightnessOn(pixels, grid);
    return examples.slice(0, 50).map((mask) => {
      const figure = figureOf(mask, grid);
      let [count, sum, squares, area, within] = [0, 0, 0, 0, 0];
      forEachNear(figure, grid.width, (own, at) => {
        count++;
        sum += lightness[at];
        squares += lightness[at] ** 2;
        area += figure.inside[own];
        within += figure.inside[own] * lightness[at];
      });
      return [
        within / area - sum / count || 0,
        Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2)) || 0,
      ];
    });
  });
  return {
    lift: median(contrasts.map(([lift]) => lift)),
    spread: median(contrasts.map(([, spread]) => spread)),
  };
}

/** A page's lesson, in which these finds are neither objects nor ground. */
function lessonWithout({ marked, sheet, figures }: Page, finds: readonly Cell[], grid: Region): Lesson {
  const lesson = lessonOf(sheet, figures);
  for (const { mask } of finds) {
    const figure = figureOf(mask, grid);
    forEachNear(figure, sheet.width, (own, at) => {
      if (lesson.inside[at] > 0 || (lesson.known[at] === KNOWN.figure && figure.inside[own] === 0)) return;
      lesson.known[at] = KNOWN.leftOut;
      lesson.inside[at] = figure.inside[own];
      lesson.depth[at] = figure.depth[own];
    });
  }
  if (marked.rejected) {
    const figure = figureOf(marked.rejected, grid);
    forEachNear(figure, sheet.width, (own, at) => {
      if (figure.inside[own] < 0.5) return;
      lesson.known[at] = KNOWN.rejected;
      lesson.inside[at] = lesson.depth[at] = 0;
    });
  }
  return lesson;
}

/** Cells to draw samples from, and the share of all samples that they are to give. */
interface Stratum {
  readonly lesson: Lesson;
  readonly parts: readonly (readonly [cells: Int32Array, share: number])[];
}

function samplesOf(
  strata: readonly Stratum[],
  total: number,
  faint: number,
  unmarked: number,
  random: Random,
): Samples {
  const drawn = strata.map(({ parts }) =>
    Int32Array.from(
      parts.flatMap(([cells, share]) =>
        // A few cells are not drawn over and over.
        Array.from(
          { length: Math.min(20 * cells.length, Math.round(share * total)) },
          () => cells[random.word() % cells.length],
        ),
      ),
    ),
  );
  const [count, depth] = [
    drawn.reduce((sum, { length }) => sum + length, 0),
    cueCount(strata[0].lesson.channels.length),
  ];
  const [inputs, targets] = [new Float32Array(count * depth), new Float32Array(count * OUTPUTS).fill(NaN)];
  let row = 0;
  strata.forEach(({ lesson }, i) => {
    writeCues(pyramidOf(lesson), drawn[i], faint, inputs.subarray(row * depth));
    for (const cell of drawn[i])
      targets.set(
        lesson.known[cell] === KNOWN.unmarked
          ? [-unmarked, unmarked ? NaN : 0]
          : [lesson.inside[cell], lesson.depth[cell]],
        OUTPUTS * row++,
      );
  });
  return { inputs, targets };
}

/** The energy of detail that no object has so little of, from the samples inside objects and their first cue. */
function plainIn({ inputs, targets }: Samples, faint: number): number {
  const depth = inputs.length / (targets.length / OUTPUTS);
  let least = Infinity;
  for (let row = 0; row * OUTPUTS < targets.length; row++)
    if (targets[row * OUTPUTS] > 0.5) least = Math.min(least, inputs[row * depth]);
  return least < Infinity ? PLAIN * faint ** 2 * (Math.exp(2 * least) - 1) : 0;
}

function strataOf(
  pages: readonly Page[],
  lessons: readonly Lesson[],
  odds: readonly (Float32Array | undefined)[],
  collages: number,
  random: Random,
): Stratum[] {
  const where = ({ known }: Lesson, kind: number): Int32Array =>
    cellsWhere(known.length, (cell) => known[cell] === kind);
  const owners = pages.flatMap(({ figures }, page) => figures.map(() => page));
  const real = lessons.map((lesson, page): Stratum => {
    const [ground, own] = [where(lesson, KNOWN.unmarked), odds[page]];
    const weight = pages[page].figures.length / owners.length;
    return {
      lesson,
      parts: [
        [where(lesson, KNOWN.figure), SHARES.examples * weight],
        [ground, SHARES.ground * weight],
        [own ? ground.filter((cell) => own[cell] > -4) : new Int32Array(), SHARES.lookAlike * weight],
        [where(lesson, KNOWN.rejected), SHARES.rejected / pages.length],
      ],
    };
  });
  const pasted = Array.from({ length: collages }, (): Stratum => {
    const page = owners[random.word() % owners.length];
    const lesson = collageOf(lessons[page], pages[page].figures, random);
    return { lesson, parts: [[where(lesson, KNOWN.figure), SHARES.collages / collages]] };
  });
  return [...real, ...pasted];
}

/** There must be an example on some frame. */
export function fitFinder(frames: readonly MarkedFrame[], seed: number): Fit {
  const random = new Random(seed);
  const area = median(frames.flatMap(({ examples }) => examples.map((mask) => mask.area)));
  const grid = gridFor(frames[0].pixels, Math.sqrt(area / Math.PI));
  const { lift, spread } = contrastOf(frames, grid);
  const lens = { grid, isDark: lift < 0 };
  const faint = Math.max(FAINT * spread, 0.01);
  const pages = frames.map((marked): Page => ({
    marked,
    sheet: sheetOf(marked.pixels, lens),
    figures: marked.examples.map((mask) => figureOf(mask, grid)),
  }));

  const limb = Math.min(DEEPEST_LIMB, median(pages.flatMap(({ figures }) => figures.map((own) => own.limb))));
  let finder: Finder | undefined;
  let seen: { odds?: Float32Array; cells: readonly Cell[] }[] = [];
  const isWhole = frames.map(() => false);
  for (const { steps, samples: count, collages } of ROUNDS) {
    const lessons = pages.map((page, i) => {
      const { examples, mayBeWhole } = page.marked;
      const others = (seen[i]?.cells ?? []).filter(({ mask }) =>
        examples.every((example) => 3 * intersection(example, mask).area < mask.area),
      );
      const plain = others.filter(({ mask }) => mask.area > area / 2);
      isWhole[i] = mayBeWhole && plain.length < WHOLE * examples.length;
      return lessonWithout(page, isWhole[i] ? [] : others, grid);
    });
    const strata = strataOf(
      pages,
      lessons,
      seen.map(({ odds }) => odds),
      collages,
      random,
    );
    const samples = samplesOf(
      strata,
      count,
      faint,
      seen.length > 0 && frames.every(({ examples }, i) => isWhole[i] || examples.length === 0)
        ? 0
        : UNMARKED,
      random,
    );
    const fitted = (finder ??= {
      ...lens,
      faint,
      area,
      limb,
      plain: plainIn(samples, faint),
      perceptron: newPerceptron(samples, random),
    });
    train(fitted.perceptron, samples, steps, random);
    seen = pages.map(({ sheet, marked }) => {
      if (marked.examples.length === 0) return { cells: [] };
      const reading = read(sheet, fitted);
      return { odds: reading.inside, cells: findingOf(reading, fitted, marked.pixels).cells };
    });
  }
  const overlaps = frames.flatMap(({ examples }, i) =>
    examples.map((example) =>
      seen[i].cells.reduce((best, { mask }) => Math.max(best, overlapOf(example, mask)), 0),
    ),
  );
  return { finder: finder!, isWhole, agreement: overlaps.reduce((a, b) => a + b) / overlaps.length };
}
