// One pass of the selector or the corrector: cues from hints, the proposer, an earlier guess and motion, on one close-up.
import { floats } from '../../kernels/scratch-planes';
import { LEVELS } from '../../marks/marks';
import { union } from '../../marks/stencil';
import { colourBins, colourHistograms, colourOdds, localColour } from '../appearance/colour';
import { bankOf, readOut } from '../appearance/readout';
import { balancedEquations, regress, regressors, solveRidge, thinned } from '../appearance/ridge';
import { strided } from '../features/close-up';
import { decoderOf, type Decoded, type Decoder } from '../features/decode';
import { backboneOf, EMBEDDING_DEPTH, featuresOf, type Features } from '../features/features';
import { channelsOf, exposureOf, pictureOf, type Picture } from '../features/picture';
import type { Crop } from '../image/crop';
import { geodesicDistance } from '../image/distance';
import { addScaled, blur, greater, multiplied, scaled, sumOf } from '../image/filters';
import { above, cellsWhere } from '../image/masks';
import { cellCount, clamp, type Field, type Region } from '../image/region';
import { cameraFlow } from '../motion/camera';
import { flowGap, localFlow, misfitUnder, type Guess } from '../motion/local-flow';
import { medianFlow, NO_SHIFT, shifted, uniformFlow, type Shift } from '../motion/shift';
import { scoreOn, sharesOf, SURE } from '../score';
import { touchedCells, type Hints } from './hints';
import type { Gesture } from './mend';
import { withoutStrays } from './pieces';
import { propose } from './propose';

/** A gesture that contradicts a mask. */
export interface Correction extends Gesture {
  /** Whether the mask rests on more than this frame's gestures, as a tracked one does. */
  readonly isTracked: boolean;
}

export interface PassInput {
  readonly region: Region;
  readonly crop: Crop;
  readonly hints: Hints;
  /** The last pass's score or, in a correction, the mask that is being corrected. */
  readonly previous: Field | null;
  readonly correction: Correction | null;
  /** A neighbouring frame of the same shot: its pixels on the region moved by `shift`, and the flow that is left. */
  readonly neighbour: { readonly crop: Crop; readonly shift: Shift; readonly guess: Guess } | null;
}

/** Cells known to be the object, known not to be, and assumed not to be: the border, and what is outside a box. */
type Seeds = Record<'object' | 'against' | 'outside', Float32Array>;

function seedsOn(region: Region, { paint, against, box, rivals }: Hints): Seeds {
  const { width, height } = region;
  const outside = floats(width * height).fill(1);
  const cell = (pixel: number, start: number, step: number, count: number): number =>
    clamp(Math.round((pixel - start) / step), 0, count);
  const [left, right] = box
    ? [box.x, box.x + box.width].map((x) => cell(x, region.x, region.stepX, width))
    : [1, width - 1];
  const [top, bottom] = box
    ? [box.y, box.y + box.height].map((y) => cell(y, region.y, region.stepY, height))
    : [1, height - 1];
  for (let row = top; row < bottom; row++) outside.fill(0, row * width + left, row * width + right);
  const foreign = rivals.reduce((all, rival) => union(all, rival.paint), against);
  return { object: touchedCells(paint, region), against: touchedCells(foreign, region), outside };
}

/** From 2 on a seed towards 0 far from any, by paths that cost `stepCost` a cell and whatever the planes change by. */
function nearness(
  seeds: Float32Array,
  region: Region,
  planes: readonly Float32Array[],
  stepCost: number,
): Float32Array {
  const result = floats(seeds.length);
  if (!seeds.includes(1)) return result;
  const distance = geodesicDistance(above(seeds), region, planes, stepCost, planes.length ? 2 : 1);
  for (let i = 0; i < result.length; i++) result[i] = 2 / (1 + distance[i]);
  return result;
}

const NO_MOTION = [0, 0, 0, 0, 0];

/** At stride 2: how each cell moves against the camera and against the object. */
function motionCues(
  here: Picture,
  there: Picture,
  guess: Guess,
  object: Float32Array,
  seeds: Float32Array,
): Float32Array[] {
  const { flow } = localFlow(here, there, guess);
  const camera = cameraFlow(flow, scaled(object, 1, -0.5));
  const rigid = uniformFlow(flow.region, medianFlow(flow, scaled(object, 1, -0.5)) ?? NO_SHIFT);
  const misfit = misfitUnder(flow, here, there);
  return [
    flowGap(flow, camera),
    flowGap(flow, rigid),
    misfit,
    addScaled(misfitUnder(camera, here, there), misfit, -1),
    nearness(seeds, flow.region, [scaled(flow.u, 0.5), scaled(flow.v, 0.5)], 0.002),
  ];
}

function embeddingPlanes({ embedding }: Features): Float32Array[] {
  const count = embedding.length / EMBEDDING_DEPTH;
  const planes = floats(embedding.length);
  for (let cell = 0; cell < count; cell++)
    for (let k = 0; k < EMBEDDING_DEPTH; k++)
      planes[k * count + cell] = embedding[cell * EMBEDDING_DEPTH + k];
  return Array.from({ length: EMBEDDING_DEPTH }, (_, k) => planes.subarray(k * count, (k + 1) * count));
}

