import { filled, kernel } from '../../kernels/kernel';
import { unsetFloats } from '../../kernels/scratch-planes';
import { inferBackbone } from '../../networks/batch';
import { infer, type Outputs } from '../../networks/infer';
import type { Region } from '../image/region';
import type { Picture } from './picture';

export const EMBEDDING_DEPTH = 64;
export const DETAIL_DEPTH = 27;
/** Brings the embedding's components to a standard deviation near 1. */
export const EMBEDDING_GAIN = Math.sqrt(EMBEDDING_DEPTH);

/** What the backbone and the encoder make of a picture. Both arrays hold cell after cell. */
export interface Features {
  readonly region: Region;
  /** At stride 8: vectors of length 1, which are alike for parts of one object. */
  readonly embedding: Float32Array;
  /** At stride 4: colour and texture, each of standard deviation about 1. */
  readonly detail: Float32Array;
}

export const backboneOf = ({ region, data }: Picture): Promise<Outputs<'backbone'>> =>
  inferBackbone({ data, dims: [1, 3, region.height, region.width] });

export async function featuresOf(picture: Picture, taps?: Outputs<'backbone'>): Promise<Features> {
  const { embedding, detail } = await infer('encoder', taps ?? (await backboneOf(picture)));
  return { region: picture.region, embedding: embedding.data, detail: detail.data };
}

/** The features plane after plane, as a decoder takes them. */
export function planesOf(features: Features): Record<'detail' | 'embedding', Float32Array> {
  const transposed = (rows: Float32Array, depth: number, gain: number): Float32Array => {
    const planes = unsetFloats(rows.length);
    kernel('planesOfRows', rows, depth, rows.length / depth, gain, filled(planes));
    return planes;
  };
  return {
    detail: transposed(features.detail, DETAIL_DEPTH, 1),
    embedding: transposed(features.embedding, EMBEDDING_DEPTH, EMBEDDING_GAIN),
  };
}
