// What each part of the method adds to J, and takes from the flicker.
import { lightnessOf, pictureOf, PLAIN_EXPOSURE } from '../src-main/evidence/features/picture';
import { uncropped } from '../src-main/evidence/image/crop';
import { above } from '../src-main/evidence/image/masks';
import { frameBounds, regionOver, type Field } from '../src-main/evidence/image/region';
import { resampleField } from '../src-main/evidence/image/resample';
import { denseFlow, type Flow } from '../src-main/evidence/motion/flow';
import { carried } from '../src-main/evidence/motion/local-flow';
import type { Clip } from '../src-main/media/clip';
import { ALL_PARTS, type Parts } from '../src-main/segment/resources';
import { Segmenter } from '../src-main/segment/segmenter';
import { mean, regionScore } from './scores';
import { maskOf, type Row, type Suite } from './tracking';

const VARIANTS: Record<string, Parts> = {
  all: ALL_PARTS,
  'one track': { ...ALL_PARTS, secondTrack: false },
  unsteadied: { ...ALL_PARTS, steadying: false },
};

/** Pixels along a cell of the flow by which flicker is judged. */
const FLOW_STEP = 2;

/** From each frame but the first to the one before. */
async function flowsOf(clip: Clip): Promise<Flow[]> {
  const [region, flows] = [regionOver(frameBounds(clip), FLOW_STEP), [] as Flow[]];
  let before: Field | undefined;
  for (const frame of clip.stems.keys()) {
    const now = lightnessOf(pictureOf(uncropped(await clip.read(frame)), region, PLAIN_EXPOSURE));
    if (before) flows.push(denseFlow(now, before));
    before = now;
  }
  return flows;
}

/** The mean 1 - IoU of each mask with the one before, once the flow is undone. */
function flickerOf(masks: readonly Uint8Array[], flows: readonly Flow[], clip: Clip): number {
  const pixels = regionOver(frameBounds(clip), 1);
  const shares = masks.map((mask) =>
    resampleField({ region: pixels, data: Float32Array.from(mask) }, flows[0].region),
  );
  return mean(
    flows.map((flow, t) => 1 - regionScore(above(shares[t + 1], 0.5), above(carried(shares[t], flow), 0.5))),
  );
}

/** For object 1, from the first true mask. */
export const parts: Suite = async ({ clip, truth, keysAt }) => {
  const [flows, real] = [await flowsOf(clip), truth.map((ids) => maskOf(ids, 1))];
  const row: Row = { 'flicker, truth': [flickerOf(real, flows, clip)] };
  for (const [name, used] of Object.entries(VARIANTS)) {
    const segmenter = new Segmenter(clip, {}, undefined, used);
    const [result, masks] = [await segmenter.run(keysAt(0)), [] as Uint8Array[]];
    for (const frame of truth.keys()) masks.push(maskOf((await result.maps(frame)).ids, 1));
    await segmenter.close();
    row[`J, ${name}`] = [mean(masks.map((mask, frame) => regionScore(mask, real[frame])).slice(1, -1))];
    row[`flicker, ${name}`] = [flickerOf(masks, flows, clip)];
  }
  return row;
};
