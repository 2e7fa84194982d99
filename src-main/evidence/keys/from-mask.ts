import { distanceFrom } from '../image/distance';
import { above, inverted } from '../image/masks';
import { clamp, type Field } from '../image/region';
import { shapeOf } from '../image/shape';
import { closeUp, SURE } from '../score';
import { coverage, overviewOf, type Paint } from './paint';

/** Log-odds for each cell of depth inside or outside the mask. */
const STEEPNESS = 4;
const MARGIN = 16;

/** The score of a whole key mask; null if it does not hold the object. */
export function keyFromMask(paint: Paint): Field | null {
  const overview = overviewOf(paint);
  const rough = coverage(paint, 1, overview);
  const shape = shapeOf({ region: overview, data: rough });
  if (!shape) return null;
  const area = rough.reduce((sum, share) => sum + share, 0) * overview.stepX * overview.stepY;
  const region = closeUp(shape.bounds, area, MARGIN, paint);
  const shares = coverage(paint, 1, region);
  const mask = above(shares, 0.5);
  const [outside, inside] = [distanceFrom(mask, region), distanceFrom(inverted(mask), region)];
  const data = shares.map((share, i) => {
    const depth = share - 0.5 + Math.max(0, inside[i] - 1) - Math.max(0, outside[i] - 1);
    return clamp(STEEPNESS * depth, -SURE, SURE);
  });
  return { region, data };
}
