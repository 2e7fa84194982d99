// What a gesture may change of a mask, and how far a grid's posterior reaches.
import { expect, it } from 'vitest';
import { gesturesOf, keyMaskOf } from '../../src-main/evidence/keys/key-mask';
import { mend } from '../../src-main/evidence/keys/mend';
import { firstLink } from '../../src-main/evidence/motion/chain';
import { stencilOf } from '../../src-main/marks/stencil';
import { effectOf } from '../../src-main/segment/posterior/effect';
import { planeOf, regionOf } from './support';

const FRAME = regionOf(80, 40);
/** Four pixels to a cell. */
const CELLS = { ...regionOf(20, 10), stepX: 4, stepY: 4 };
const scoreOf = (value) => ({ region: CELLS, data: planeOf(CELLS, value) });
const paintOf = (test) => stencilOf(Uint8Array.from(planeOf(FRAME, (x, y) => Number(test(x, y)))), FRAME);
const rowsOf = ({ data }, column) => [...Array(10).keys()].filter((row) => data[20 * row + column] > 0);
const nothing = scoreOf(() => -8);

it('a stroke fills the cells that it covers, and those that it grazes only if it covers none', () => {
  const along = (top, bottom) => ({ stencil: paintOf((_, y) => y >= top && y <= bottom), sign: 1 });
  expect(rowsOf(mend(nothing, nothing, along(15, 20)), 10)).toEqual([4]);
  expect(rowsOf(mend(nothing, nothing, along(15, 15)), 10)).toEqual([3]);
});

it('caution leaves out what is barely proposed', () => {
  const proposed = scoreOf((_, row) => [-8, 0.4, 3, 3, 3, 0.4][row] ?? -8);
  const gesture = { stencil: paintOf((_, y) => y >= 12 && y < 16), sign: 1 };
  expect(rowsOf(mend(nothing, proposed, gesture), 10)).toEqual([1, 2, 3, 4, 5]);
  expect(rowsOf(mend(nothing, proposed, gesture, 0.7), 10)).toEqual([2, 3, 4]);
});

it('strokes of unknown order reach the corrector as one gesture', async () => {
  const [paint, asked] = [paintOf((x, y) => x > 40 && x < 70 && y % 16 < 4), []];
  const score = scoreOf((column) => (column < 8 ? 8 : -8));
  const frame = {
    pixels: { ...FRAME, channels: 1, data: new Uint8Array(80 * 40) },
    neighbour: async () => null,
    remembered: (_question, _region, make) => make(),
    async pass({ correction }) {
      asked.push(correction.stencil.area);
      return { score, presence: 1, quality: 1 };
    },
  };
  const gestures = gesturesOf({ paint }, []);
  const mended = await keyMaskOf(frame, gestures, { score, quality: 1, isTracked: true });
  expect([gestures.length, new Set(asked)]).toEqual([3, new Set([paint.area])]);
  expect(rowsOf(mended.score, 14)).toEqual([0, 4, 8]);
});

it('off its grid, a correction leaves the prior as it is', () => {
  const posterior = { mean: new Float32Array(16).fill(3), left: new Float32Array(16) };
  const window = { ...CELLS, width: 4, height: 4 };
  const { mean, left } = effectOf([{ window, link: firstLink(CELLS), posterior, weight: 1, fade: 1 }]);
  expect([mean[21], left[21], mean[30], left[30]]).toEqual([expect.closeTo(3), expect.closeTo(0), 0, 1]);
});
