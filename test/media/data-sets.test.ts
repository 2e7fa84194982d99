import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { encode } from 'fast-png';
import { zipSync } from 'fflate';
import { DOMParser } from 'linkedom';
import { describe, expect, test } from 'vitest';
import { importMarks } from '../../src-main/media/marks-files';
import { withoutHashes } from '../../src-main/media/masks/tool-names';
import { numbered } from '../../src-main/media/source';
import { exported, grid, sceneOf, SEED } from '../export/support';
import { newFolder } from './support';

const count = (length, from = 0) => Array.from({ length }, (_, i) => from + i);
const clipOf = (stems, path = '/footage/take') => ({ path, width: 8, height: 6, stems, files: [] });
const VIDEO = clipOf(numbered(count(12), undefined).stems, '/footage/IMG_0042.MOV');
const box = (x, y, width, height, id = 1) =>
  grid((u, v) => (u >= x && u < x + width && v >= y && v < y + height ? id : 0), 8, 6);
const [HEX, PREFIX] = ['9f86d081884c7d659a2feaa0c55ad015', '01234567'];
const YOLO = '0 0 0 0.5 0 0.5 0.5 0 0.5\n';
const PNG = encode({ width: 8, height: 6, channels: 1, data: Uint8Array.from(box(0, 0, 4, 3)) });
const coco = (names, name = 'ball') =>
  JSON.stringify({
    images: names.map((file_name, id) => ({ id, file_name, width: 8, height: 6 })),
    annotations: names.map((_, image_id) => ({
      image_id,
      category_id: 1,
      segmentation: [[0, 0, 4, 0, 4, 3, 0, 3]],
    })),
    categories: [{ id: 1, name }],
  });
const each = (names, content) => Object.fromEntries(names.map((name) => [name, content]));

function folderOf(files) {
  const folder = newFolder('set');
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function zipOf(files) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]);
  return join(folderOf({ 'set.zip': zipSync(Object.fromEntries(entries)) }), 'set.zip');
}

async function read(clip, masks) {
  const { frames, planes, names, warnings } = await importMarks(clip, { masks });
  const byFrame = Object.fromEntries([...planes].map(([frame, { mask }]) => [frame, [...mask]]));
  return { frames, masks: byFrame, names: Object.fromEntries(names), said: warnings.join(' ') };
}

describe("a hash is no frame's number", () => {
  const SHOTS = clipOf(count(12, 1).map((n) => `my shot.${n}`));
  test.each([
    [`${PREFIX}-my_shot.10.jpg`],
    [`images\\1\\3fa9b2c4__my%20shot.10.jpg`],
    [`my-shot-10_jpg.rf.${HEX}.jpg`],
    [`my shot.10_${HEX}.jpg`],
    ['123e4567-e89b-12d3-a456-426614174000-my shot.10.jpg'],
  ])('%s', async (name) => {
    const other = name.replace(/(?<=shot.)10/, '3');
    expect(await read(SHOTS, folderOf({ 'result.json': coco([name]) }))).toMatchObject({
      frames: [9],
      said: '',
    });
    expect((await read(SHOTS, folderOf({ 'result.json': coco([name, other]) }))).frames).toEqual([2, 9]);
  });

  test('whatever its digits, in labels and masks too', async () => {
    const digits = fc.stringMatching(/^[0-9a-f]{32}$/).filter((hash) => !hash.startsWith('000'));
    const property = fc.property(digits, (hash) => {
      for (const name of [`${hash.slice(0, 8)}-IMG_0007`, `IMG_0007_png.rf.${hash}`])
        expect(withoutHashes(name)).toBe('IMG_0007');
    });
    fc.assert(property, SEED);
    const files = [
      { [`${PREFIX}-00009.txt`]: YOLO },
      { [`00009_jpg.rf.${HEX}_mask.png`]: PNG, [`00009_jpg.rf.${HEX}.jpg`]: 'photo' },
    ];
    for (const own of files) expect((await read(VIDEO, folderOf(own))).frames).toEqual([9]);
  });

  test('a date and a padded number are no hashes', async () => {
    const days = clipOf(['20240101-1', '20240101-2']);
    expect(
      (await read(days, folderOf({ 'a.json': coco(['20240101-1.jpg', '20240102-2.jpg']) }))).frames,
    ).toEqual([0]);
    expect((await read(VIDEO, folderOf({ '00000007-obj1.png': PNG }))).frames).toEqual([7]);
  });

  test("Roboflow's samples of a video come with a warning", async () => {
    const { frames, said } = await read(VIDEO, folderOf({ [`IMG_0042_mp4-0007_jpg.rf.${HEX}.txt`]: YOLO }));
    expect([frames, said]).toEqual([[7], expect.stringMatching(/only if it took every frame/)]);
  });
});

