import { localColour } from './appearance/colour';
import { exposureOf, pictureOf } from './features/picture';
import type { Crop } from './image/crop';
import { multiplied, scaled } from './image/filters';
import { divide, regionBounds, regionOver, type Field, type Region } from './image/region';
import { scoreOn, sharesOf, SURE } from './score';

/** A score whose cells are wider than so many pixels is refined. On finer ones it did harm, on held-out clips. */
const COARSE_STEP = 3.5;
/** The most cells of a refined score. */
const FINE_CELLS = 1_500_000;
/** The log-odds that a pixel's colour is worth, at the outline, if it is that of one side. */
const COLOUR_GAIN = 2;

export const needsRefining = ({ stepX, stepY }: Region): boolean => Math.max(stepX, stepY) > COARSE_STEP;

/** A score on the frame's own pixels. Near the outline, each pixel leans to the side whose local colour it has. */
export function refineOutline(score: Field, crop: Crop, pixels: Region): Field {
  const region = regionOver(regionBounds(pixels), 1, FINE_CELLS);
  const picture = pictureOf(
    crop,
    region,
    exposureOf(crop, divide(regionBounds(pixels), { width: 32, height: 32 })),
  );
  const cells = regionOver(regionBounds(pixels), 1.5 * score.region.stepX);
  const colour = localColour(picture, { region: cells, data: sharesOf(scoreOn(score, cells)) }, cells);
  const data = scoreOn(score, region);
  const openness = scaled(multiplied(data, data), -COLOUR_GAIN / SURE ** 2, COLOUR_GAIN);
  return { region, data: multiplied(scaled(colour, 1, 0, -1, 1), openness, data) };
}
