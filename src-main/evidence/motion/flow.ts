import { floats } from '../../kernels/scratch-planes';
import { kernel, written } from '../../kernels/kernel';
import { addScaled, blur, scaled } from '../image/filters';
import { cellCount, divide, regionBounds, type Field, type Region } from '../image/region';
import { resampleField } from '../image/resample';

/** For each cell of the region, how far its content moves, in cells. */
export interface Flow {
  readonly region: Region;
  readonly u: Float32Array;
  readonly v: Float32Array;
}

/** The side of a patch in the kernel, in cells. */
const PATCH = 8;
const PATCH_SPACING = 4;
/** The pyramid stops before its shorter side falls under this many cells. */
const COARSEST_SIDE = 12;
/** The weight of a grey level of mismatch against a cell of change in the flow. */
const DATA_WEIGHT = 0.1;
const REFINE_STEPS = 10;

export function resampleFlow(flow: Flow, region: Region): Flow {
  const source = flow.region;
  return {
    region,
    u: scaled(resampleField({ region: source, data: flow.u }, region), source.stepX / region.stepX),
    v: scaled(resampleField({ region: source, data: flow.v }, region), source.stepY / region.stepY),
  };
}

/** Lightness without most of its local mean, so that a change of lighting is not taken for motion. */
const texture = ({ region, data }: Field): Float32Array => addScaled(data, blur(data, region, 3), -0.7);

/** Improves, in place, a guess at the flow between two planes of lightness on its region. */
export function improveFlow(from: Field, to: Field, flow: Flow): Flow {
  const { region } = from;
  const { width, height } = region;
  const [u, v] = [written(flow.u), written(flow.v)];
  if (Math.min(width, height) < PATCH) return flow;
  kernel('matchPatches', from.data, to.data, u, v, width, height, PATCH_SPACING);
  kernel('refineFlow', texture(from), texture(to), from.data, u, v, width, height, DATA_WEIGHT, REFINE_STEPS);
  return flow;
}

export function halved(field: Field): Field {
  const { width, height } = field.region;
  const size = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  const region = divide(regionBounds(field.region), size);
  return { region, data: resampleField(field, region) };
}

/** Dense flow from coarse to fine. */
export function denseFlow(from: Field, to: Field): Flow {
  const { region } = from;
  const still = (): Float32Array => floats(cellCount(region));
  const coarsest = Math.min(region.width, region.height) < 2 * COARSEST_SIDE;
  return improveFlow(
    from,
    to,
    coarsest ? { region, u: still(), v: still() } : resampleFlow(denseFlow(halved(from), halved(to)), region),
  );
}
