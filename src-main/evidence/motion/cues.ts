import type { Features } from '../appearance/forest';
import { addScaled, blur, quantize } from '../image/filters';
import type { Picture } from '../image/picture';
import { cameraFlow } from './camera';
import { colourGaps } from './change';
import type { Flow } from './flow';
import { independence } from './independence';
import type { Match } from './local-flow';

/** What motion says about each cell of a close-up. */
export interface MotionCues {
  /** Motion against the camera, for trees to learn from. */
  readonly features: Features;
  /** See `independence`. */
  readonly moving: Float32Array;
  /**
   * From -1 where the camera's motion explains a cell's colour better than the flow does, to 1 where it does
   * worse. Flow spills over outlines and fills gaps between legs; this test is sharp to the cell.
   */
  readonly unexplained: Float32Array;
}

/** Byte levels for a cell of motion. */
const FEATURE_GAIN = 8;
/** A mismatch, summed over the channels, that noise and compression account for. */
const NOISE = 8;

function featuresOf([u, v]: readonly Float32Array[]): Uint8Array[] {
  const speed = new Float32Array(u.length);
  for (let i = 0; i < u.length; i++) speed[i] = Math.sqrt(Math.sqrt(u[i] * u[i] + v[i] * v[i]));
  return [quantize(u, FEATURE_GAIN, 128), quantize(v, FEATURE_GAIN, 128), quantize(speed, 5 * FEATURE_GAIN)];
}

/** How badly each cell matches its best neighbouring frame under the flows; in one it may be hidden. */
function mismatch(picture: Picture, matches: readonly Match[], flows: readonly Flow[]): Float32Array {
  const least = new Float32Array(flows[0].u.length).fill(Infinity);
  flows.forEach((flow, k) => {
    const pooled = blur(colourGaps(picture, matches[k].other, flow), picture.region, 1);
    for (let i = 0; i < least.length; i++) least[i] = Math.min(least[i], pooled[i]);
  });
  return least;
}

export function motionCues(
  picture: Picture,
  matches: readonly Match[],
  object: Int32Array,
  background: Int32Array,
): MotionCues {
  const flows = matches.map(({ flow }) => flow);
  const cameras = flows.map((flow) => cameraFlow(flow, background));
  const motions = flows.map(({ u, v }, k) => [
    addScaled(u, cameras[k].u, -1),
    addScaled(v, cameras[k].v, -1),
  ]);
  const [unexplained, byFlow] = [mismatch(picture, matches, cameras), mismatch(picture, matches, flows)];
  for (let i = 0; i < byFlow.length; i++) {
    unexplained[i] = (unexplained[i] - byFlow[i]) / (unexplained[i] + byFlow[i] + NOISE);
  }
  return {
    features: motions.flatMap(featuresOf),
    moving: independence(motions, object, background),
    unexplained,
  };
}
