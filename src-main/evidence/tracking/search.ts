// Looking for a lost object in the whole frame.
import { readOut } from '../appearance/readout';
import { regress } from '../appearance/ridge';
import { strided, toSideUnits } from '../features/close-up';
import { featuresOf } from '../features/features';
import { pictureOf } from '../features/picture';
import type { Crop } from '../image/crop';
import { blur, multiplied, scaled } from '../image/filters';
import {
  clamp,
  divide,
  forEachCell,
  padded,
  regionBounds,
  regionOver,
  relativeTo,
  type Field,
  type Region,
  type Size,
} from '../image/region';
import { resampleField } from '../image/resample';
import { lengthOf, plus, type Shift } from '../motion/shift';
import { scoreOn, sharesOf } from '../score';
import { coasted } from './hidden';
import { familiarCells, keyPortions } from './memory';
import { SEARCH } from './settings';
import type { ObjectView, RivalsIn, SettledTracker, Tracker } from './tracker';

/** Where the centre of the object's whole view would be by now. */
export function expectedPlace({ last, whole }: Tracker, frame: number): Shift {
  const anchor = plus(last.anchor, coasted(last.course, Math.abs(frame - last.frame)));
  return plus(anchor, plus(whole.shape, whole.anchor, -1));
}

/**
 * The whole frame, at about the scale at which the object was learnt. For a small object in a large frame that is
 * too much: then it is the part around the expected place, and one more part that changes with every frame.
 */
export function searchRegions(tracker: Tracker, frame: number, size: Size): Region[] {
  const { stepX, stepY } = tracker.whole.score.region;
  const own = Math.sqrt(stepX * stepY);
  const step = clamp(Math.sqrt((size.width * size.height) / SEARCH.cells), own, SEARCH.coarsest * own);
  const side = step * Math.sqrt(SEARCH.cells);
  const height = Math.min(size.height, Math.max(side, (side * side) / size.width));
  const width = Math.min(size.width, Math.ceil((side * side) / height));
  const at = (x: number, y: number): Region => {
    const [left, top] = [clamp(x, 0, size.width - width), clamp(y, 0, size.height - height)];
    return divide(
      { left, top, right: left + width, bottom: top + height },
      { width: toSideUnits(width / step), height: toSideUnits(height / step) },
    );
  };
  const [columns, rows] = [Math.ceil(size.width / width), Math.ceil(size.height / height)];
  if (columns * rows === 1) return [at(0, 0)];
  const [{ x, y }, tile] = [expectedPlace(tracker, frame), frame % (columns * rows)];
  return [
    at(x - width / 2, y - height / 2),
    at((tile % columns) * width, Math.floor(tile / columns) * height),
  ];
}

/** From 0 to 1 at stride 4: how much each cell of a region looks like the object. */
export async function heatOf({ last, memory }: SettledTracker, crop: Crop, region: Region): Promise<Field> {
  const features = await featuresOf(pictureOf(crop, region, last.exposure));
  const [vote, , likeness] = await readOut(features, keyPortions(memory));
  const familiar = familiarCells(vote, likeness);
  const cells = strided(region, 4);
  const data = resampleField({ region: strided(region, 8), data: familiar }, cells);
  const fit = regress(features, memory.coefficients.object);
  for (let i = 0; i < data.length; i++) data[i] = (data[i] + clamp(0.5 + fit[i], 0, 1)) / 2;
  return { region: cells, data };
}

/** Takes from the heat, in place, what a rival holds. It may have taken in a lost object, which its keys disown. */
function cool({ region, data }: Field, { score, likeness }: ObjectView): void {
  const { x, y, width, height } = regionOver(
    padded(regionBounds(relativeTo(score.region, region)), 1, region),
    1,
  );
  const window = { ...region, x: region.x + x * region.stepX, y: region.y + y * region.stepY, width, height };
  const owned = scaled(scoreOn(likeness.keys, window, -1), 2, 0.5, 0, 1);
  const held = multiplied(sharesOf(scoreOn(score, window)), owned);
  for (let row = 0, i = 0; row < height; row++)
    for (let column = 0; column < width; column++)
      data[(y + row) * region.width + x + column] *= 1 - held[i++];
}

/** The likeliest places for the object's centre, the best first. */
export function peaksOf(
  heats: readonly Field[],
  tracker: Tracker,
  frame: number,
  rivalsIn: RivalsIn,
): Shift[] {
  const [size, expected] = [Math.sqrt(tracker.whole.shape.area), expectedPlace(tracker, frame)];
  let places: (Shift & { heat: number })[] = [];
  for (const { region, data } of heats) {
    const free = data.slice();
    for (const { view } of rivalsIn(regionBounds(region))) cool({ region, data: free }, view);
    const radius = Math.max(1, Math.round((0.3 * size) / region.stepX));
    const smooth = blur(blur(free, region, radius), region, radius);
    forEachCell(region, (cell, x, y) => {
      if (smooth[cell] < SEARCH.leastHeat) return;
      const distance = Math.hypot(x - expected.x, y - expected.y);
      places.push({
        x,
        y,
        heat: smooth[cell] - (SEARCH.distanceCost * distance) / (distance + 2 * size + 20),
      });
    });
  }
  const peaks: Shift[] = [];
  while (peaks.length < SEARCH.peaks && places.length > 0) {
    const best = places.reduce((a, b) => (b.heat > a.heat ? b : a));
    peaks.push(best);
    places = places.filter(
      (place) => place.heat > 0.6 * best.heat && lengthOf(plus(place, best, -1)) > 1.5 * size + 10,
    );
  }
  return peaks;
}
