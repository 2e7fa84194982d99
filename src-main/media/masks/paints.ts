// Tells the colours that someone painted with from those that soft brushes and compression add.
import { CLEAR, distanceBetween, mapShades, rgbOf, tally, type Tally } from './shades';
import { FILLED, isFilled, liesAsLabels } from './softness';

/** Distances in RGB: how far compression moves a colour, and how far a mixture strays from its line. */
const SAME_PAINT = 64;
const NEAR_MIXTURE = 40;
/** Colours past these counts belong to a photograph: as stored, and once near ones are pooled. */
const MOST_SHADES = 60_000;
const MOST_POOLS = 254;
const MOST_EXACT_SHADES = 64;
/** Of a drawing's pixels, at least this share lies very close to one of its paints. */
const FLAT = { share: 0.5, distance: 4 };

export function nearestPaint(shade: number, paints: readonly number[]): number {
  if (shade === CLEAR) return CLEAR;
  const away = (paint: number): number => (paint === CLEAR ? Infinity : distanceBetween(shade, paint));
  return paints.reduce((best, paint) => (away(paint) < away(best) ? paint : best));
}

function liesBetween(shade: number, from: number, to: number): boolean {
  const [point, start, end] = [shade, from, to].map(rgbOf);
  const along = point.reduce((sum, value, c) => sum + (value - start[c]) * (end[c] - start[c]), 0);
  const share = Math.min(1, Math.max(0, along / distanceBetween(from, to) ** 2));
  return (
    Math.hypot(...point.map((value, c) => value - start[c] - share * (end[c] - start[c]))) < NEAR_MIXTURE
  );
}

/** Each shade's pool is the commonest shade near it. */
function poolsOf(tallies: readonly Tally[]): { pools: number[]; poolOf: Map<number, number> } {
  const pools: number[] = [];
  const poolOf = new Map<number, number>();
  for (const { shade } of tallies) {
    const near = (pool: number): boolean => pool !== CLEAR && distanceBetween(shade, pool) < SAME_PAINT;
    const found = shade === CLEAR ? -1 : pools.findIndex(near);
    poolOf.set(shade, found < 0 ? pools.push(shade) - 1 : found);
  }
  return { pools, poolOf };
}

/** The paints of a picture, or null if it is not a drawing in flat colours. `thin`: it may be all lines. */
export function paintsOf(
  shades: Int32Array,
  width: number,
  { lossy, thin }: { lossy: boolean; thin: boolean },
): number[] | null {
  const tallies = tally(shades, width, MOST_SHADES);
  if (!tallies) return null;
  if (!lossy && liesAsLabels(shades, width, tallies)) return tallies.map(({ shade }) => shade);

  const { pools, poolOf } = poolsOf(tallies);
  if (pools.length > MOST_POOLS) return null;
  const opaque = tallies.filter(({ shade }) => shade !== CLEAR);
  const flat = opaque.filter(
    ({ shade }) => distanceBetween(shade, pools[poolOf.get(shade)!]) <= FLAT.distance,
  );
  const [flatPixels, opaquePixels] = [flat, opaque].map((part) =>
    part.reduce((n, { pixels }) => n + pixels, 0),
  );
  if (flatPixels < FLAT.share * opaquePixels) return null;

  const regions = tally(
    mapShades(shades, (shade) => poolOf.get(shade)!),
    width,
    MOST_POOLS,
  )!;
  const ground = pools[regions[0].shade];
  const away = ({ shade }: Tally): number => distanceBetween(pools[shade], Math.max(0, ground));
  // A wide soft edge has regions too, but unlike a paint it has no one shade that fills them.
  const exact = new Map(tallies.map((entry) => [entry.shade, entry]));
  const isSure = (region: Tally): boolean =>
    region === regions[0] ||
    (isFilled(region) && exact.get(pools[region.shade])!.pixels >= FILLED * region.pixels);
  // A JPEG that was saved again as PNG keeps its halos.
  const noisy = lossy || (!thin && tallies.length > MOST_EXACT_SHADES);
  const paints = regions.filter(isSure).map(({ shade }) => pools[shade]);
  // The purest colour of a soft line is the one farthest from the ground.
  for (const region of regions.filter((other) => !isSure(other)).sort((a, b) => away(b) - away(a))) {
    const shade = pools[region.shade];
    const solid = paints.filter((paint) => paint !== CLEAR);
    const mixed = solid.some((paint, i) =>
      solid.slice(0, i).some((other) => liesBetween(shade, paint, other)),
    );
    const halo = noisy && solid.length > 1 && !isFilled(region);
    if (shade === CLEAR || !(mixed || halo)) paints.push(shade);
  }
  return paints;
}
