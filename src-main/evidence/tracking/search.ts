import type { Frame } from '../../media/clip';
import { colourFeatures, surroundFeatures } from '../appearance/features';
import { classify, samplesAt, type Features } from '../appearance/forest';
import { distanceFrom } from '../image/distance';
import { snapToEdges } from '../image/filters';
import { above, cellsWhere, countOf, piecesOf } from '../image/masks';
import { pictureOf, type Picture } from '../image/picture';
import { frameBounds, regionOver, type Field } from '../image/region';
import { scoreOn, SURE } from '../score';

/** What is needed to know the object again anywhere in a frame. */
export interface Portrait {
  /** Of the object and of the whole background, so that look-alikes seen there count against a find. */
  readonly samples: readonly Uint8Array[];
  readonly colours: Float32Array;
  /** In cells of the search. */
  readonly area: number;
}

const SEARCH_CELLS = 60_000;
const SEARCH_FOREST = { trees: 8, leafSize: 4 };
const PORTRAIT_SAMPLES = 8000;
/** A find has at least this share of the portrait's area, and at most this multiple of it. */
const SMALLEST_FIND = 0.2;
const LARGEST_FIND = 5;
/** The least overlap (Bhattacharyya's coefficient) of a find's colours with the portrait's. */
const LIKENESS = 0.7;

function overview(frame: Frame): { picture: Picture; features: Features } {
  const picture = pictureOf(frame, regionOver(frameBounds(frame), 1, SEARCH_CELLS));
  return { picture, features: [...colourFeatures(picture), ...surroundFeatures(picture)] };
}

/** The square roots of a histogram of the cells' colours, so that a dot product is Bhattacharyya's. */
function coloursOf(picture: Picture, features: Features, cells: Int32Array): Float32Array {
  const bins = new Float32Array(8 * 16 * 16);
  const [light, a, b] = features;
  const inColour = picture.channels.length === 3;
  for (const i of cells)
    bins[inColour ? ((light[i] >> 5) << 8) | (a[i] & 0xf0) | (b[i] >> 4) : light[i] >> 4]++;
  return bins.map((count) => Math.sqrt(count / Math.max(1, cells.length)));
}

/** From 0 to 1: how like the likest portrait the cells' colours are. */
export function resemblance(
  picture: Picture,
  features: Features,
  cells: Int32Array,
  portraits: readonly Portrait[],
): number {
  const own = coloursOf(picture, features, cells);
  return Math.max(
    ...portraits.map(({ colours }) => own.reduce((sum, root, bin) => sum + root * colours[bin], 0)),
  );
}

export function portraitOf(frame: Frame, score: Field): Portrait {
  const { picture, features } = overview(frame);
  const mask = above(scoreOn(score, picture.region));
  const distance = distanceFrom(mask, picture.region);
  const inside = cellsWhere(mask.length, (i) => mask[i] === 1);
  const outside = cellsWhere(mask.length, (i) => distance[i] > 1);
  return {
    samples: [
      samplesAt(features, inside, 1, PORTRAIT_SAMPLES * 0.25),
      samplesAt(features, outside, 0, PORTRAIT_SAMPLES * 0.75),
    ],
    colours: coloursOf(picture, features, inside),
    area: countOf(mask),
  };
}

/** Looks for a lost object in the whole frame. Null if nothing is like enough to one of its portraits. */
export function search(frame: Frame, portraits: readonly Portrait[]): Field | null {
  const { picture, features } = overview(frame);
  const { region } = picture;
  const everywhere = cellsWhere(features[0].length, () => true);
  const samples = portraits.flatMap((portrait) => portrait.samples);
  const data = snapToEdges(classify(features, samples, everywhere, SEARCH_FOREST), picture, 2, 30);
  const { labels, sizes } = piecesOf(above(data), region);
  let [best, bestLikeness] = [0, LIKENESS];
  sizes.forEach((size, label) => {
    const fitting = portraits.filter(({ area }) => size > SMALLEST_FIND * area && size < LARGEST_FIND * area);
    if (fitting.length === 0) return;
    const cells = cellsWhere(labels.length, (i) => labels[i] === label);
    const likeness = resemblance(picture, features, cells, fitting);
    if (likeness > bestLikeness) [best, bestLikeness] = [label, likeness];
  });
  if (best === 0) return null;
  const distance = distanceFrom(
    Uint8Array.from(labels, (label) => Number(label === best)),
    region,
  );
  return { region, data: data.map((value, i) => (distance[i] <= 1.5 ? value : -SURE)) };
}
