import { describe, expect, it } from 'vitest';
import { contradicts } from '../../src-main/evidence/keys/key-mask';
import { BACKGROUND } from '../../src-main/marks/planes';
import { stencilOf } from '../../src-main/marks/stencil';
import { block, BLUE, disc, iou, plane, scene, segment } from './support/scene';

const dash = (x0, y0, value, half = 6) =>
  plane((x, y) => (Math.abs(x - x0) <= half && Math.abs(y - y0) <= 1 ? value : 0));
const together = (...planes) => planes.reduce((a, b) => a.map((value, i) => b[i] || value));

describe('strokes', () => {
  const still = scene(1, () => [disc(50, 48, 24)]);

  it('snap to the edges of a single image from one dash of each kind', async () => {
    const strokes = together(dash(50, 48, 1), dash(120, 20, BACKGROUND));
    expect((await segment(still, new Map([[0, { strokes }]]))).scores[0]).toBeGreaterThan(0.92);
  });

  it('work with no background painted', async () => {
    const made = scene(6, (t) => [disc(50 + 3 * t, 48, 22)]);
    const { scores } = await segment(made, new Map([[2, { strokes: dash(56, 48, 1) }]]));
    expect(Math.min(...scores)).toBeGreaterThan(0.9);
  });

  it('win where they were painted, whatever the picture says', async () => {
    const strokes = together(dash(50, 40, 1), dash(120, 80, 1), dash(50, 60, BACKGROUND, 3));
    const [{ ids }] = (await segment(still, new Map([[0, { strokes }]]))).maps;
    const painted = (values) => values.filter((_, i) => strokes[i] !== 0);
    expect(painted(ids)).toEqual(painted(strokes).map((value) => value % BACKGROUND));
  });
});

describe('a correction', () => {
  // The key mask holds only the orange disc; the blue one travels with it.
  const pair = (blueId) =>
    scene(13, (t) => [disc(30 + 3 * t, 48, 17), disc(54 + 3 * t, 48, 11, { id: blueId, colour: BLUE })]);
  const [without, withBlue] = [pair(0), pair(1)];

  it('adds a part, keeps the rest of the frame, and spreads to its neighbours', async () => {
    const marks = new Map([...without.keyAt(0), [10, { strokes: dash(85, 48, 1, 4) }]]);
    const { scores } = await segment(withBlue, marks);
    for (const t of [8, 9, 10, 11, 12]) expect(scores[t]).toBeGreaterThan(0.88);
  });

  it.each([
    ['a dash', dash(85, 48, BACKGROUND, 4)],
    ['a dot', dash(85, 48, BACKGROUND, 1)],
    ['a stroke from far outside', dash(110, 48, BACKGROUND, 29)],
  ])('removes a part with background paint alone: %s', async (_, strokes) => {
    const marks = new Map([...withBlue.keyAt(0), [10, { strokes }]]);
    const { scores } = await segment(without, marks);
    for (const t of [8, 9, 10, 11, 12]) expect(scores[t]).toBeGreaterThan(0.85);
  });

  it.each([
    [8, false],
    [30, true],
  ])('is any long stroke with enough wrong pixels: %i, %s', (wrong, expected) => {
    const box = { x: 0, y: 0, width: 4000, height: 1 };
    const data = Float32Array.from({ length: 4000 }, (_, x) => (x < wrong ? 8 : -8));
    const gesture = { stencil: stencilOf(new Uint8Array(4000).fill(1), box), sign: -1 };
    expect(contradicts(gesture, { region: { ...box, stepX: 1, stepY: 1 }, data })).toBe(expected);
  });

  it('changes nothing if it agrees with the track', async () => {
    const before = await segment(without, without.keyAt(0));
    const after = await segment(
      without,
      new Map([...without.keyAt(0), [6, { strokes: dash(120, 10, BACKGROUND) }]]),
    );
    after.maps.forEach(({ ids }, t) => expect(iou(ids, before.maps[t].ids)).toBe(1));
  });

  it('on a bridged frame amends the expected outline, and leaves the other frames alone', async () => {
    const made = scene(
      13,
      (t) => [disc(30 + 4 * t, 48, 20)],
      (frame, t) => (t === 6 ? { ...frame, data: frame.data.fill(0) } : frame),
    );
    const { scores } = await segment(made, new Map([...made.keyAt(0), [6, { strokes: dash(64, 48, 1, 3) }]]));
    expect(Math.min(...scores)).toBeGreaterThan(0.85);
  });

  it('on a half-hidden object does not lose the part that was hidden', async () => {
    const made = scene(22, (t) => [
      disc(20 + 5 * t, 48, 20, { colour: BLUE }),
      disc(8 + 5 * t, 48, 12),
      block(70, 96, [90, 70, 110]),
    ]);
    const { scores } = await segment(
      made,
      new Map([...made.keyAt(0), [11, { strokes: dash(56, 48, 1, 2) }]]),
    );
    expect(Math.min(...scores)).toBeGreaterThan(0.7);
  });

  it('that erases the object empties the frames nearer to it than to the key', async () => {
    const { maps, scores } = await segment(
      without,
      new Map([...without.keyAt(0), [10, { mask: plane(() => 0) }]]),
    );
    expect(scores[3]).toBeGreaterThan(0.9);
    for (const t of [7, 10, 12]) expect(maps[t].ids).not.toContain(1);
  });
});
