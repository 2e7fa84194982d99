// One small scene for each way in which tracking can fail.
import { describe, expect, it } from 'vitest';
import { clamp } from '../../src-main/evidence/image/region';
import { hash } from '../../src-main/examples/texture';
import { block, BLUE, disc, HEIGHT, iou, ORANGE, scene, segment, WIDTH } from './support/scene';

const worst = (scores) => Math.min(...scores);
const fading = (from, to, share) => from.map((value, i) => value + (to[i] - value) * clamp(share, 0, 1));
const drifting = (t) => disc(30 + 4 * t, 48, 16);

describe('tracking', () => {
  it('goes both ways from a key in the middle', async () => {
    const made = scene(15, (t) => [drifting(t)]);
    expect(worst((await segment(made, made.keyAt(7))).scores)).toBeGreaterThan(0.9);
  });

  it('keeps up with an object that moves more than its own radius a frame', async () => {
    const made = scene(6, (t) => [disc(16 + 22 * t, 30 + 7 * t, 12)]);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.85);
  });

  it('follows an object that grows to three times its size', async () => {
    const made = scene(14, (t) => [disc(60 + t, 48, 10 * 1.09 ** t)]);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.88);
  });

  it('finds the part that comes out behind a post', async () => {
    const made = scene(22, (t) => [drifting(t), block(66, 78, [90, 70, 110])]);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.75);
  });

  it('keeps both sides of a broad post that sweeps across', async () => {
    const post = (t) => {
      const [left, still] = [112 - 6 * t, block(0, 34, [90, 70, 110])];
      return {
        id: 0,
        covers: (x) => still.covers(x - left),
        colourAt: (x, y) => still.colourAt(x - left, y),
      };
    };
    const made = scene(18, (t) => [disc(62 + t, 48, 32), post(t)]);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.85);
  });

  it('finds the object again after a wall has hidden it for many frames', async () => {
    const made = scene(24, (t) => [disc(16 + 5 * t, 48, 11), block(40, 100, [90, 70, 110])]);
    const { scores, maps } = await segment(made, made.keyAt(0));
    expect(maps[11].measurements[0].area).toBe(0);
    expect(worst(scores.slice(20))).toBeGreaterThan(0.85);
  });

  it('is empty while the object is out of the picture, and finds it when it comes back elsewhere', async () => {
    const made = scene(26, (t) => [t < 14 ? disc(100 + 8 * t, 30, 14) : disc(8 * (t - 17), 66, 14)]);
    const { scores, maps } = await segment(made, made.keyAt(0));
    for (const t of [9, 11, 13, 15]) expect(maps[t].ids).not.toContain(1);
    expect(worst(scores.slice(20))).toBeGreaterThan(0.85);
  });

  it('does not stay on a look-alike that the object passes over', async () => {
    const made = scene(24, (t) => [disc(70, 62, 14, { id: 0 }), disc(24 + 4 * t, 42, 16)]);
    const { scores } = await segment(made, made.keyAt(0));
    expect(worst(scores)).toBeGreaterThan(0.7);
    expect(worst(scores.slice(-3))).toBeGreaterThan(0.88);
  });

  it('does not leave a receding object for a larger look-alike', async () => {
    const made = scene(14, (t) => [
      disc(30 + 2 * t, 48, 24 * 0.93 ** t),
      ...(t > 9 ? [disc(118, 48, 20, { id: 0 })] : []),
    ]);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.9);
  });

  it('keeps an object whose colour fades into that of the ground', async () => {
    const made = scene(14, (t) => [
      disc(36 + 2 * t, 48, 18, { colour: fading(ORANGE, [90, 140, 90], t / 10) }),
    ]);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.93);
  });

  it('keeps an object when the light falls to a quarter at a stroke', async () => {
    const dimmed = (frame, t) => ({ ...frame, data: frame.data.map((level) => (t < 4 ? level : level / 4)) });
    const made = scene(8, (t) => [disc(36 + 3 * t, 48, 18)], dimmed);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.93);
  });

  it('leaves a wrong find once that looks like something else', async () => {
    const decoy = (t) => disc(40, 48, 12, { id: 0, colour: fading(ORANGE, BLUE, (t - 14) / 5) });
    const made = scene(22, (t) => [
      ...(t < 2 || t > 16 ? [disc(70 + 2 * t, 40, 12)] : []),
      ...(t > 11 ? [decoy(t)] : []),
    ]);
    const { scores, maps } = await segment(made, made.keyAt(0));
    expect(maps[13].ids).toContain(1);
    expect(worst(scores.slice(-2))).toBeGreaterThan(0.85);
  });

  it('remembers a part that is hidden in a later key', async () => {
    const made = scene(20, (t) => [
      disc(20 + 4 * t, 48, 12),
      disc(38 + 4 * t, 48, 12, { colour: BLUE }),
      block(62, 86, [90, 70, 110]),
    ]);
    const { scores } = await segment(made, new Map([...made.keyAt(0), ...made.keyAt(9)]));
    expect(worst(scores.slice(15))).toBeGreaterThan(0.9);
  });

  it('keeps an object that stands still', async () => {
    const made = scene(14, (t) => [disc(40 + 4 * Math.min(t, 4), 48, 16)]);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.9);
  });

  it('keeps every piece of an object, moving or not', async () => {
    const made = scene(14, (t) => [disc(25 + 2 * t, 25, 11), disc(115 - 2 * t, 70, 12), disc(25, 75, 9)]);
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.85);
  });

  it('keeps the ids of two objects that cross', async () => {
    const made = scene(20, (t) => [
      disc(25 + 5 * t, 40, 15, { id: 2, colour: ORANGE }),
      disc(120 - 5 * t, 58, 15, { id: 7, colour: BLUE }),
    ]);
    const { result, maps } = await segment(made, made.keyAt(0));
    expect(result.objectIds).toEqual([2, 7]);
    for (const id of [2, 7]) {
      expect(worst(maps.map(({ ids }, t) => iou(ids, made.truth(t), id)))).toBeGreaterThan(0.8);
    }
  });

  it.each([14, 7])('follows a dim cell of radius %i on a noisy 16-bit ground', async (radius) => {
    const made = scene(
      14,
      (t) => [disc(40 + 2 * t, 40 + t, radius)],
      (frame, t) => {
        const grain = (i) => hash(i, t, 1) + hash(i, t, 2) + hash(i, t, 3) - 1.5;
        const data = Uint16Array.from(made.truth(t), (id, i) => 20_000 + 8000 * id + 12_000 * grain(i));
        return { ...frame, channels: 1, data };
      },
    );
    expect(worst((await segment(made, made.keyAt(0))).scores)).toBeGreaterThan(0.7);
  });
});

