import { expect, test } from 'vitest';
import { layCutouts } from '../../../src-renderer/picture/cutouts';

test('the shares of two objects in a pixel add up, at either depth', () => {
  const pixels = new Uint32Array(2).fill(1);
  const cutouts = [
    { id: 1, box: { x: 4, y: 2, width: 2, height: 1 }, data: Uint8Array.of(10, 20, 30, 99, 200, 0, 0, 204) },
    { id: 2, box: { x: 5, y: 2, width: 1, height: 1 }, data: Uint16Array.of(0, 0, 257 * 100, 257 * 51) },
  ];
  layCutouts(cutouts[0].box, cutouts, false, pixels);
  expect([...new Uint8Array(pixels.buffer)]).toEqual([10, 20, 30, 99, 160, 0, 20, 255]);
});