describe('files count from 0 or from 1', () => {
  const padded = (numbers, digits, before = '') =>
    numbers.map((n) => `${before}${String(n).padStart(digits, '0')}.png`);
  const labels = (numbers) =>
    each(
      numbers.map((n) => `IMG_0042_${n}.txt`),
      YOLO,
    );
  const RANGE = { ...VIDEO, ...numbered(count(3, 4), { first: 4, last: 6 }) };
  const FROM_ONE = clipOf(count(12, 1).map((n) => `out${n}`));
  test.each([
    ['Ultralytics, every frame', VIDEO, labels(count(12, 1)), count(12), /from 1/],
    ['Ultralytics, some frames', VIDEO, labels([4, 9]), [3, 8], /from 1/],
    ['Ultralytics, one frame', VIDEO, labels([7]), [6], /from 1/],
    [
      'Ultralytics, on a range',
      RANGE,
      labels(count(12, 1)),
      [0, 1, 2],
      /IMG_0042_5 is taken for frame 00004/,
    ],
    ['labels that have a 0', VIDEO, labels([0, 4]), [0, 4], /from 0/],
    ["ffmpeg's, named like the frames", VIDEO, each(padded(count(12, 1), 5), PNG), count(12), /from 1/],
    ["ffmpeg's first few", VIDEO, each(padded([1, 2, 3], 4, 'out'), PNG), [0, 1, 2], /from 1/],
    ["ffmpeg's, up to the last", VIDEO, each(padded([6, 12], 3), PNG), [5, 11], /from 1/],
    [
      'some that are named like their frames',
      VIDEO,
      each(padded([1, 2, 3], 5), PNG),
      [1, 2, 3],
      /If they count from 1/,
    ],
    ["CVAT's", VIDEO, each(padded([1, 2, 3], 6, 'frame_'), PNG), [1, 2, 3], /from 0/],
    [
      "CVAT's, on frames that ffmpeg wrote",
      FROM_ONE,
      { 'a.json': coco(padded([5, 8], 6, 'frame_')) },
      [5, 8],
      /from 0/,
    ],
    ["ffmpeg's, on frames that ffmpeg wrote", FROM_ONE, each(padded([5, 8], 3), PNG), [4, 7], /from 1/],
  ])('%s', async (_, clip, files, frames, said) => {
    expect(await read(clip, folderOf(files))).toMatchObject({ frames, said: expect.stringMatching(said) });
  });
});

describe.each([
  ['a folder', folderOf],
  ['a zip', zipOf],
])('a data set in %s', (_, saved) => {
  const README = { 'README.dataset.txt': '# Balls', 'README.roboflow.txt': 'Two images.' };
  test.each([
    [
      "Roboflow's YOLO",
      {
        ...README,
        'data.yaml': "names: ['ball']",
        'train/labels/00002.txt': YOLO,
        'train/images/00002.jpg': 'photo',
        'valid/labels/00009.txt': YOLO,
        'test/labels/other_3.txt': YOLO,
      },
    ],
    [
      "Ultralytics' YOLO, a level down",
      {
        'balls/balls.yaml': 'names: {0: ball}',
        'balls/train.txt': 'a.jpg',
        'balls/labels/train/00002.txt': YOLO,
        'balls/labels/val/00009.txt': YOLO,
      },
    ],
    [
      "Label Studio's YOLO",
      {
        'classes.txt': 'ball\n',
        'notes.json': '{}',
        'labels/3fa9b2c4-00002.txt': YOLO,
        'labels/77d01b2e-00009.txt': YOLO,
      },
    ],
    [
      'YOLO beside its photographs',
      {
        'classes.txt': 'ball',
        '00002.txt': YOLO,
        '00002.jpg': 'photo',
        '00009.txt': YOLO,
        '00009.jpg': 'photo',
      },
    ],
    [
      "Roboflow's COCO",
      {
        ...README,
        'train/_annotations.coco.json': coco(['00002.jpg', 'other_3.jpg']),
        'train/00002.jpg': 'photo',
        'valid/_annotations.coco.json': coco(['00009.jpg']),
        'test/_annotations.coco.json': coco(['other_4.jpg']),
      },
    ],
    [
      "CVAT's COCO",
      {
        'annotations/instances_default.json': coco(['frame_000002.PNG', 'frame_000009.PNG']),
        'images/default/frame_000002.PNG': 'photo',
      },
    ],
  ])('%s', async (_, files) => {
    const { masks, names } = await read(VIDEO, saved(files));
    expect([masks, names]).toEqual([each([2, 9], box(0, 0, 4, 3)), { 1: { name: 'ball' } }]);
  });
});

