import { localColourModel } from './appearance/colour';
import { channelsOf, exposureOf, pictureOf } from './features/picture';
import type { Crop } from './image/crop';
import { addScaled, blur, multiplied, scaled } from './image/filters';
import { clamp, divide, regionBounds, regionOver, type Field, type Region } from './image/region';
import { resampleField } from './image/resample';
import { scoreOn, sharesOf, SURE } from './score';

/** A score whose cells are wider than so many pixels is refined. On finer ones it did harm, on held-out clips. */
const COARSE_STEP = 3.5;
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

/** Pixels along the side of a tile. Only tiles that hold an edge are refined. */
const TILE = 64;

/** A score on the frame's own pixels. Near the outline, each pixel leans to the side whose local colour it has. */
export function refineOutline(score: Field, crop: Crop, pixels: Region): Field {
  const bounds = regionBounds(pixels);
  const exposure = exposureOf(crop, divide(bounds, { width: 32, height: 32 }));
  const cells = regionOver(bounds, 1.5 * score.region.stepX);
  const model = localColourModel(pictureOf(crop, cells, exposure), {
    region: cells,
    data: sharesOf(scoreOn(score, cells)),
  });
  const [worth, data] = [worthOfColour(score), scoreOn(score, pixels)];
  for (const tile of tilesOf(pixels)) {
    if (!scoreOn(worth, divide(regionBounds(tile), { width: 8, height: 8 }), 0).some(Boolean)) continue;
    const [red, green, blue, offset] = model.map((plane) =>
      resampleField({ region: cells, data: plane }, tile),
    );
    const side = channelsOf(pictureOf(crop, tile, exposure)).reduce(
      (rest, channel, c) => multiplied([red, green, blue][c], channel, rest),
      offset,
    );
    addTile(data, pixels, multiplied(scaled(side, 1, 0, -1, 1), scoreOn(worth, tile, 0)), tile);
  }
  return { region: pixels, data };
}

function* tilesOf(pixels: Region): Generator<Region> {
  for (let top = 0; top < pixels.height; top += TILE) {
    for (let left = 0; left < pixels.width; left += TILE) {
      const [width, height] = [Math.min(TILE, pixels.width - left), Math.min(TILE, pixels.height - top)];
      yield { ...pixels, x: pixels.x + left, y: pixels.y + top, width, height };
    }
  }
}

function addTile(plane: Float32Array, pixels: Region, change: Float32Array, tile: Region): void {
  for (let row = 0, i = 0; row < tile.height; row++) {
    const start = (tile.y - pixels.y + row) * pixels.width + tile.x - pixels.x;
    for (let at = start; at < start + tile.width; at++)
      plane[at] = clamp(plane[at] + change[i++], -SURE, SURE);
  }
}
