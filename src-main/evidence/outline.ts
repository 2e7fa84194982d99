import { localColour } from './appearance/colour';
import { exposureOf, pictureOf } from './features/picture';
import type { Crop } from './image/crop';
import { addScaled, blur, multiplied, scaled } from './image/filters';
import { divide, regionBounds, regionOver, type Field, type Region } from './image/region';
import { scoreOn, sharesOf } from './score';

/** A score whose cells are wider than so many pixels is refined. On finer ones it did harm, on held-out clips. */
const COARSE_STEP = 3.5;
/** The most cells of a refined score. */
const FINE_CELLS = 1_500_000;
/**
 * The log-odds that a pixel's colour is worth, if it is that of one side: a share of how much the score varies among
 * neighbouring cells, beyond the least that makes an edge. So it moves an edge by less than a cell, and where the
 * score is only vague it does not break the mask into specks.
 */
const COLOUR_WORTH = { share: 0.7, least: 1, most: 2.5 };

export const needsRefining = ({ stepX, stepY }: Region): boolean => Math.max(stepX, stepY) > COARSE_STEP;

function worthOfColour({ region, data }: Field): Field {
  const [mean, squares] = [data, multiplied(data, data)].map((plane) => blur(plane, region, 1));
  const spread = scaled(addScaled(squares, multiplied(mean, mean), -1), 1, 0, 0).map(Math.sqrt);
  const { share, least, most } = COLOUR_WORTH;
  return { region, data: scaled(spread, share, -share * least, 0, most) };
}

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
  const worth = scoreOn(worthOfColour(score), region, 0);
  return { region, data: multiplied(scaled(colour, 1, 0, -1, 1), worth, scoreOn(score, region)) };
}
