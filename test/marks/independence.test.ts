import fc from 'fast-check';
import { expect, test } from 'vitest';
import { marksFromPlanes } from '../../src-main/marks/from-planes';
import { stencilsByValue } from '../../src-main/marks/stencil';
import * as frames from '../../src-main/project/frame-edits';
import * as tracks from '../../src-main/project/track-edits';
import { locksOf, packResult } from '../../src-main/segment/locks';
import { fullPlane } from '../../src-main/segment/planes';
import { allMaps, iou, withSegmenter } from '../segment/support/scene';
import { COUNT, dab, isSame, keyedAtStart, only, twoDiscs } from './support';

const made = twoDiscs();
const QUICK = { iterations: 12, chains: 1 };
const KINDS = ['paint', 'background', 'exclude', 'box', 'mask', 'absent', 'span'];

/** One of each kind of mark, in any order, on or around the disc on the left. */
const marksOnLeft = (frameNumbers) =>
  fc.tuple(
    fc.shuffledSubarray(KINDS, { minLength: KINDS.length }),
    fc.array(
      fc.record({
        frame: frameNumbers,
        x: fc.integer({ min: 12, max: 36 }),
        y: fc.integer({ min: 22, max: 54 }),
      }),
      {
        minLength: KINDS.length,
        maxLength: KINDS.length,
      },
    ),
  );

function marked(content, kind, { frame, x, y }, id) {
  const pixels = dab(made, x, y, 4);
  // Only the last frame is ever outside the span, and it is never marked.
  return {
    paint: () => frames.paint(content, frame, pixels, id),
    background: () => frames.paint(content, frame, pixels, 'background'),
    exclude: () => frames.exclude(content, frame, pixels, id),
    box: () => frames.setBox(content, frame, id, { x: x - 10, y: y - 10, width: 20, height: 20 }),
    mask: () => frames.editMask(content, frame, dab(made, x, y, 10), id, 'add', new Map()),
    absent: () => tracks.setAbsent(content, id, { first: frame, last: frame }, true),
    span: () => tracks.setSpan(content, id, { first: 0, last: COUNT - 2 }, COUNT),
  }[kind]();
}

test("marks on one object leave a distant one's masks identical", () =>
  withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const start = keyedAtStart(made);
    const before = await allMaps(await segmenter.run(start.marks, QUICK));
    expect(iou(before.at(-1).ids, made.truth(COUNT - 1), 2)).toBeGreaterThan(0.8);
    const property = fc.asyncProperty(
      marksOnLeft(fc.integer({ min: 1, max: COUNT - 2 })),
      async ([kinds, places]) => {
        const content = kinds.reduce((sofar, kind, i) => marked(sofar, kind, places[i], 1), start);
        const after = await allMaps(await segmenter.run(content.marks, QUICK));
        const kept = (id) => after.map(({ ids }, t) => isSame(only(ids, id), only(before[t].ids, id)));
        expect(kept(2)).toEqual(Array(COUNT).fill(true));
        expect(kept(1)).toContain(false);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 3, endOnFailure: true });
  }));

test('locks hold against any marks, settings and view', () =>
  withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const start = keyedAtStart(made);
    const before = await allMaps(await segmenter.run(start.marks, QUICK));
    const locks = new Map();
    for (const t of [2, 3, COUNT - 1]) {
      const { objects, ids, measurements } = before[t];
      locks.set(
        t,
        locksOf([await packResult(objects[0], stencilsByValue(ids, made.clip).get(1), measurements[0])])[0],
      );
    }
    const share = fc.double({ min: 0.05, max: 0.95, noNaN: true });
    const settings = fc.record({
      seed: fc.nat(),
      threshold: share,
      level: share,
      evidenceOnly: fc.boolean(),
    });
    const some = marksOnLeft(fc.integer({ min: 1, max: COUNT - 2 }));
    const property = fc.asyncProperty(
      some,
      settings,
      fc.constantFrom(1, 2),
      async ([kinds, places], given, id) => {
        // Object 2 is also painted right onto the locked pixels.
        const claimed = frames.paint(start, 2, dab(made, 24, 36, 8), 2);
        const content = tracks.lock(
          kinds.reduce((sofar, kind, i) => marked(sofar, kind, places[i], id), claimed),
          1,
          locks,
        );
        const result = await segmenter.run(content.marks, { ...QUICK, ...given });
        for (const t of locks.keys()) {
          const { ids, objects, measurements } = await result.maps(t);
          expect(isSame(only(ids, 1), only(before[t].ids, 1))).toBe(true);
          expect([objects[0], measurements[0]]).toEqual([before[t].objects[0], before[t].measurements[0]]);
          const [one, two] = objects.map((own) => fullPlane(made.clip, own, 'probability'));
          expect(Math.max(...Array.from(one, (own, i) => own + two[i]))).toBeLessThanOrEqual(65535);
          expect(measurements[1].area).toBe(ids.filter((own) => own === 2).length);
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 3, endOnFailure: true });
  }));

test('a span holds, also where the only key is outside it', () =>
  withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
    const { marks } = tracks.setSpan(keyedAtStart(made), 2, { first: 2, last: 3 }, COUNT);
    const result = await segmenter.run(marks, QUICK);
    const found = (await allMaps(result)).map(({ ids }) => ids.includes(2));
    expect(found).toEqual([false, false, true, true, false, false]);
    expect(found.map((_, t) => result.presence(t)[1].present)).toEqual(found);
  }));

test.each([
  [
    'is still there',
    () => true,
    {},
    [{ objectId: 2, frame: 3, message: expect.stringContaining('--partial-masks') }],
  ],
  ['is gone', (t) => t < 3, {}, []],
  ['it does not speak for', () => true, { partialMasks: true }, []],
])('a mask lacks an object that %s', async (_, second, options, warnings) => {
  const own = twoDiscs(second);
  const planes = new Map([...own.keyAt(0), [3, { mask: only(own.truth(3), 1) }]]);
  const marks = marksFromPlanes(planes, own.clip, options);
  const result = await withSegmenter(own.clip, { threads: 1 }, (segmenter) =>
    segmenter.run(marks, { evidenceOnly: true }),
  );
  expect(result.warnings).toEqual(warnings);
});
