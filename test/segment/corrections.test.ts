// Marks that are labels for the sampler, marks that are keys, and edits that stay on their frame.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { stencilsByValue, unpack } from '../../src-main/marks/stencil';
import * as edits from '../../src-main/project/frame-edits';
import { fullPlane } from '../../src-main/segment/planes';
import { Segmenter } from '../../src-main/segment/segmenter';
import { dab, isSame, keyedAtStart, only } from '../marks/support';
import { allMaps, BLUE, disc, iou, scene, WIDTH, withSegmenter } from './support/scene';

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);

describe('on a disc that sways, beside another', () => {
  const xAt = (t) => 45 + 14 * Math.sin(t / 5);
  const made = scene(30, (t) => [disc(xAt(t), 48, 20), disc(120, 30 + t, 12, { id: 2, colour: BLUE })]);
  const [start, segmenter] = [keyedAtStart(made), new Segmenter(made.clip, { threads: 1 })];
  const run = async ({ marks }, settings = {}) => {
    const result = await segmenter.run(marks, settings);
    const sources = range(0, 29).map((t) => result.presence(t)[0].source);
    return { result, sources, maps: await allMaps(result) };
  };
  const changedFrames = (a, b, id = 1) =>
    range(0, 29).filter((t) => !isSame(only(a.maps[t].ids, id), only(b.maps[t].ids, id)));
  const bite = dab(made, xAt(8), 31, 6);
  let before, shown;
  beforeAll(async () => {
    before = await run(start);
    shown = stencilsByValue(before.maps[8].ids, made.clip);
  });
  afterAll(() => segmenter.close());

  it('an edit rides the flow to the frames around it, fades, and changes nothing far away', async () => {
    const content = edits.editMask(start, 8, bite, 1, 'remove', shown);
    const after = await run(content);
    const lost = (t) => before.maps[t].measurements[0].area - after.maps[t].measurements[0].area;
    for (const t of [6, 7, 9, 10]) expect(after.maps[t].ids[31 * WIDTH + Math.round(xAt(t))]).toBe(0);
    expect([lost(9) > lost(14), lost(14) >= lost(20)]).toEqual([true, true]);
    expect(changedFrames(before, after).at(-1)).toBeLessThanOrEqual(22);
    expect(after.maps.slice(23)).toEqual(before.maps.slice(23));
    expect(after.maps.map(({ objects }) => objects[1])).toEqual(before.maps.map(({ objects }) => objects[1]));
    expect([0, 7, 8, 9, 25].map((t) => after.sources[t])).toEqual([
      'key',
      'carried',
      'label',
      'carried',
      undefined,
    ]);
    expect(after.result.diagnostics[0]).toMatchObject({ objectId: 1, firstFrame: 0, converged: true });
    expect(after.result.presence(8)[0].doubt).toBeGreaterThan(0.01);

    expect(changedFrames(before, await run(content, { evidenceOnly: true }))).toEqual([8]);
  });

  it('intervals close beside a correction', async () => {
    const after = await run(edits.editMask(start, 8, bite, 1, 'remove', shown));
    const widthAt = ({ maps }, t) => {
      const [plane, around] = [
        fullPlane(maps[t], maps[t].objects[0], 'interval'),
        unpack(dab(made, xAt(t), 28, 3), made.clip),
      ];
      return plane.reduce((sum, width, i) => sum + width * around[i], 0);
    };
    expect(widthAt(after, 9)).toBeLessThan(0.5 * widthAt(before, 9));
    expect(widthAt(after, 25)).toBe(widthAt(before, 25));
  });

  it.each([8, 0])('an edit that is held changes exactly its pixels of frame %i, even of a key', async (t) => {
    const [pixels, masks] = [dab(made, xAt(t), 31, 6), stencilsByValue(before.maps[t].ids, made.clip)];
    const after = await run(edits.editMask(start, t, pixels, 1, 'remove', masks, true));
    const inside = unpack(pixels, made.clip);
    expect(after.maps[t].ids).toEqual(before.maps[t].ids.map((id, i) => (inside[i] ? 0 : id)));
    expect(after.maps.toSpliced(t, 1)).toEqual(before.maps.toSpliced(t, 1));
  });

  it('any frame can be made a key, which is no surer for that', async () => {
    const { sources, result } = await run(edits.makeKey(start, 8, 1, shown));
    expect(sources.flatMap((source, t) => (source ? [[t, source]] : []))).toEqual([
      [0, 'key'],
      [8, 'key'],
    ]);
    expect(result.presence(8)[0].doubt).toBeGreaterThan(0.01);
  });

  it('an edit that changes much of the mask is a key', async () => {
    const { sources } = await run(edits.editMask(start, 8, dab(made, xAt(8), 33, 24), 1, 'remove', shown));
    expect(sources[8]).toBe('key');
  });

  it('a later box leaves the first click a key', async () => {
    const clicked = edits.paint(edits.clearFrame(start, 0, 1), 0, dab(made, 45, 48, 2), 1);
    const { sources } = await run(edits.setBox(clicked, 4, 1, { x: 34, y: 27, width: 43, height: 43 }));
    expect([sources[0], sources[4]]).toEqual(['key', 'key']);
  });
});

it('what one object gains by a click, its neighbour loses, on the frames around it too', () => {
  const sceneWith = (owner) =>
    scene(9, (t) => [
      disc(35 + 2 * t, 48, 20),
      disc(95 + 2 * t, 48, 20, { id: 2, colour: [200, 60, 160] }),
      disc(65 + 2 * t, 48, 11, { id: owner, colour: BLUE }),
    ]);
  const [wrong, right] = [sceneWith(1), sceneWith(2)];
  return withSegmenter(wrong.clip, { threads: 1 }, async (segmenter) => {
    const { marks } = edits.paint(keyedAtStart(wrong), 5, dab(wrong, 75, 48, 5), 2);
    const maps = await allMaps(await segmenter.run(marks));
    for (const t of [4, 5, 6])
      for (const id of [1, 2]) expect(iou(maps[t].ids, right.truth(t), id)).toBeGreaterThan(0.86);
  });
});

it('someone who watches gets the first track at once, and then the final answers', () => {
  const made = scene(10, (t) => [disc(30 + 4 * t, 48, 16)]);
  return withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const answers = [];
    const onFrames = (frames, result) =>
      frames.includes(3) && answers.push(result.presence(3)[0].provisional);
    await segmenter.run(made.keyAt(0), {}, { focus: 0, onFrames });
    expect(answers).toEqual([true, undefined]);
  });
});
