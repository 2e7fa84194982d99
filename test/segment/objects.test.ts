// Several objects, and objects that go and return.
import { describe, expect, it, vi } from 'vitest';
import { needsRefining, refineOutline } from '../../src-main/evidence/outline';
import { scoreOn } from '../../src-main/evidence/score';
import { hash, noise } from '../../src-main/examples/texture';
import { marksFromPlanes } from '../../src-main/marks/from-planes';
import { BACKGROUND } from '../../src-main/marks/planes';
import { Pool } from '../../src-main/segment/workers/pool';
import { allMaps, BLUE, disc, iou, plane, scene, segment, WIDTH, withSegmenter } from './support/scene';

const worstOf = (maps, made, id, from = 0) =>
  Math.min(...maps.slice(from).map(({ ids }, t) => iou(ids, made.truth(from + t), id)));

describe('look-alikes', () => {
  it('that cross keep their ids', async () => {
    const made = scene(20, (t) => [
      disc(25 + 5 * t, 42, 15, { id: 1 }),
      disc(120 - 5 * t, 54, 15, { id: 2 }),
    ]);
    const { maps } = await segment(made, made.keyAt(0));
    for (const id of [1, 2]) expect(worstOf(maps, made, id, 16)).toBeGreaterThan(0.85);
  });

  it('have probabilities that add up to at most 1, and areas within their bands', async () => {
    const made = scene(6, (t) => [disc(50 + 2 * t, 48, 17, { id: 1 }), disc(82 - t, 48, 17, { id: 2 })]);
    for (const { objects, measurements } of (await segment(made, made.keyAt(0))).maps) {
      const sums = new Uint32Array(made.truth(0).length);
      for (const { box, probability } of objects)
        probability.forEach(
          (p, i) => (sums[(box.y + Math.floor(i / box.width)) * WIDTH + box.x + (i % box.width)] += p),
        );
      expect(Math.max(...sums)).toBeLessThanOrEqual(65535);
      for (const { area, areaLower, areaUpper } of measurements)
        expect([areaLower <= area, area <= areaUpper]).toEqual([true, true]);
    }
  });
});

it('an object is absent from another shot, and found again after it', async () => {
  const elsewhere = (t) => t >= 4 && t < 9;
  const made = scene(
    12,
    (t) => (elsewhere(t) ? [] : [disc(30 + 7 * t, 48, 14)]),
    (frame, t) => {
      const level = (i) => 60 + 150 * noise(((i / 3) % WIDTH) / 9, i / 3 / WIDTH / 9, 20 + (i % 3));
      return elsewhere(t) ? { ...frame, data: frame.data.map((_, i) => level(i)) } : frame;
    },
  );
  const { maps, result, scores } = await segment(made, made.keyAt(0));
  expect(maps.map((_, t) => result.presence(t)[0].present)).toEqual(maps.map((_, t) => !elsewhere(t)));
  expect(Math.min(...scores)).toBeGreaterThan(0.85);
});

it('a tiny object that jumps twice its width is followed', async () => {
  const made = scene(7, (t) => [disc(12 + 19 * t, 20 + 7 * t, 4.5, { colour: [250, 250, 240] })]);
  expect(Math.min(...(await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.55);
});

it('a dab takes no step of any track, and a new key none of a distant object', async () => {
  const made = scene(8, (t) => [
    disc(22 + t, 30, 12, { id: 1 }),
    disc(122 - t, 70, 12, { id: 2, colour: BLUE }),
  ]);
  await withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    await segmenter.run(made.keyAt(0));
    const spy = vi.spyOn(Pool.prototype, 'run');
    const strokes = plane((x, y) => (Math.hypot(x - 35, y - 30) < 3 ? BACKGROUND : 0));
    await segmenter.run(new Map([...made.keyAt(0), [4, { strokes }]]));
    const looks = () => spy.mock.calls.filter(([task]) => task === 'look');
    expect(looks()).toEqual([]);
    const planes = new Map([...made.keyAt(0), [4, { mask: made.truth(4).map((id) => id % 2) }]]);
    await segmenter.run(marksFromPlanes(planes, made.clip, { partialMasks: true }));
    const places = looks().map(([, , { region }]) => region.x);
    spy.mockRestore();
    expect(places.length).toBeGreaterThan(0);
    expect(Math.max(...places)).toBeLessThan(40);
  });
});

it('paint that erases an object ends its track, and leaves the frames before alone', async () => {
  const made = scene(10, (t) => [disc(30 + 4 * t, 48, 14)]);
  await withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const strokes = plane((x, y) => (Math.hypot(x - 58, y - 48) < 18 ? BACKGROUND : 0));
    const maps = await allMaps(await segmenter.run(new Map([...made.keyAt(0), [7, { strokes }]])));
    expect(worstOf(maps.slice(0, 7), made, 1)).toBeGreaterThan(0.85);
    for (const { ids } of maps.slice(7)) expect(ids).not.toContain(1);
  });
});

it('a coarse outline is refined to the pixels', () => {
  const size = { width: 240, height: 240 };
  const pixels = { x: 0, y: 0, stepX: 1, stepY: 1, ...size };
  const real = new Uint8Array(240 * 240).map((_, i) => i % 240 < 120 + 2.5 * Math.sin(i / 240 / 2));
  const crop = {
    left: 0,
    top: 0,
    pixels: { ...size, channels: 1, data: real.map((inside, i) => 70 + 90 * inside + 20 * hash(i, 0, 0)) },
  };
  const region = { x: 0, y: 0, stepX: 6, stepY: 6, width: 40, height: 40 };
  const score = {
    region,
    data: new Float32Array(1600).map((_, i) => Math.max(-8, Math.min(8, 3 * (19.5 - (i % 40))))),
  };
  const wrong = (own) => scoreOn(own, pixels).filter((odds, i) => odds > 0 !== real[i] > 0).length;
  expect(needsRefining(region)).toBe(true);
  expect(wrong(refineOutline(score, crop, pixels))).toBeLessThan(0.3 * wrong(score));
});
