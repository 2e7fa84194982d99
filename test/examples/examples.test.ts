import { expect, test } from 'vitest';
import { BACKGROUND } from '../../src-main/marks/planes';
import { SPURIOUS } from '../../src-main/examples/ball';
import { exampleNamed, writeExample } from '../../src-main/examples/examples';
import { Segmenter } from '../../src-main/segment/segmenter';
import { DEFAULT_SETTINGS } from '../../src-main/segment/settings';
import { newFolder, open } from '../media/support';

const count = (plane, holds) => plane.reduce((sum, value, i) => sum + Number(holds(value, i)), 0);
const overlap = (a, b) => count(a, (on, i) => Boolean(on && b[i])) / count(a, (on, i) => Boolean(on || b[i]));

async function maskOf({ marks, settings: own }, clip, frame) {
  const [segmenter, settings] = [new Segmenter(clip), { ...DEFAULT_SETTINGS, ...own }];
  try {
    return (await (await segmenter.run(marks?.() ?? new Map(), settings)).maps(frame, settings)).ids;
  } finally {
    await segmenter.close();
  }
}

test("the ball's settings remove the spurious ball", async () => {
  const [ball, folder] = [exampleNamed('ball'), newFolder()];
  await writeExample('ball', folder);
  const clip = await open(folder);
  const [spurious, { data }] = [SPURIOUS.mask(), await clip.read(SPURIOUS.frame)];
  expect(count(spurious, (on, i) => on === 1 && data[3 * i] === 0)).toBeGreaterThan(350);
  const mask = await maskOf(ball, clip, SPURIOUS.frame);
  expect(overlap(mask, ball.scene.truth(SPURIOUS.frame))).toBeGreaterThan(0.9);
  expect(overlap(mask, spurious)).toBe(0);
});

test("the koi's strokes are right, and find it", async () => {
  const koi = exampleNamed('koi');
  const [{ strokes }, truth] = [koi.marks().get(0), koi.scene.truth(0)];
  expect(count(strokes, (ink, i) => (ink === 1 && !truth[i]) || (ink === BACKGROUND && truth[i] === 1))).toBe(
    0,
  );
  const clip = await koi.open();
  expect(
    overlap(await maskOf(koi, { ...clip, stems: clip.stems.slice(0, 3) }, 2), koi.scene.truth(2)),
  ).toBeGreaterThan(0.8);
});

test('the three koi start apart under their own strokes, and two of them swim over the first', () => {
  const { scene, marks } = exampleNamed('crossing');
  const [{ strokes }, start] = [marks().get(0), scene.truth(0)];
  expect(new Set(strokes)).toEqual(new Set([0, 1, 2, 3]));
  expect(count(strokes, (ink, i) => ink !== 0 && ink !== start[i])).toBe(0);
  const neighboursOfFirst = (frame) => {
    const truth = scene.truth(frame);
    return [...truth.filter((id, i) => id > 1 && (truth[i - 1] === 1 || truth[i + 1] === 1))];
  };
  expect(neighboursOfFirst(0)).toEqual([]);
  expect(new Set([16, 22, 28, 34].flatMap(neighboursOfFirst))).toEqual(new Set([2, 3]));
});
