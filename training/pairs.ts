// Samples for the encoder: the backbone's features of one object in several frames.
import { closeUpAround, strided } from '../src-main/evidence/features/close-up';
import { backboneOf } from '../src-main/evidence/features/features';
import { exposureOf, pictureOf, type Exposure } from '../src-main/evidence/features/picture';
import { uncropped } from '../src-main/evidence/image/crop';
import { resampleField } from '../src-main/evidence/image/resample';
import type { Lesson } from './record';
import { truthOf } from './truth';

const VIEWS = 5;
const FEWEST_PIXELS = 60;

export async function sampleViews({ scene, shard, dice }: Lesson): Promise<number[]> {
  const exposures = new Map<number, Exposure>();
  const name = dice.word();
  for (let view = 0; view < VIEWS; view++) {
    const { frame, ids } = scene.render(Math.floor(((view + dice.uniform()) * scene.count) / VIEWS));
    for (const id of [1, 2]) {
      const truth = truthOf(ids, id, scene);
      if (!truth.shape || truth.shape.area < FEWEST_PIXELS) continue;
      const region = closeUpAround(
        truth.shape.bounds,
        scene,
        dice.between(0, 0.4) * Math.sqrt(truth.shape.area),
      );
      const exposure = exposures.get(id) ?? exposureOf(uncropped(frame), region);
      exposures.set(id, exposure);
      const taps = await backboneOf(pictureOf(uncropped(frame), region, exposure));
      const cells = strided(region, 8);
      const mask = { dims: [cells.height, cells.width], data: resampleField(truth, cells) };
      shard?.add({ ...taps, mask }, (tensor) => STEPS[tensor], { object: `${name}.${id}` });
    }
  }
  return [];
}

const STEPS: Record<string, number> = {
  stride4: 0.2,
  stride8: 0.2,
  stride16: 0.2,
  stride32: 0.2,
  mask: 1 / 127,
};
