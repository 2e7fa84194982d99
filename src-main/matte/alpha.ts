import type { Box } from '../geometry';
import type { Frame } from '../media/clip';
import { bandOf } from './band';
import { sampleColour } from './colour';
import { fitEdge } from './edge-fit';
import { edgeCosts, edgesFor } from './edge-likelihood';
import { bandWidth, traceRings } from './outline';
import { type LabelImage, maskOf, type Patch, withMargin } from './patch';
import { sampleProfiles } from './profiles';
import { alphaAt, BLURS } from './shapes';
import { addStrands } from './strands';
import { sideColours, towardsObject, unmix } from './unmix';

/** The fitted edge may be off by its own error, plus these pixels and this share of its blur. */
const [SLACK_PIXELS, SLACK_BLUR] = [0.5, 0.13];
/** The standard deviation of a pixel's prior, as a share of what that slack does to its alpha. */
const DEVIATION = 0.21;
/** Pixels inside the edge that the search for strands compares with. */
const STRAND_MARGIN = 2;

/**
 * An object's share of each pixel, from 0 to 1, estimated from the picture in a band round its mask.
 *
 * A blurred edge is fitted across the outline, which settles where the edge lies and how soft it is. Each pixel
 * then corrects that by its own colour, as far as the colours on the two sides can be told apart. Last come
 * strands that reach out of the edge.
 */
export function estimateAlpha(
  frame: Frame,
  labels: LabelImage,
  id: number,
  bounds: Box,
): Patch<Float32Array> {
  const reach = bandWidth(frame);
  const mask = maskOf(labels, id, withMargin(bounds, reach + 1, frame));
  const { box } = mask;
  const outline = traceRings(mask);
  const edges = edgesFor(reach);
  let total = 0;
  const fits = outline.map((ring) => {
    const profiles = sampleProfiles(frame, mask, ring, reach);
    const fit = fitEdge(edgeCosts(profiles, edges, frame.channels), edges);
    total += profiles.count;
    return {
      ...fit,
      sides: sideColours(profiles, fit, reach),
      count: profiles.count,
      start: total - profiles.count,
    };
  });

  const alpha = new Float32Array(mask.data);
  const band = bandOf(mask, outline, reach);
  const fringe = {
    pixels: [] as number[],
    profiles: [] as number[],
    depths: [] as number[],
    likeness: new Float32Array(alpha.length).fill(NaN),
  };
  const colour = new Float32Array(3);
  for (let i = 0; i < band.count; i++) {
    const pixel = band.pixels[i];
    const fit = fits[band.rings[i]];
    const place = (band.points[i] * fit.count) / outline[band.rings[i]].count;
    const profile = Math.round(place) % fit.count;
    const distance = band.distances[i] - between(fit.offset, place);
    const slack = SLACK_PIXELS + fit.error[profile] + SLACK_BLUR * fit.blur[profile];
    const fitted = (shift: number): number =>
      alphaAt(distance + shift, edges.blurs, fit.shares, profile * BLURS);
    if (fitted(slack + STRAND_MARGIN) === 1) {
      alpha[pixel] = 1;
      continue;
    }
    const row = Math.floor(pixel / box.width);
    const column = box.x + pixel - row * box.width;
    sampleColour(frame, column, box.y + row, colour, 0);
    const deviation = DEVIATION * (fitted(-slack) - fitted(slack));
    const prior = fitted(0);
    alpha[pixel] = deviation > 0 ? unmix(colour, fit.sides, profile, prior, deviation) : prior;
    fringe.likeness[pixel] = towardsObject(colour, fit.sides, profile);
    if (distance <= 0 || labels.ids[(box.y + row) * labels.width + column]) continue;
    fringe.pixels.push(pixel);
    fringe.profiles.push(fit.start + profile);
    fringe.depths.push(Math.max(0, band.distances[i]) / reach);
  }
  addStrands(
    alpha,
    box,
    fringe,
    fits.map(({ count }) => count),
    reach,
  );
  return { box, data: alpha };
}

function between(values: Float32Array, place: number): number {
  const before = Math.floor(place);
  return values[before] + (place - before) * (values[(before + 1) % values.length] - values[before]);
}
