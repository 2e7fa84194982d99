import { describe, expect, it, vi } from 'vitest';
import { BACKGROUND } from '../../src-main/marks/planes';
import { BALL, SPURIOUS } from '../../src-main/examples/ball';
import { exampleNamed } from '../../src-main/examples/examples';
import { InputError } from '../../src-main/input-error';
import { FULL_SCALE, fullPlane } from '../../src-main/segment/planes';
import { DEFAULT_SETTINGS } from '../../src-main/segment/settings';
import { Pool } from '../../src-main/segment/workers/pool';
import { allMaps, disc, iou, plane, scene, segment, withSegmenter } from './support/scene';

const swaying = (count) => scene(count, (t) => [disc(70 + 30 * Math.sin(t / 8), 48, 16)]);
const made = swaying(28);
const bytesOf = (maps) =>
  Buffer.concat(
    maps.flatMap(({ objects: [own] }) =>
      [own.probability, own.lower, own.upper].map((p) => Buffer.from(p.buffer)),
    ),
  );

describe('the maps', () => {
  it('are summaries of one quantity, which the threshold and the level only cut', () =>
    withSegmenter(made.clip, {}, async (segmenter) => {
      const result = await segmenter.run(made.keyAt(0));
      const wide = await result.maps(18, { threshold: 0.3, level: 0.95 });
      const narrow = await result.maps(18, { threshold: 0.8, level: 0.5 });
      const read = (maps, name) => fullPlane(maps, maps.objects[0], name);
      const probability = read(wide, 'probability');
      expect(read(narrow, 'probability')).toEqual(probability);
      expect(wide.ids).toEqual(Uint8Array.from(probability, (p) => p > 0.3 * FULL_SCALE));
      expect(narrow.ids).toEqual(Uint8Array.from(probability, (p) => p > 0.8 * FULL_SCALE));
      const nested = [read(wide, 'lower'), read(narrow, 'lower'), read(narrow, 'upper'), read(wide, 'upper')];
      for (let k = 1; k < 4; k++) expect(nested[k].every((value, i) => value >= nested[k - 1][i])).toBe(true);
      expect(probability.every((p, i) => p + 50 >= nested[0][i] && p - 50 <= nested[3][i])).toBe(true);

      const [{ area, areaLower, areaUpper, centroid }] = await result.measure(18, DEFAULT_SETTINGS);
      expect(area).toBeGreaterThanOrEqual(areaLower);
      expect(area).toBeLessThanOrEqual(areaUpper);
      const real = made.truth(18).reduce((sum, id) => sum + id);
      expect([areaLower <= real, real <= areaUpper]).toEqual([true, true]);
      expect(areaUpper - areaLower).toBeLessThan(0.2 * area);
      expect(centroid.x).toBeCloseTo(70 + 30 * Math.sin(18 / 8), 0);
      expect((await result.maps(0, DEFAULT_SETTINGS)).ids).toEqual(made.truth(0));
      expect(result.suggestedFrame).toBeGreaterThan(8);
    }));

  it('depend on the seed, but not on the threads or on what was spilled to disk', async () => {
    const strokes = plane((x, y) => (Math.hypot(x - 99, y - 34) < 4 ? BACKGROUND : 0));
    const marks = new Map([...made.keyAt(9), [13, { strokes }]]);
    const run = async (seed, options) => bytesOf((await segment(made, marks, { seed }, options)).maps);
    const first = await run(1, { threads: 1 });
    expect(first.equals(await run(1, { threads: 3, memory: 300_000 }))).toBe(true);
    expect(first.equals(await run(2, { threads: 2 }))).toBe(false);
  });
});

it('serves the frame that the user jumps to next, and ends with the same maps', () =>
  withSegmenter(swaying(80).clip, { threads: 1 }, async (segmenter) => {
    const [marks, announced] = [swaying(80).keyAt(0), []];
    const onFrames = (frames) => announced.push(frames) === 1 && segmenter.serveFirst(78);
    const result = await segmenter.run(marks, {}, { focus: 0, onFrames });
    const turnsOf = (frame) => [...announced.keys()].filter((turn) => announced[turn].includes(frame));
    expect([...new Set(announced.flat())].slice(0, 2)).toEqual([0, 78]);
    expect(turnsOf(77)[0]).toBeLessThan(turnsOf(10).at(-1));
    expect(result.fingerprint(78)).toBe((await segmenter.run(marks)).fingerprint(78));
    expect(() => segmenter.serveFirst(80)).toThrow('there is no frame 80');
  }));

it('does not wait for what `onFrames` returns', () =>
  withSegmenter(swaying(3).clip, { threads: 1 }, async (segmenter) => {
    const onFrames = () => new Promise(() => {});
    expect((await segmenter.run(swaying(3).keyAt(0), {}, { focus: 0, onFrames })).has(2)).toBe(true);
  }));

