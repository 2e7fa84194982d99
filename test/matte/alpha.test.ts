import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeMattes } from '../../src-main/matte/mattes';
import { alphaOf, BACK, difference, disc, fromCentre, FRONT, labelled, over, shot, SIZE } from './scene';

const estimate = (frame, labels, finish?) => alphaOf(makeMattes(frame, labels, [{ id: 1, finish }])[0]);
const DISC = labelled((x, y) => +(fromCentre(x, y) < 30));
/** A mask that strays up to two pixels from the disc. */
const wavy = (phase) =>
  labelled((x, y) => +(fromCentre(x, y) < 30 + 2 * Math.sin(5 * Math.atan2(y - 50, x - 60) + phase)));
const softPixels = (alpha) => alpha.filter((share) => share > 0.05 && share < 0.95).length;

test.each([0.35, 1.5, 4])('an edge with a blur of %s comes out as soft as it is', (blur) => {
  const truth = over(disc(blur));
  const found = estimate(shot(disc(blur)), DISC);
  expect(difference(found, truth) / difference([...DISC.ids], truth)).toBeLessThan(0.35);
  expect(softPixels(found) / softPixels(truth)).toBeCloseTo(1, 0.4);
  expect([found[0], found[50 * SIZE.width + 60]]).toEqual([0, 1]);
});

test('motion blur is soft along the motion and sharp across it', () => {
  const steps = [-5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5];
  const moving = (x, y) => steps.reduce((sum, step) => sum + disc(0.4)(x + step, y), 0) / steps.length;
  const found = estimate(
    shot(moving),
    labelled((x, y) => +(moving(x, y) > 0.5)),
  );
  const row = found.slice(50 * SIZE.width, 51 * SIZE.width);
  const column = found.filter((_, i) => i % SIZE.width === 60);
  expect(softPixels(row)).toBeGreaterThan(13);
  expect(softPixels(column)).toBeLessThan(8);
});

test('a grey 16-bit frame is matted too', () => {
  const { data } = shot(disc(2), { texture: 3 });
  const grey = {
    ...SIZE,
    channels: 1,
    data: Uint16Array.from(over((x, y) => 257 * data[3 * (y * SIZE.width + x)])),
  };
  const truth = over(disc(2));
  expect(difference(estimate(grey, DISC), truth) / difference([...DISC.ids], truth)).toBeLessThan(0.3);
});

test('alpha follows the picture, so a mask that jitters does not make it flicker', () => {
  const masks = [wavy(0), wavy(2)];
  const [first, second] = masks.map((mask, seed) => estimate(shot(disc(1), { seed }), mask));
  expect(difference(first, second) / difference([...masks[0].ids], masks[1].ids)).toBeLessThan(0.2);
  expect(difference(first, over(disc(1))) / difference([...masks[0].ids], over(disc(1)))).toBeLessThan(0.25);
});

test('a strand that grows from the object is kept, and a like line that does not is left out', () => {
  const lines = (x, y) => ((y === 50 && x > 85 && x < 102) || (x === 20 && y > 44 && y < 56) ? 0.6 : 0);
  const found = estimate(
    shot((x, y) => Math.max(disc(0.5)(x, y), lines(x, y)), { texture: 3 }),
    DISC,
  );
  const at = (x, y) => found[y * SIZE.width + x];
  for (let x = 93; x < 100; x++) expect(at(x, 50)).toBeCloseTo(0.6, 0.5);
  expect([at(97, 47), at(20, 50)]).toEqual([0, 0]);
});

test("a soft edge has the object's colour, not the background's, feathered or not", () => {
  const frame = shot(disc(2.5), { texture: 4 });
  for (const finish of [{}, { feather: 6 }, { grow: -2 }]) {
    const [{ alpha, colours }] = makeMattes(frame, DISC, [{ id: 1, finish }], frame);
    const edge = [...alpha.keys()].filter((i) => alpha[i] > 3000 && alpha[i] < 60000);
    const errors = edge.map((i) => Math.abs(colours[3 * i + 1] - FRONT[1]));
    expect(edge.length).toBeGreaterThan(1000);
    expect(errors.reduce((a, b) => a + b) / edge.length).toBeLessThan(0.06 * (BACK[1] - FRONT[1]));
  }
});

test('growing moves a soft edge and keeps it as soft, and feathering keeps its place', () => {
  const frame = shot(disc(1.5), { texture: 3 });
  const radiusOf = (alpha) => Math.sqrt(alpha.reduce((a, b) => a + b) / Math.PI);
  for (const grow of [-4, 5]) {
    const found = estimate(frame, DISC, { grow });
    expect(radiusOf(found)).toBeCloseTo(30 + grow, 0);
    expect(softPixels(found) / (2 * Math.PI * (30 + grow))).toBeCloseTo(2 * 1.645 * 1.5, -0.3);
  }
  const blur = Math.hypot(1.5, 3);
  const truth = over((x, y) => disc(blur)(x, y));
  expect(difference(estimate(frame, DISC, { feather: 6 }), truth) / softPixels(truth)).toBeLessThan(0.04);
});

test('on any masks and finishes, the shares of a pixel add up to no more than 1', () => {
  const size = { width: 9, height: 7 };
  const finish = fc.record({
    fillHoles: fc.nat(5),
    dropIslands: fc.nat(3),
    grow: fc.integer({ min: -2, max: 3 }),
    feather: fc.nat(3),
  });
  const pixels = (most, count) => fc.uint8Array({ max: most, minLength: count, maxLength: count });
  const property = fc.property(pixels(2, 63), pixels(255, 189), finish, finish, (ids, data, ...finishes) => {
    const frame = { ...size, channels: 3, data };
    const mattes = makeMattes(
      frame,
      { ...size, ids },
      finishes.map((own, i) => ({ id: i + 1, finish: own })),
      frame,
    );
    const [first, second] = mattes.map(alphaOf);
    expect(Math.max(...first.map((share, i) => share + second[i]))).toBeLessThan(1.0001);
  });
  fc.assert(property, { seed: 7, numRuns: 40 });
});

test('an object that fills the frame is opaque, and one that is absent has no pixels', () => {
  const [whole, absent] = makeMattes(
    shot(disc(1)),
    labelled(() => 1),
    [{ id: 1 }, { id: 2 }],
  );
  expect(new Set(whole.alpha)).toEqual(new Set([65535]));
  expect(absent.alpha).toHaveLength(0);
});
