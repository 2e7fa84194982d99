import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { encode } from 'fast-png';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { encodeRle } from '../../src-main/export/encoders/rle';
import { unpack } from '../../src-main/marks/stencil';
import { decodeRle } from '../../src-main/media/annotations/rle';
import { importMarks } from '../../src-main/media/marks-files';
import * as written from '../export/support';
import { newFolder } from './support';

const CLIP = { path: '/footage/meadow', width: 8, height: 6, stems: ['a', 'b', 'c'], files: [] };
const box = (x, y, width, height, id = 1) =>
  written.grid((u, v) => (u >= x && u < x + width && v >= y && v < y + height ? id : 0), 8, 6);
const over = (...planes) => planes.reduce((under, top) => under.map((id, i) => top[i] || id));
const corners = (x, y, width, height) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
];

async function read(masks, clip = CLIP) {
  const { planes, names, ...rest } = await importMarks(clip, { masks });
  return {
    masks: Object.fromEntries([...planes].map(([frame, { mask }]) => [frame, [...mask]])),
    names: Object.fromEntries(names),
    ...rest,
  };
}

function saved(name, content, folder = newFolder()) {
  writeFileSync(
    join(folder, name),
    typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
  );
  return join(folder, name);
}

describe('what Eigenmask writes comes back, with its names', () => {
  test.each([
    ['masks', 'masks'],
    ['masks', '.'],
    ['binary', 'binary'],
    ['tiff', 'tiff/masks.tif'],
    ['npy', 'npy/masks.npy'],
    ['coco', 'coco.json'],
    ['youtube-vis', 'youtube-vis.json'],
    ['cvat', 'cvat.zip'],
    ['cvat-xml', 'cvat.xml'],
    ['yolo', 'yolo'],
  ])('%s from %s', async (format, entry) => {
    const { folder } = await written.exported([format]);
    const { masks, names } = await read(join(folder, entry), written.clip);
    // YOLO has no ids.
    const fox = format === 'yolo' ? 2 : 7;
    expect(Object.values(masks)).toEqual(
      [0, 1, 2].map((frame) => written.expected.ids(frame).map((id) => (id === 7 ? fox : id))),
    );
    expect(names).toEqual({ 1: { name: 'cow' }, [fox]: { name: 'fox' } });
  });

  test('any mask, through compressed runs', () => {
    const property = fc.property(fc.array(fc.nat(1), { minLength: 48, maxLength: 48 }), (ids) => {
      const { counts } = encodeRle({ ...CLIP, ids }, { id: 1, bounds: { x: 0, y: 0, ...CLIP } });
      expect([...unpack(decodeRle(counts, CLIP), CLIP)]).toEqual(ids);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('COCO', () => {
  const image = (id, file_name = `${CLIP.stems[id]}.jpg`) => ({ id, file_name, width: 8, height: 6 });
  const note = (image_id, segmentation, more = {}) => ({ image_id, category_id: 3, segmentation, ...more });
  const polygon = (...sides) => [corners(...sides).flat()];
  const coco = (annotations, images = [0, 1, 2].map((id) => image(id))) =>
    saved('instances.json', { images, annotations, categories: [{ id: 3, name: 'Möwe' }] });

  test('polygons in pieces and plain runs; an image without annotations is no key', async () => {
    const runs = { size: [6, 8], counts: [7, 2, 4, 2, 33] };
    expect(
      await read(coco([note(0, [...polygon(0, 0, 2, 2), ...polygon(5, 3, 9, 9)]), note(2, runs)])),
    ).toMatchObject({
      masks: { 0: over(box(0, 0, 2, 2), box(5, 3, 3, 3)), 2: box(1, 1, 2, 2) },
      names: { 1: { name: 'Möwe' } },
      warnings: [],
    });
  });

  test('instances without track ids are linked by place, and that is said', async () => {
    const notes = [
      note(0, polygon(0, 0, 2, 3)),
      note(0, polygon(6, 3, 2, 2)),
      note(1, polygon(5, 3, 3, 3)),
      note(1, polygon(2, 0, 2, 2)),
    ];
    const { masks, warnings } = await read(coco(notes));
    expect(masks[1]).toEqual(over(box(2, 0, 2, 2, 1), box(5, 3, 3, 3, 2)));
    expect(warnings).toEqual([expect.stringMatching(/no track ids/)]);
  });

  test('track ids are kept, or else mapped', async () => {
    const notes = [
      note(0, polygon(0, 0, 2, 2), { attributes: { track_id: 900 } }),
      note(0, polygon(4, 4, 2, 2), { track_id: 1 }),
    ];
    expect(await read(coco(notes))).toMatchObject({
      masks: { 0: over(box(0, 0, 2, 2, 2), box(4, 4, 2, 2, 1)) },
      idMap: [{ label: 'Möwe 900', id: 2 }],
    });
  });

  test("of a data set, only this clip's folder", async () => {
    const images = [image(0, 'farm/b.jpg'), image(1, 'meadow\\b.jpg')];
    expect(
      (await read(coco([note(0, polygon(0, 0, 2, 2)), note(1, polygon(3, 3, 2, 2))], images))).masks,
    ).toEqual({ 1: box(3, 3, 2, 2) });
  });

  test('a mask of a photograph as it is stored is turned upright', async () => {
    const clip = { ...CLIP, storedAs: () => ({ orientation: 6, width: 6, height: 8 }) };
    const path = coco([note(0, polygon(0, 0, 1, 3))], [{ ...image(0), width: 6, height: 8 }]);
    expect((await read(path, clip)).masks).toEqual({ 0: box(5, 0, 3, 1) });
  });

  test.each([
    [/boxes, but no masks/, () => coco([note(0, [])])],
    [/do not add up/, () => coco([note(0, { size: [6, 8], counts: [1, 2] })])],
    [/size is 9 x 6/, () => coco([note(0, polygon(0, 0, 2, 2))], [{ ...image(0), width: 9 }])],
    [
      /x.jpg: no frame has this name/,
      () => coco([note(0, polygon(0, 0, 2, 2))], [image(0, 'x.jpg'), image(1, 'y.jpg')]),
    ],
    [/not valid COCO. annotations.0.image_id/, () => coco([{}])],
    [/cut short/, () => saved('a.json', '{"images": [')],
    [/not labelme JSON/, () => saved('a.json', [1])],
  ])('%s', (cause, make) => expect(read(make())).rejects.toThrow(cause));
});

describe('labelme', () => {
  const shape = (label, shape_type, points, more = {}) => ({
    label,
    shape_type,
    points,
    group_id: null,
    ...more,
  });
  const file = (imagePath, ...shapes) => ({ imagePath, imageWidth: 8, imageHeight: 6, shapes });

  test('each kind of shape, in order', async () => {
    const mask = Buffer.from(
      encode({ width: 2, height: 1, channels: 1, data: Uint8Array.of(0, 1) }),
    ).toString('base64');
    const shapes = [
      shape('cat', 'polygon', corners(0, 0, 3, 3), { group_id: 5 }),
      shape(
        'cat',
        'rectangle',
        [
          [8, 6],
          [6, 5],
        ],
        { group_id: 5 },
      ),
      shape('_background_', 'polygon', corners(0, 0, 3, 1)),
      shape('ball', 'circle', [
        [5, 2],
        [6, 2],
      ]),
      shape(
        'fly',
        'mask',
        [
          [1, 5],
          [2, 5],
        ],
        { mask },
      ),
      shape('nose', 'point', [[1, 1]]),
    ];
    const { masks, names, warnings } = await read(saved('notes.json', file('..\\frames\\b.png', ...shapes)));
    expect(masks).toEqual({
      1: over(box(0, 1, 3, 2, 5), box(6, 5, 2, 1, 5), box(4, 1, 2, 2, 1), box(2, 5, 1, 1, 2)),
    });
    expect(names).toEqual({ 1: { name: 'ball' }, 2: { name: 'fly' }, 5: { name: 'cat' } });
    expect(warnings.join()).toMatch(/rectangles.*points/);
  });

  test('a folder of them beside their images, in UTF-16 too', async () => {
    const folder = newFolder();
    const [cat, dog] = [
      shape('cat', 'polygon', corners(0, 0, 2, 2)),
      shape('dog', 'polygon', corners(4, 4, 2, 2)),
    ];
    saved('a.png', 'not read', folder);
    saved('a.json', file('a.png', cat, dog), folder);
    saved('c.json', Buffer.from(`\uFEFF${JSON.stringify(file('c.png', dog))}`, 'utf16le'), folder);
    expect((await read(folder)).masks).toEqual({
      0: over(box(0, 0, 2, 2), box(4, 4, 2, 2, 2)),
      2: box(4, 4, 2, 2, 2),
    });
  });
});

test("CVAT's own archive has colours, and black images for frames that were not done", async () => {
  const picture = (colour, ids) =>
    encode({
      width: 8,
      height: 6,
      channels: 3,
      data: Uint8Array.from(ids.flatMap((on) => colour.map((value) => on * value))),
    });
  const archive = zipSync({
    'labelmap.txt': Buffer.from(
      '# label:color_rgb:parts:actions\r\nbackground:0,0,0::\r\nsea gull:250,50,83::\r\n',
    ),
    'SegmentationObject/a.png': picture([0, 0, 0], box(0, 0, 0, 0)),
    'SegmentationObject/b.png': picture([128, 0, 0], box(2, 2, 3, 2)),
    'SegmentationClass/b.png': picture([250, 50, 83], box(2, 2, 3, 2)),
  });
  const { masks, names } = await read(saved('task.zip', archive));
  expect([masks, names]).toEqual([{ 1: box(2, 2, 3, 2) }, { 1: { name: 'sea gull' } }]);
});

test("YOLO with a tracker's ids; boxes are refused", async () => {
  const labels = join(newFolder(), 'labels');
  mkdirSync(labels);
  saved('classes.txt', 'cat\r\ndog\r\n', labels);
  saved('b.txt', '1 0 0 0.5 0 0.5 0.5 0 0.5 0.93 4\r\n', labels);
  expect(await read(labels)).toMatchObject({
    masks: { 1: box(0, 0, 4, 3, 4) },
    names: { 4: { name: 'dog' } },
  });
  await expect(read(saved('a.txt', '0 0.5 0.5 0.1 0.1'))).rejects.toThrow(/a.txt, line 1: it is a box/);
});

test.each([
  ['a confidence and an id', '1 0 0 0.5 0 0.5 0.5 0 0.5 0.93 1', 12, ['ending in a confidence']],
  ["the same, by the other line's id", '1 0 0 1 0 1 0.5 0 0.5 0.1 1\n1 0 0 0.1 0 0 0.1 0.9 2', 24, []],
  ['a corner beside another', '1 0 0 0.5 0 0.5 1 0 1', 24, ['ending in a corner']],
  ['a corner with decimals', '1 0.5 1.0 0.5 0.0 0.0 0.0 0.0 1.0', 24, []],
])('a YOLO line that ends in 1 has %s', async (_, text, area, said) => {
  const { masks, warnings } = await read(saved('a.txt', text));
  expect(masks[0].filter((id) => id === 1)).toHaveLength(area);
  expect(warnings.filter((own) => own.includes('YOLO'))).toEqual(
    said.map((own) => expect.stringContaining(own)),
  );
});