describe('a second run', () => {
  it('tracks nothing for a new stroke, changes only the frames near it, and gives what a fresh run gives', async () => {
    const long = swaying(61);
    const keys = new Map([0, 30, 60].flatMap((t) => [...long.keyAt(t)]));
    const strokes = plane((x, y) => (Math.hypot(x - 94, y - 34) < 4 ? BACKGROUND : 0));
    const corrected = new Map([...keys, [8, { strokes }]]);
    const again = await withSegmenter(long.clip, {}, async (segmenter) => {
      const first = await segmenter.run(keys);
      const spy = vi.spyOn(Pool.prototype, 'run');
      const count = (name) => spy.mock.calls.filter(([task]) => task === name).length;
      await segmenter.run(keys);
      expect(spy).not.toHaveBeenCalled();
      const announced = [];
      const result = await segmenter.run(corrected, DEFAULT_SETTINGS, {
        focus: 8,
        onFrames: (frames) => announced.push(frames),
      });
      expect(announced[0]).toEqual([8]);
      expect(
        announced
          .slice(1)
          .flat()
          .sort((a, b) => a - b),
      ).toEqual([...result.doubt.keys()]);
      expect([count('motionBetween'), count('look'), count('sampleLabels')]).toEqual([0, 0, 1]);
      spy.mockRestore();
      const isSame = (frame) => first.fingerprint(frame) === result.fingerprint(frame);
      expect([8, 12, 25, 55].map(isSame)).toEqual([false, false, true, true]);
      expect(await result.maps(55, DEFAULT_SETTINGS)).toEqual(await first.maps(55, DEFAULT_SETTINGS));
      return allMaps(result);
    });
    expect(long.reads).toHaveLength(61);
    expect(bytesOf(again).equals(bytesOf((await segment(long, corrected, {}, {})).maps))).toBe(true);
  });

  it('succeeds after a cancelled run and after a dead worker', () =>
    withSegmenter(made.clip, { threads: 1 }, async (segmenter) => {
      const marks = made.keyAt(0);
      const stop = new AbortController();
      const onFrames = () => stop.abort(new Error('enough'));
      await expect(
        segmenter.run(marks, DEFAULT_SETTINGS, { signal: stop.signal, focus: 0, onFrames }),
      ).rejects.toThrow('enough');

      const endless = { backgroundColor: '#467850', iterations: 1_000_000 };
      const onProgress = ({ stage }) => stage === 'sampling' && segmenter.workers[0]?.terminate();
      await expect(segmenter.run(marks, endless, { onProgress })).rejects.toThrow(/worker thread stopped/);

      const progress = [];
      const result = await segmenter.run(marks, DEFAULT_SETTINGS, {
        onProgress: ({ fraction }) => progress.push(fraction),
      });
      expect(progress.at(-1)).toBe(1);
      expect(iou((await result.maps(27, DEFAULT_SETTINGS)).ids, made.truth(27))).toBeGreaterThan(0.9);
    }));
});

describe('the colour key', () => {
  it('finds the ball, and truncation removes the spurious one', async () => {
    const example = exampleNamed('ball');
    const ball = { clip: await example.open(), truth: BALL.truth };
    const { scores, maps } = await segment(ball, new Map(), example.settings, {});
    expect(Math.min(...scores)).toBeGreaterThan(0.9);
    expect(SPURIOUS.mask().some((inside, i) => inside && maps[SPURIOUS.frame].ids[i])).toBe(false);
  });

  it('shows no seam between the grids of a long clip', async () => {
    const [width, height, count] = [400, 260, 45];
    const inside = (i, t) => Math.hypot((i % width) - 120 - 3 * t, Math.floor(i / width) - 130) < 70;
    const truth = (t) => new Uint8Array(width * height).map((_, i) => inside(i, t));
    const read = async (t) => ({ width, height, channels: 1, data: truth(t).map((value) => 255 * value) });
    const clip = { ...made.clip, width, height, stems: new Array(count).fill(''), read };
    const settings = { keyColor: '#ffffff', backgroundColor: '#000000', iterations: 16, maxModes: 1500 };
    const { scores, result } = await segment({ clip, truth }, new Map(), settings, {});
    expect(result.diagnostics).toHaveLength(2);
    expect(Math.min(...scores.slice(26, 42))).toBeGreaterThan(0.96);
  });
});

it.each([
  ['no marks', new Map(), {}, /scene: there are no marks/],
  [
    'background paint alone',
    new Map([[0, { strokes: plane(() => BACKGROUND) }]]),
    {},
    /no marks on an object/,
  ],
  ['marks of another size', new Map([[0, { mask: new Uint8Array(5) }]]), {}, /do not fit/],
  ['one key colour', new Map(), { keyColor: '#0000ff' }, /two different colours/],
])('refuses %s', async (_name, marks, settings, message) => {
  const error = await segment(made, marks, settings).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

it.each([
  [1, 1],
  [1, 9],
  [7, 2],
])('takes frames of %i by %i pixels', async (width, height) => {
  const mask = new Uint8Array(width * height).fill(1, 0, 1);
  const read = async () => ({ width, height, channels: 1, data: mask.map((value) => 200 * value) });
  const tiny = { clip: { ...made.clip, width, height, stems: ['a', 'b', 'c'], read }, truth: () => mask };
  const { maps } = await segment(tiny, new Map([[0, { strokes: mask }]]));
  expect(maps.map(({ ids }) => ids.length)).toEqual([mask.length, mask.length, mask.length]);
  expect(maps[0].ids[0]).toBe(1);
});
