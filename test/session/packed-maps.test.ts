import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bytesOfMaps, packMaps, unpackMaps } from '../../src-main/session/packed-maps';

const mapsOf = (plane, Ids) => {
  const box = { x: 0, y: 0, width: plane.length, height: 1 };
  const object = {
    id: 1,
    box,
    probability: plane,
    lower: plane.map((v) => v >> 9),
    upper: plane.toReversed(),
  };
  return { width: plane.length, height: 1, ids: Ids.from(plane), objects: [object], measurements: [] };
};

it('any maps come out of their packing as they went in', () => {
  const runs = fc.array(
    fc.tuple(fc.oneof(fc.constantFrom(0, 1, 65535), fc.nat(65535)), fc.constantFrom(1, 1, 2, 7, 9, 40)),
  );
  const property = fc.property(runs, fc.constantFrom(Uint8Array, Uint16Array), (own, Ids) => {
    const maps = mapsOf(Uint16Array.from(own.flatMap(([value, count]) => Array(count).fill(value))), Ids);
    expect(unpackMaps(structuredClone(packMaps(maps)))).toEqual(maps);
  });
  fc.assert(property, { seed: 1 });
});

it('runs and noise may be longer than 16 bits can count, and runs cost next to nothing', () => {
  const [flat, noisy] = [() => 65535, (_, i) => i * 7].map((value) =>
    mapsOf(Uint16Array.from({ length: 140_000 }, value), Uint16Array),
  );
  for (const maps of [flat, noisy])
    expect(
      Buffer.compare(...[unpackMaps(packMaps(maps)), maps].map(({ ids }) => Buffer.from(ids.buffer))),
    ).toBe(0);
  expect(bytesOfMaps(packMaps(flat))).toBeLessThan(100);
});
