// Clicks and boxes, made one after another as in the app.
import { expect, it } from 'vitest';
import { componentsOf } from '../../src-main/components';
import { NO_MARKS } from '../../src-main/marks/marks';
import { stencilsByValue } from '../../src-main/marks/stencil';
import { addObject } from '../../src-main/project/edits';
import { accept, exclude, paint, setBox } from '../../src-main/project/frame-edits';
import { setAbsent } from '../../src-main/project/track-edits';
import { Random } from '../../src-main/sampler/random';
import { dab, keyedAtStart, only } from '../marks/support';
import { allMaps, BLUE, disc, iou, scene, withSegmenter } from './support/scene';

const unmarked = (made) => ({ ...keyedAtStart(made), marks: NO_MARKS });
const masksOf = async (segmenter, { marks }) =>
  (await allMaps(await segmenter.run(marks))).map(({ ids }) => ids);
const cells = scene(1, () =>
  [0, 1, 2, 3, 4, 5].map((i) =>
    disc(34 + 36 * (i % 3), 30 + 36 * Math.floor(i / 3), 13, { id: i === 1 ? 1 : 0 }),
  ),
);

it.each([
  ['a click', (content) => paint(content, 0, dab(cells, 71, 29, 1.5), 1)],
  ['a box', (content) => setBox(content, 0, 1, { x: 55, y: 15, width: 31, height: 31 })],
])('%s on one cell among many takes that cell alone', (_, mark) =>
  withSegmenter(cells.clip, { threads: 1 }, async (segmenter) => {
    expect(iou((await masksOf(segmenter, mark(unmarked(cells))))[0], cells.truth(0))).toBeGreaterThan(0.85);
  }),
);

it('a click off the object never grows its mask, and one on it never shrinks it', () => {
  const made = scene(1, () => [disc(55, 48, 24), disc(88, 48, 16, { colour: BLUE })]);
  return withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const random = new Random(3);
    let content = paint(unmarked(made), 0, dab(made, 55, 48, 1.5), 1);
    let [before] = await masksOf(segmenter, content);
    let changed = 0;
    for (let turn = 0; turn < 8; turn++) {
      // The first two take the blue part off and put it on, so one of them must change much.
      const x = turn < 2 ? 84 + 5 * turn : 30 + 80 * random.uniform();
      const [click, adds] = [
        dab(made, x, turn < 2 ? 42 + 6 * turn : 25 + 46 * random.uniform(), 1.5),
        turn % 2 === 1,
      ];
      content = (adds ? paint : exclude)(content, 0, click, 1);
      const [after] = await masksOf(segmenter, content);
      // New draws may tip a few pixels of the outline, whose odds are even.
      expect(after.filter((id, i) => (adds ? id < before[i] : id > before[i])).length).toBeLessThan(
        0.01 * before.reduce((sum, id) => sum + id),
      );
      changed += after.filter((id, i) => id !== before[i]).length;
      before = after;
    }
    expect(changed).toBeGreaterThan(300);
  });
});

it('two touching look-alikes with a click each divide along their border, each in one piece', () => {
  const made = scene(1, () => [disc(54, 48, 22), disc(88, 48, 20, { id: 2, colour: [190, 140, 70] })]);
  return withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const first = paint(addObject(unmarked(made), 2), 0, dab(made, 50, 48, 1.5), 1);
    const [ids] = await masksOf(segmenter, paint(first, 0, dab(made, 90, 48, 1.5), 2));
    for (const id of [1, 2]) {
      expect(iou(ids, made.truth(0), id)).toBeGreaterThan(0.85);
      expect(componentsOf(ids, made.clip, id).areas).toHaveLength(2);
    }
  });
});

const drifting = scene(9, (t) => [disc(30 + 4 * t, 48, 16)]);

it('accepting a frame changes no other', () =>
  withSegmenter(drifting.clip, { threads: 1 }, async (segmenter) => {
    const content = paint(unmarked(drifting), 0, dab(drifting, 30, 48, 1.5), 1);
    const before = await masksOf(segmenter, content);
    const accepted = accept(content, 5, stencilsByValue(before[5], drifting.clip));
    expect(accepted.marks.objects[0].prompts.get(5).mask.area).toBeGreaterThan(700);
    expect(await masksOf(segmenter, accepted)).toEqual(before);
  }));

it('"absent here" empties its own frames, and the object is found after them', () =>
  withSegmenter(drifting.clip, { threads: 1 }, async (segmenter) => {
    const masks = await masksOf(segmenter, setAbsent(keyedAtStart(drifting), 1, { first: 3, last: 4 }, true));
    expect(masks.map((ids, t) => Math.round(iou(ids, drifting.truth(t))))).toEqual([
      1, 1, 1, 0, 0, 1, 1, 1, 1,
    ]);
  }));

it('a click on a hoof that the mask lacks takes it without its shadow', () => {
  const leg = { ...disc(70, 60, 16), covers: (x, y) => Math.abs(x - 70) <= 5 && y > 30 && y < 72 };
  const hoof = {
    ...disc(70, 76, 16, { id: 2, colour: [70, 45, 30] }),
    covers: (x, y) => Math.abs(x - 71) <= 7 && y >= 72 && y < 82,
  };
  const shadow = {
    ...disc(90, 82, 16, { id: 3, colour: [30, 52, 38] }),
    covers: (x, y) => Math.hypot((x - 92) / 30, (y - 82) / 6) <= 1,
  };
  const made = scene(1, () => [shadow, disc(62, 28, 22), leg, hoof]);
  const truth = made.truth(0);
  const keyed = keyedAtStart({ ...made, keyAt: () => new Map([[0, { mask: only(truth, 1) }]]) });
  return withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const [ids] = await masksOf(segmenter, paint(keyed, 0, dab(made, 71, 77, 1.5), 1));
    const takenOf = (part) =>
      truth.filter((id, i) => id === part && ids[i]).length / only(truth, part).filter(Boolean).length;
    expect(takenOf(2)).toBeGreaterThan(0.8);
    expect(takenOf(3)).toBeLessThan(0.15);
  });
});
