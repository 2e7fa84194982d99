import { expect, it } from 'vitest';
import { hintsIn } from '../../src-main/evidence/keys/hints';
import { hintsOf } from '../../src-main/evidence/keys/key-mask';
import { withoutStrays } from '../../src-main/evidence/keys/pieces';
import { stencilOf } from '../../src-main/marks/stencil';

const region = { x: 0, y: 0, stepX: 1, stepY: 1, width: 100, height: 40 };
const dot = (x, y) => stencilOf(Uint8Array.of(1), { x, y, width: 1, height: 1 });
/** Positive on these squares, each given by its left column and its side. */
const squares = (...all) =>
  Float32Array.from({ length: 4000 }, (_, i) =>
    all.some(([left, side]) => i % 100 >= left && i % 100 < left + side && i / 100 < side) ? 5 : -5,
  );
const signs = (data) => [...data].map(Math.sign);

it('keeps the clicked piece and one that the proposer vouches for, but no look-alike, speck or pinhole', () => {
  const data = squares([0, 30], [40, 15], [60, 15], [90, 2]);
  data[1010] = -1;
  const kept = withoutStrays({ region, data }, dot(5, 5), squares([40, 15], [90, 2]));
  expect(signs(kept.data)).toEqual(signs(squares([0, 30], [40, 15])));
});

it('a close-up heeds only the rivals whose marks show in it, and of many the nearest', () => {
  const [far, ...near] = [150, 90, 30, 70, 50].map((x) => ({ paint: dot(x, 20) }));
  const hints = hintsOf([{ stencil: dot(10, 20), sign: 1 }], { rivals: [far, ...near] });
  expect(hintsIn(region, hints).rivals).toEqual([near[1], near[3], near[2]]);
  expect(hintsIn(region, { ...hints, rivals: [far] }).rivals).toEqual([]);
});
