import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as stencils from '../../src-main/marks/stencil';
import { locksOf, mapsOfLock, packResult } from '../../src-main/segment/locks';

const SIZE = { width: 7, height: 5 };
const planes = fc
  .uniqueArray(fc.nat(34), { maxLength: 35, size: 'max' })
  .map((set) => Uint8Array.from({ length: 35 }, (_, i) => set.includes(i)));
const of = (plane) => stencils.stencilOf(plane, SIZE);

test('a stencil holds its pixels in the smallest box, and is known by them', () => {
  const property = fc.property(planes, planes, (a, b) => {
    const stencil = structuredClone(of(a));
    expect(stencils.unpack(stencil, SIZE)).toEqual(a);
    expect(stencil.hash === of(b).hash).toBe(a.join() === b.join());
    expect(stencils.stencilOf(stencils.unpack(stencil), stencil.box)).toEqual(stencil);
    const pixels = [...a.keys()].filter((i) => a[i]);
    expect(stencil.area).toBe(pixels.length);
    expect(a.map((_, i) => stencils.contains(stencil, { x: i % 7, y: Math.floor(i / 7) }))).toEqual(a);
    if (pixels.length === 0) return;
    expect(stencils.contains(stencil, stencils.middlePixel(stencil))).toBe(true);
    const [xs, ys] = [pixels.map((i) => i % 7), pixels.map((i) => Math.floor(i / 7))];
    const [x, y] = [Math.min(...xs), Math.min(...ys)];
    expect(stencil.box).toEqual({ x, y, width: Math.max(...xs) + 1 - x, height: Math.max(...ys) + 1 - y });
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    expect(stencils.centroidOf(stencil)).toEqual({ x: mean(xs), y: mean(ys) });
  });
  fc.assert(property, { seed: 1 });
});

test('operations on stencils are those on their pixels', () => {
  const property = fc.property(planes, planes, (a, b) => {
    expect(stencils.union(of(a), of(b))).toEqual(of(a.map((own, i) => own | b[i])));
    expect(stencils.subtract(of(a), of(b))).toEqual(of(a.map((own, i) => own & ~b[i])));
    expect(stencils.intersection(of(a), of(b))).toEqual(of(a.map((own, i) => own & b[i])));
    expect(stencils.intersects(of(a), of(b))).toBe(a.some((own, i) => own && b[i]));
  });
  fc.assert(property, { seed: 1 });
});

test('a lock gives back any maps exactly', async () => {
  const plane = fc.uint16Array({ minLength: 6, maxLength: 6 });
  const property = fc.asyncProperty(plane, plane, plane, async (probability, lower, upper) => {
    const maps = { id: 3, box: { x: 1, y: 2, width: 3, height: 2 }, probability, lower, upper };
    const packed = await packResult(maps, stencils.EMPTY_STENCIL, { areaLower: 0, areaUpper: 1, doubt: 0.5 });
    for (const lock of locksOf([packed, packed])) expect(await mapsOfLock(3, lock)).toEqual(maps);
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});
