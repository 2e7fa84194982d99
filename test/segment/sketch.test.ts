import { expect, it } from 'vitest';
import { disc, HEIGHT, iou, scene, WIDTH, withSegmenter } from './support/scene';

const ZOOM = 5;
const [width, height] = [ZOOM * WIDTH, ZOOM * HEIGHT];

/** For each of so many pixels, the one that covers it in a plane whose pixels are `step` times as wide. */
const enlarged = (data, across, step, channels = 1) =>
  Uint8Array.from({ length: channels * width * height }, (_, i) => {
    const pixel = Math.floor(i / channels);
    const from = Math.floor(pixel / width / step) * across + Math.floor((pixel % width) / step);
    return data[channels * from + (i % channels)];
  });

it('a sketch is the mask of the maps on coarser cells, and a whole mask has none', () => {
  const made = scene(2, (t) => [
    disc(40 + t, 48, 20),
    disc(70 + t, 44, 14, { id: 2, colour: [70, 110, 220] }),
  ]);
  const read = async (t) => ({
    width,
    height,
    channels: 3,
    data: enlarged((await made.clip.read(t)).data, WIDTH, ZOOM, 3),
  });
  return withSegmenter({ ...made.clip, width, height, read }, { threads: 1 }, async (segmenter) => {
    const result = await segmenter.run(new Map([[0, { mask: enlarged(made.truth(0), WIDTH, ZOOM) }]]));
    const [sketch, { ids }] = [await result.sketch(1), await result.maps(1)];
    expect(sketch).toMatchObject({ step: 2, width: width / 2, height: height / 2 });
    for (const id of [1, 2])
      expect(iou(enlarged(sketch.ids, sketch.width, 2), ids, id)).toBeGreaterThan(0.96);
    expect(await result.sketch(0)).toBeNull();
  });
});
