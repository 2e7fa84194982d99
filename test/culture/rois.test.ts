import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openRois } from '../../src-main/export/writers/rois';
import { stencilsByValue } from '../../src-main/marks/stencil';
import { clipFromArrays } from '../../src-main/media/from-arrays';
import { readMarks } from '../../src-main/media/marks-files';
import { newFolder } from '../media/support';

const SIZE = { width: 12, height: 9 };
const clip = clipFromArrays(
  [0, 1, 2].map(() => new Uint8Array(108)),
  SIZE,
);

test('any masks, with holes and pieces, come back from a ROI set as they were', async () => {
  const plane = fc.uint8Array({ minLength: 108, maxLength: 108, max: 2 });
  await fc.assert(
    fc.asyncProperty(plane, fc.nat(2), async (ids, index) => {
      ids[0] = 1;
      const path = join(newFolder(), 'rois.zip');
      const measurements = [...stencilsByValue(ids, SIZE)].map(([id, { box }]) => ({ id, bounds: box }));
      const writer = await openRois({
        path,
        clip,
        objects: [{ color: '#ff0000' }, { color: '#00ff00' }],
        defer() {},
      });
      await writer.append({ index, maps: { ...SIZE, ids, measurements } });
      await writer.finish();
      expect(await readMarks(clip, { masks: path })).toEqual(new Map([[index, { mask: ids }]]));
    }),
    { seed: 3, numRuns: 25 },
  );
});

/** A ROI file as ImageJ's RoiDecoder documents it, with bounds from (2, 1) to (8, 7). */
function roi(name, type, { position = 0, corners = [], cut = Infinity } = {}) {
  const bytes = Buffer.alloc(64 + 2 * corners.length);
  bytes.write('Iout');
  [
    [4, 226],
    [6, type << 8],
    [8, 1],
    [10, 2],
    [12, 7],
    [14, 8],
    [16, corners.length / 2],
    [58, position],
    ...corners.map((value, i) => [64 + 2 * i, value]),
  ].forEach(([at, value]) => bytes.writeUInt16BE(value, at));
  const path = join(newFolder(), `${name}.roi`);
  writeFileSync(path, bytes.subarray(0, cut));
  return path;
}

test.each([
  ['a rectangle', roi('a', 1), 0, 36],
  ['an oval on its plane', roi('a', 2, { position: 2 }), 1, 32],
  [
    'a polygon whose name tells its plane',
    roi('0003-0004-0005', 0, { corners: [0, 6, 6, 3, 3, 0, 0, 0, 6, 6, 3, 3] }),
    2,
    27,
  ],
])('%s is read', async (_, masks, frame, area) => {
  const marks = await readMarks(clip, { masks });
  expect([...marks.keys()]).toEqual([frame]);
  expect(stencilsByValue(marks.get(frame).mask, SIZE).get(1)).toMatchObject({
    area,
    box: { x: 2, y: 1, width: 6, height: 6 },
  });
});

test.each([
  [roi('short', 0, { corners: [0, 6, 6, 0, 0, 6], cut: 68 }), /short.roi: .*cut short/],
  [roi('empty', 1, { cut: 0 }), /empty.roi: it is not an ImageJ ROI/],
  [roi('late', 1, { position: 9 }), /late.roi: it is on plane 9, but the clip has 3 frames/],
  [roi('line', 3), /line.roi: it has no masks/],
])('a ROI that cannot be used is named', (masks, message) =>
  expect(readMarks(clip, { masks })).rejects.toThrow(message),
);
