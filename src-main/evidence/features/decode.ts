import { filled, kernel } from '../../kernels/kernel';
import { unsetFloats } from '../../kernels/scratch-planes';
import { infer, type Inputs, type Tensor } from '../../networks/infer';
import { scaled } from '../image/filters';
import { cellCount, clamp, type Field, type Region } from '../image/region';
import { SURE } from '../score';
import { strided } from './close-up';

/** A decoder's input planes at strides 1, 2, 4 and 8. An array may hold several, and a number stands for a plane of that value. */
export type Cues = readonly (readonly (Float32Array | number)[])[];

export type DecoderName = 'tracker' | 'selector' | 'corrector';

export interface Decoded {
  readonly score: Field;
  /** The probability that the object shows in the close-up at all. */
  readonly presence: number;
  /** The IoU that the mask is expected to have with the truth. */
  readonly quality: number;
}

/** Training passes its own, which records the cues. */
export type Decoder = (region: Region, cues: Cues) => Promise<Decoded>;

/** Samples for training hold cues in bytes, which reach this far from 0. So cues are always limited to that. */
export const CUE_LIMIT = 4;
/** ONNX Runtime keeps its fast layout only if inputs of over so many planes have them in fours. Zeros fill them up. */
const FEW_PLANES = 8;

function tensorOf(cells: Region, planes: Cues[number]): Tensor {
  const count = cellCount(cells);
  const given = planes.reduce(
    (sum: number, own) => sum + (typeof own === 'number' ? 1 : own.length / count),
    0,
  );
  const depth = given > FEW_PLANES ? 4 * Math.ceil(given / 4) : given;
  const data = unsetFloats(depth * count);
  let end = 0;
  for (const own of planes) {
    if (typeof own === 'number') data.fill(clamp(own, -CUE_LIMIT, CUE_LIMIT), end, (end += count));
    else {
      const target = filled(data.subarray(end, (end += own.length)));
      kernel('linear', own, 1, own, 0, 0, -CUE_LIMIT, CUE_LIMIT, target, own.length);
    }
  }
  return { data: data.fill(0, end), dims: [1, depth, cells.height, cells.width] };
}

export function tensorsOf(region: Region, cues: Cues): Inputs<DecoderName> {
  const [stride1, stride2, stride4, stride8] = cues.map((planes, level) =>
    tensorOf(strided(region, 2 ** level), planes),
  );
  return { stride1, stride2, stride4, stride8 };
}

export const decoderOf =
  (model: DecoderName): Decoder =>
  async (region, cues) => {
    const { logits, verdict } = await infer(model, tensorsOf(region, cues));
    const data = scaled(logits.data, 1, 0, -SURE, SURE);
    const [presence, quality] = verdict.data.map((logit) => 1 / (1 + Math.exp(-logit)));
    return { score: { region, data }, presence, quality };
  };
