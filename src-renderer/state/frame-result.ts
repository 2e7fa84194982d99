// One frame's result, as the window fetches and holds it.
import { bytesOfMaps, type Cutout, type CutoutEdge, type PackedMaps, type Sketch } from '../engine';
import { link } from './link.svelte';

export function mapsVersion(frame: number): string | undefined {
  const { result, settings } = link.state;
  return result.status[frame] === 'none' ? undefined : `${result.revisions[frame]} ${settings.level}`;
}

/** Its maps or else a sketch, with the threshold that the mask was cut at and the version of the planes. */
export interface FrameResult {
  readonly packed?: PackedMaps;
  readonly sketch?: Sketch;
  readonly threshold: number;
  readonly version: string;
  readonly revision: number;
  /** Only while they are on show. */
  readonly cutouts?: { readonly edge: CutoutEdge; readonly objects: readonly Cutout[] };
}

/** The maps; or those with cut-outs; or only a sketch, where there is one. */
export type Wanted = 'maps' | CutoutEdge | 'sketch';

export async function fetchResult(frame: number, wanted: Wanted): Promise<FrameResult | null> {
  const [version, { threshold }] = [mapsVersion(frame), link.state.settings];
  if (!version) return null;
  const facts = { threshold, version, revision: link.state.result.revisions[frame] };
  const sketch = wanted === 'sketch' && (await link.session.sketch(frame));
  if (sketch) return { ...facts, sketch };
  const edge = wanted === 'maps' || wanted === 'sketch' ? null : wanted;
  const [packed, objects] = await Promise.all([
    link.session.packedMaps(frame),
    edge && link.session.cutouts(frame, edge),
  ]);
  return packed && { ...facts, packed, ...(edge && objects && { cutouts: { edge, objects } }) };
}

export const bytesOfResult = (result: FrameResult | null): number =>
  (result?.packed ? bytesOfMaps(result.packed) : (result?.sketch?.ids.byteLength ?? 0)) +
  (result?.cutouts?.objects.reduce((sum, { data }) => sum + data.byteLength, 0) ?? 0);
