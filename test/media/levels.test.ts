import { expect, test } from 'vitest';
import { measureLevels } from '../../src-main/media/levels';
import { toFrame } from '../../src-main/media/to-frame';
import { HEIGHT, plane, WIDTH } from './support';

const [OBJECT, GROUND] = [20 * WIDTH + 20, 30 * WIDTH + 40];
const scene = (x, y) => (Math.hypot(x - 20, y - 20) < 9 ? 200 : 100) + ((7 * x + 13 * y) % 5);

async function scaled(valueAt, Type = Uint16Array) {
  const read = async (t) => ({
    width: WIDTH,
    height: HEIGHT,
    channels: 1,
    data: Type.from(plane((x, y) => valueAt(x, y, t))),
  });
  const stems = [...Array(8).keys()];
  const levels = await measureLevels({ stems, read });
  return Promise.all(stems.map(async (t) => (await toFrame(await read(t), 1, levels)).data));
}

test.each([
  ['dim', scene],
  ['on a high offset', (x, y) => 40_000 + scene(x, y)],
  [
    'with hot and dead pixels',
    (x, y) => (x === 3 && y === 3 ? 65535 : x === 9 && y === 5 ? 0 : 9000 + scene(x, y)),
  ],
  ['with a glint', (x, y) => (x < 4 && y < 4 ? 65535 : scene(x, y))],
  ['padded with zeros', (x, y) => (x < 6 ? 0 : 40_000 + scene(x, y))],
  ['with a flash', (x, y, t) => scene(x, y) * (t === 5 ? 200 : 1)],
  ['with one small cell', (x, y) => (Math.hypot(x - 20, y - 20) < 2.1 ? 200 : scene(x + 99, y))],
  [
    'tiny floats with holes',
    (x, y) => (y === 0 ? NaN : y === 1 ? Infinity : 1e-9 * scene(x, y)),
    Float32Array,
  ],
  ['negative floats', (x, y) => scene(x, y) - 1000, Float64Array],
])('a deep clip that is %s gets its contrast', async (_, valueAt, Type) => {
  const [first] = await scaled(valueAt, Type);
  expect(first[OBJECT] - first[GROUND]).toBeGreaterThan(0.3 * 65535);
});

test('one scale serves the whole clip, and keeps every step', async () => {
  const frames = await scaled((x, y, t) => (x === 20 ? 150 : scene(x, y) + 4 * t));
  expect(new Set(frames.map((data) => data[OBJECT])).size).toBe(1);
  expect(new Set(frames[3]).size).toBe(11);
});

test('a well-exposed clip keeps its values', async () => {
  expect([...(await scaled((x, y) => 257 * scene(x, y)))[0]]).toEqual(plane((x, y) => 257 * scene(x, y)));
});