describe('doubt', () => {
  const vanishing = scene(16, (t) => (t < 7 ? [drifting(t)] : []));

  it('is 0 on the key, and higher where the object is harder to see', async () => {
    const made = scene(
      14,
      (t) => [drifting(t)],
      (frame, t) =>
        t < 7 ? frame : { ...frame, data: frame.data.map((level, i) => level / 3 + 110 * hash(i, t, 5)) },
    );
    const { result, scores } = await segment(made, made.keyAt(0));
    expect(result.doubt[0]).toBe(0);
    expect(Math.min(...result.doubt.slice(7))).toBeGreaterThan(Math.max(...result.doubt.slice(1, 7)));
    for (const t of [2, 4, 6]) expect(Math.abs(result.doubt[t] - (1 - scores[t]))).toBeLessThan(0.06);
  });

  it('is high where the object was lost, until a mark says that it is gone', async () => {
    const { result } = await segment(vanishing, vanishing.keyAt(0));
    expect(result.doubt[10]).toBeGreaterThan(5 * result.doubt[3]);
    expect(result.suggestedFrame).toBeGreaterThanOrEqual(7);
    const told = await segment(vanishing, new Map([...vanishing.keyAt(0), ...vanishing.keyAt(12)]));
    expect(Math.max(...told.result.doubt.slice(8))).toBeLessThan(result.doubt[3]);
  });

  it('is low once the object has left the picture', async () => {
    const made = scene(12, (t) => [disc(100 + 8 * t, 48, 14)]);
    const { doubt } = (await segment(made, made.keyAt(0))).result;
    expect(doubt[10]).toBeLessThan(doubt[3]);
  });
});

describe('damaged frames', () => {
  const made = scene(
    20,
    (t) => [drifting(t), ...(t === 15 ? [block(68, 112, [128, 128, 128], { flat: true })] : [])],
    (frame, t) => {
      if (t === 4) return { ...frame, data: new Uint8Array(3 * WIDTH * HEIGHT) };
      return t === 9 || t === 10 ? { ...frame, data: frame.data.map((_, i) => 255 * hash(i, t, 5)) } : frame;
    },
  );
  const whole = scene(20, (t) => [drifting(t)]);
  const damaged = [4, 9, 10, 15];

  it('are bridged by the posterior, with more doubt than their neighbours', async () => {
    const { maps, result } = await segment(made, made.keyAt(0));
    expect(worst(maps.map(({ ids }, t) => iou(ids, whole.truth(t))))).toBeGreaterThan(0.8);
    const band = (t) => maps[t].measurements[0].areaUpper - maps[t].measurements[0].areaLower;
    for (const t of damaged) {
      expect(band(t)).toBeGreaterThan(band(12));
      expect(result.doubt[t]).toBeGreaterThan(result.doubt[12]);
    }
  });

  it('stay empty without the sampler, since the evidence abstains', async () => {
    const { maps, scores } = await segment(made, made.keyAt(0), { evidenceOnly: true });
    for (const t of damaged) expect(maps[t].ids).not.toContain(1);
    expect(scores[19]).toBeGreaterThan(0.9);
  });
});

it('treats a sudden loss of most of the object as a hidden frame, and does not learn from it', async () => {
  const cover = block(52, 76, [128, 128, 128], { flat: true });
  const made = scene(12, (t) => [drifting(t), ...(t === 7 ? [cover] : [])]);
  const { maps } = await segment(made, made.keyAt(0));
  const whole = scene(12, (t) => [drifting(t)]);
  expect(worst(maps.map(({ ids }, t) => iou(ids, whole.truth(t))))).toBeGreaterThan(0.85);
});
