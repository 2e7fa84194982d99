import { unsetFloats } from '../../kernels/scratch-planes';
import { infer, type Inputs, type Tensor } from '../../networks/infer';
import { scaled } from '../image/filters';
import { cellCount, type Field, type Region } from '../image/region';
import { SURE } from '../score';
import { strided } from './close-up';

/** A decoder's input planes at strides 1, 2, 4 and 8. A number stands for a plane of that value. */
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

/** Samples for training hold cues in bytes, which reach this far from 0. */
export const CUE_LIMIT = 4;

export function tensorsOf(region: Region, cues: Cues): Inputs<DecoderName> {
  const [stride1, stride2, stride4, stride8] = cues.map((planes, level): Tensor => {
    const cells = strided(region, 2 ** level);
    const count = cellCount(cells);
    const data = unsetFloats(planes.length * count);
    planes.forEach((plane, k) =>
      typeof plane === 'number' ? data.fill(plane, k * count, (k + 1) * count) : data.set(plane, k * count),
    );
    return { data, dims: [1, planes.length, cells.height, cells.width] };
  });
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