/** At stride 8: how alike each cell is to each kind of seed, and how near by paths through like cells. */
async function likenessCues(features: Features, seeds: Seeds): Promise<(Float32Array | number)[]> {
  const [region, planes] = [strided(features.region, 8), embeddingPlanes(features)];
  const vote = async (among: Float32Array): Promise<Float32Array[] | null> => {
    const cells = cellsWhere(among.length, (i) => among[i] > 0);
    const bank = bankOf(features, [seeds.object, seeds.against], NO_SHIFT, cells);
    return cells.length ? readOut(features, [[bank, cells.length]]) : null;
  };
  const cues: (Float32Array | number)[] = [];
  for (const own of Object.values(seeds))
    cues.push((await vote(own))?.[2] ?? 0, nearness(own, region, planes, 0.01));
  const [object = 0, against = 0] = (await vote(Object.values(seeds).reduce(greater))) ?? [];
  return [...cues, object, against];
}

/** What a path pays for each unit of log-odds that the corrected score changes by along it. */
const SCORE_COST = 0.15;

/** At stride 2, with the gesture's sign: how near each cell is to where the gesture contradicts the score. */
function correctionCues({ stencil, sign }: Gesture, score: Field, colours: Float32Array[]): Float32Array[] {
  const { region, data } = score;
  const wrong = multiplied(touchedCells(stencil, region), scaled(data, -sign * 1e6, 1e6, 0, 1));
  return [
    nearness(wrong, region, [], 0.15),
    nearness(wrong, region, [...colours, scaled(data, SCORE_COST)], 0.01),
  ].map((plane) => scaled(plane, sign));
}

export async function selectorPass(
  input: PassInput,
  decode: Decoder = decoderOf(input.correction ? 'corrector' : 'selector'),
): Promise<Decoded> {
  const { region, crop, hints, previous, correction, neighbour } = input;
  const [half, coarse] = [strided(region, 2), strided(region, 8)];
  const exposure = exposureOf(crop, half);
  const [picture, here] = [pictureOf(crop, region, exposure), pictureOf(crop, half, exposure)];
  const taps = await backboneOf(picture);
  const features = await featuresOf(picture, taps);
  const proposal = await propose(taps, strided(region, 4), hints, correction && previous);
  const [fineSeeds, seeds, coarseSeeds] = [region, half, coarse].map((cells) => seedsOn(cells, hints));

  // Each model is fitted twice: to the seeds alone, and to the best guess so far at the whole object.
  const guessOn = (cells: Region, { object, outside }: Seeds): Float32Array =>
    previous ? sharesOf(scoreOn(previous, cells)) : hints.box ? scaled(outside, -1, 1) : object;
  const sidesOn = (cells: Region, own: Seeds): Float32Array[][] => {
    const guess = guessOn(cells, own);
    const likely = hints.paint.area ? own.object : guess;
    const unlikely = multiplied(addScaled(own.against, own.outside, 0.3), scaled(own.object, -1, 1));
    return [
      [likely, unlikely],
      [guess, scaled(guess, -1, 1)],
    ];
  };
  const [bins, halfBins, rows] = [colourBins(picture), colourBins(here), regressors(thinned(features))];
  const colours = sidesOn(half, seeds).map(([inside, outside]) =>
    colourOdds(bins, colourHistograms(halfBins, inside, outside)),
  );
  const regressions = [];
  for (const [inside, outside] of sidesOn(coarse, coarseSeeds))
    regressions.push(regress(features, solveRidge(await balancedEquations(rows, inside, outside))[0]));

  const smooth = channelsOf(here).map((channel) => blur(channel, half, 1));
  const guess = guessOn(half, seeds);
  const there = neighbour && pictureOf(neighbour.crop, shifted(half, neighbour.shift), exposure);
  const decoded = await decode(region, [
    [
      ...channelsOf(picture),
      colours[1],
      previous ? localColour(picture, { region: half, data: guess }) : 0,
      previous ? scaled(scoreOn(previous, region), 2 / SURE) : 0,
      colours[0],
      scaled(addScaled(fineSeeds.object, fineSeeds.against, -1), 3),
    ],
    [
      ...Object.values(seeds).map((own) => nearness(own, half, smooth, 0.002)),
      ...[seeds.object, seeds.against].map((own) => nearness(own, half, [], 0.1)),
      hints.box ? scaled(seeds.outside, -2, 1) : 0,
      ...(there ? motionCues(here, there, neighbour.guess, guess, seeds.object) : NO_MOTION),
      ...(correction && previous
        ? correctionCues(correction, { region: half, data: scoreOn(previous, half) }, smooth)
        : []),
    ],
    [...regressions, scaled(proposal.own, 1 / 2), scaled(proposal.rivals, 1 / 2, 1, 0)],
    [
      ...(await likenessCues(features, coarseSeeds)),
      previous ? 1 : 0,
      neighbour ? 1 : 0,
      clamp(Math.log(region.stepX), -1.5, 1),
      Math.sqrt((30 * sumOf(seeds.object)) / cellCount(half)),
      ...(correction ? [correction.sign, Number(correction.isTracked)] : [LEVELS.indexOf(hints.level) - 1]),
    ],
  ]);
  if (correction) return decoded;
  const proposed = scoreOn({ region: strided(region, 4), data: proposal.own }, region);
  return { ...decoded, score: withoutStrays(decoded.score, hints.paint, proposed) };
}