test('errors name the zip and the file in it, and an entry above its top is not unpacked', async () => {
  await expect(read(VIDEO, zipOf({ 'labels/00002.txt': 'no' }))).rejects.toThrow(
    /set.zip, labels.00002.txt, line 1/,
  );
  await expect(read(VIDEO, zipOf({ '../00002.png': PNG }))).rejects.toThrow(/set.zip: there are no images/);
});

test.each([
  [
    'labelme',
    {
      '00002.json': JSON.stringify({
        shapes: [
          {
            label: null,
            points: [
              [0, 0],
              [4, 0],
              [4, 3],
              [0, 3],
            ],
          },
        ],
      }),
    },
    {},
  ],
  ['COCO', { 'a.json': coco(['00002.jpg'], null) }, {}],
  ['YOLO', { 'data.yaml': 'names: [null]', 'labels/00002.txt': YOLO }, { 1: { name: 'class 0' } }],
])('a null label in %s is no name', async (_, files, wanted) => {
  const { masks, names } = await read(VIDEO, folderOf(files));
  expect([masks, names]).toEqual([{ 2: box(0, 0, 4, 3) }, wanted]);
});

describe("CVAT's XML", () => {
  const document = (body) => ({
    'annotations.xml': `<?xml version="1.0"?><annotations><version>1.1</version>${body}</annotations>`,
  });
  const polygon = (x, more) => `<polygon ${more} points="${x},0;${x + 2},0;${x + 2},2;${x},2"/>`;
  const at = (frame, keyframe = 1, outside = 0) =>
    `frame="${frame}" keyframe="${keyframe}" outside="${outside}"`;
  const track = (id, label, ...shapes) => `<track id="${id}" label="${label}">${shapes.join('')}</track>`;
  const BRUSH = 'rle="1, 3, 1, 1" left="2" top="3" width="3" height="2"';
  const BRUSHED = grid((x, y) => +['3,3', '4,3', '2,4', '4,4'].includes(`${x},${y}`), 8, 6);
  const both = (a, b) => a.map((id, i) => id || b[i]);

  test('key frames are those on which a shape was drawn or ended', async () => {
    const cat = track(
      1,
      'cat',
      polygon(0, at(2)),
      polygon(1, at(3, 0)),
      polygon(2, at(4, 0)),
      polygon(2, at(5, 1, 1)),
    );
    const dog = track(2, 'R&amp;D', polygon(6, at(4)), polygon(6, at(5, 0)), polygon(6, at(6, 0)));
    const files = document(cat + dog + track(3, 'car', `<box ${at(0)} xtl="0" ytl="0" xbr="2" ybr="2"/>`));
    const { masks, names, said } = await read(VIDEO, zipOf(files));
    expect(masks).toEqual({
      2: box(0, 0, 2, 2),
      4: both(box(2, 0, 2, 2), box(6, 0, 2, 2, 2)),
      5: box(6, 0, 2, 2, 2),
    });
    expect([names, said]).toEqual([
      { 1: { name: 'cat' }, 2: { name: 'R&D' } },
      expect.stringMatching(/boxes/),
    ]);
    const range = { ...VIDEO, ...numbered([4, 5], { first: 4, last: 5 }), firstFrame: 4 };
    expect((await read(range, folderOf(files))).masks).toEqual({ 0: masks[4], 1: masks[5] });
  });

  test('brush masks, saved as tracks of one frame, are one object that does not end', async () => {
    const tracks = [2, 8].map((frame, id) =>
      track(id, 'cat', `<mask ${at(frame)} ${BRUSH}/>`, `<mask ${at(frame + 1, 1, 1)} ${BRUSH}/>`),
    );
    expect((await read(VIDEO, folderOf(document(tracks.join(''))))).masks).toEqual({
      2: BRUSHED,
      8: BRUSHED,
    });
  });

  test('by image: groups are one instance, and shapes lie by their order', async () => {
    const shapes = [
      polygon(0, 'label="cat" group_id="4" z_order="1"'),
      `<mask label="cat" group_id="4" z_order="1" ${BRUSH}/>`,
      '<ellipse label="dog" z_order="0" cx="0.5" cy="3" rx="2" ry="0.6" rotation="90"/>',
    ];
    const images = `<image id="0" name="a.jpg" width="8" height="6"/><image id="1" name="day 1/b.jpg" width="8" height="6">${shapes.join('')}</image>`;
    const { masks } = await read(clipOf(['a', 'b']), folderOf(document(images)));
    expect(masks).toEqual({
      1: both(
        both(box(0, 0, 2, 2), BRUSHED).map((on) => 2 * on),
        box(0, 1, 1, 4),
      ),
    });
  });

  test("of a project, only this clip's task", async () => {
    const tasks = ['other.mp4', 'IMG_0042.MOV'].map(
      (source, id) => `<task><id>${id}</id><source>${source}</source></task>`,
    );
    const tracks = [0, 1].map(
      (id) => `<track id="${id}" task_id="${id}" label="cat">${polygon(0, at(3 + id))}</track>`,
    );
    const folder = folderOf(
      document(`<meta><project><tasks>${tasks.join('')}</tasks></project></meta>${tracks.join('')}`),
    );
    expect((await read(VIDEO, folder)).frames).toEqual([4]);
    await expect(read(clipOf(['a']), folder)).rejects.toThrow(/2 tasks, and none is named like take/);
  });

  test.each([
    [document(track(0, 'a', polygon(NaN, at(0)))), /polygons has numbers that are missing/],
    [document(track(0, 'a', `<mask ${at(0)} ${BRUSH.replace('1, 1', '1, 9')}/>`)), /masks has numbers/],
    [
      document(
        `<meta><original_size><width>9</width><height>6</height></original_size></meta>${track(0, 'a')}`,
      ),
      /9 x 6/,
    ],
    [{ 'a.xml': '<annotation><object/></annotation>' }, /PASCAL VOC's XML/],
    [{ 'a.json': '[{"annotations": [], "data": {}}]' }, /Label Studio's own JSON.*COCO/],
  ])('a fault is named: %#', async (files, said) => {
    await expect(read(VIDEO, folderOf(files))).rejects.toThrow(said);
  });

  test('an export has a track for each object, which is outside while that is away', async () => {
    const labels = [
      box(0, 0, 3, 3),
      box(0, 0, 0, 0),
      box(0, 0, 0, 0),
      both(box(0, 0, 1, 1), box(4, 2, 3, 3)),
    ];
    const scene = sceneOf(8, 6, labels, labels, { firstFrame: 10 });
    const { text } = await exported(['cvat-xml'], {
      ...scene,
      objects: [{ id: 1, name: '<a> & "b"', color: '#ff0000' }],
    });
    const [only, ...others] = new DOMParser()
      .parseFromString(text('cvat.xml'), 'text/xml')
      .querySelectorAll('track');
    const shapes = [...only.children].map((shape) =>
      ['frame', 'outside', 'keyframe'].map((name) => shape.getAttribute(name)).join(),
    );
    expect([others, shapes]).toEqual([[], ['10,0,1', '11,1,1', '13,0,1']]);
    const { masks, names } = await read(scene.clip, folderOf({ 'a.xml': text('cvat.xml') }));
    expect([masks, names]).toEqual([
      { 0: labels[0], 1: labels[1], 3: labels[3] },
      { 1: { name: '<a> & "b"' } },
    ]);
  });
});
