import { inferBackbone } from '../../networks/batch';
import { infer, type Outputs } from '../../networks/infer';
import type { Region } from '../image/region';
import type { Picture } from './picture';

export const EMBEDDING_DEPTH = 64;
export const DETAIL_DEPTH = 27;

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
