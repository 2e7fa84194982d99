import { parse as parseCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { decode } from 'fast-png';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import {
  BOXES,
  clip,
  contents,
  decodeRle,
  expected,
  exported,
  fillPolygon,
  HEIGHT,
  OBJECTS,
  result,
  SEED,
  STEMS,
  WIDTH,
} from './support';

const named = (...names) => ({ objects: OBJECTS.map((object, i) => ({ ...object, name: names[i] })) });
/** Each frame and object that has a mask. */
const SEEN = [
  [0, 0],
  [0, 1],
  [1, 0],
  [2, 0],
  [2, 1],
];
const areaOf = (box) => box && box[2] * box[3];

describe('COCO', () => {
  test('has an annotation for each object in each frame that shows it', async () => {
    const coco = (await exported(['coco'])).json('coco.json');
    expect(coco.images).toEqual(
      STEMS.map((stem, i) => ({ id: i + 1, file_name: `${stem}.JPG`, width: WIDTH, height: HEIGHT })),
    );
    expect(coco.categories).toMatchObject([
      { id: 1, name: 'cow' },
      { id: 2, name: 'fox' },
    ]);
    expect(
      coco.annotations.map((found) => ({ ...found, segmentation: decodeRle(found.segmentation) })),
    ).toEqual(
      SEEN.map(([frame, object], i) => ({
        id: i + 1,
        image_id: frame + 1,
        category_id: object + 1,
        track_id: OBJECTS[object].id,
        segmentation: expected.mask(frame, object),
        area: areaOf(BOXES[frame][object]),
        bbox: BOXES[frame][object],
        iscrowd: 0,
      })),
    );
  });

  test('makes one class of objects that share a name', async () => {
    const { categories, annotations } = (await exported(['coco'], named('cell', 'cell'))).json('coco.json');
    expect(categories).toHaveLength(1);
    expect(annotations.map(({ category_id }) => category_id)).toEqual([1, 1, 1, 1, 1]);
  });

  test("names a video's images as the frames format does", async () => {
    const { json, folder } = await exported(['coco', 'frames'], {
      clip: { ...clip, files: ['/footage/meadow.mp4'] },
    });
    expect(Object.keys(contents(folder))).toEqual(
      expect.arrayContaining(json('coco.json').images.map(({ file_name }) => `frames/${file_name}`)),
    );
  });
});

test('YouTube-VIS has a track for each object, with null where it is absent', async () => {
  const { videos, annotations } = (await exported(['youtube-vis'])).json('youtube-vis.json');
  expect(videos).toEqual([
    { id: 1, width: WIDTH, height: HEIGHT, length: 3, file_names: STEMS.map((stem) => `meadow/${stem}.JPG`) },
  ]);
  expect(annotations).toHaveLength(2);
  for (const [object, track] of annotations.entries()) {
    const boxes = BOXES.map((frame) => frame[object]);
    expect(track).toMatchObject({
      id: OBJECTS[object].id,
      video_id: 1,
      category_id: object + 1,
      bboxes: boxes,
      areas: boxes.map(areaOf),
    });
    expect(track.segmentations[0].counts).toBeInstanceOf(Array);
    expect(track.segmentations.map((rle) => rle && decodeRle(rle))).toEqual(
      boxes.map((box, frame) => box && expected.mask(frame, object)),
    );
  }
});

test('an object that is never seen has no track', async () => {
  const once = { clip: { ...clip, stems: ['a'] }, result: { ...result, maps: () => result.maps(1) } };
  const { annotations } = (await exported(['youtube-vis'], once)).json('youtube-vis.json');
  expect(annotations.map(({ id }) => id)).toEqual([1]);
});

test('YOLO has a polygon a line, in shares of the frame, with classes from 0', async () => {
  const { text, bytes } = await exported(['yolo']);
  expect(parseYaml(text('yolo/data.yaml'))).toEqual({
    train: 'images',
    val: 'images',
    names: { 0: 'cow', 1: 'fox' },
  });
  const found = STEMS.flatMap((stem, frame) =>
    text(`yolo/labels/${stem}.txt`)
      .trim()
      .split('\n')
      .map((line) => {
        const [kind, ...shares] = line.split(' ').map(Number);
        const points = shares.flatMap((share, i) => (i % 2 ? [[shares[i - 1] * WIDTH, share * HEIGHT]] : []));
        return [frame, kind, fillPolygon(points)];
      }),
  );
  expect(found).toEqual(SEEN.map(([frame, object]) => [frame, object, expected.mask(frame, object)]));
  expect([...decode(bytes(`yolo/images/${STEMS[2]}.png`)).data]).toEqual(expected.rgb(2));
});

test('MOT counts frames, pixels and classes from 1', async () => {
  const { text } = await exported(['mot'], { clip: { ...clip, frameRate: 29.97 } });
  expect(text('mot/gt/gt.txt').split('\n')).toEqual([
    '1,1,3,2,5,4,1,1,1',
    '1,7,12,9,4,3,1,2,1',
    '2,1,4,3,5,4,1,1,1',
    '3,1,1,1,6,7,1,1,1',
    '3,7,10,4,2,2,1,2,1',
    '',
  ]);
  expect(text('mot/gt/labels.txt')).toBe('cow\nfox\n');
  expect(text('mot/seqinfo.ini')).toBe(
    '[Sequence]\nname=meadow\nimDir=img1\nframeRate=30\nseqLength=3\nimWidth=15\nimHeight=11\nimExt=.jpg\n',
  );
});

test('in MOT, objects without a class or a name are class 1, and others follow', async () => {
  const classesIn = async (objects) => {
    const { text } = await exported(['mot'], { objects });
    const rows = text('mot/gt/gt.txt').split('\n').slice(0, 2);
    return [rows.map((row) => row.split(',')[7]).join(), text('mot/gt/labels.txt')];
  };
  expect(await classesIn([])).toEqual(['1,1', 'object\n']);
  expect(await classesIn([OBJECTS[0]])).toEqual(['2,1', 'object\ncow\n']);
  expect(await classesIn([{ ...OBJECTS[1], name: 'Object 7', class: 'fox' }])).toEqual([
    '1,2',
    'object\nfox\n',
  ]);
});

test('a class takes the place of the name in every annotation format, and the name is kept', async () => {
  const objects = OBJECTS.map((object) => ({ ...object, class: 'animal' }));
  const { json, text, bytes } = await exported(['coco', 'youtube-vis', 'yolo', 'mot', 'cvat'], { objects });
  for (const { categories, annotations } of [json('coco.json'), json('youtube-vis.json')]) {
    expect(categories.map(({ name }) => name)).toEqual(['animal']);
    expect(annotations.slice(0, 2)).toMatchObject(['cow', 'fox'].map((name) => ({ name, category_id: 1 })));
  }
  expect(text('yolo/data.yaml')).toMatch(/names:\n {2}0: "animal"\n$/);
  expect(text('mot/gt/labels.txt')).toBe('animal\n');
  expect(labelMap(unzipSync(bytes('cvat.zip'))).map(([name]) => name)).toEqual(['background', 'animal']);
  expect(json('run.json').objects).toEqual(objects);
});

test('annotations of turned images name upright copies, which are written too', async () => {
  const storedAs = (frame) => (frame === 1 ? { orientation: 6, width: HEIGHT, height: WIDTH } : undefined);
  const { json, bytes } = await exported(['coco'], { clip: { ...clip, storedAs } });
  for (const { file_name, width, height } of json('coco.json').images) {
    const header = bytes(`frames/${file_name}`);
    expect([header.readUInt32BE(16), header.readUInt32BE(20)]).toEqual([width, height]);
  }
  expect(json('run.json')).toMatchObject({
    formats: ['frames', 'coco'],
    warnings: [expect.stringMatching(/turned/)],
  });
});

/** As CVAT's importer reads it: name and colour by line, without comments. */
function labelMap(zip) {
  const rows = strFromU8(zip['labelmap.txt'])
    .split(/\r\n?|\n/)
    .map((line) => line.trim());
  return rows.filter((line) => line && !line.startsWith('#')).map((line) => line.split(':'));
}

test("CVAT's zip has classes by colour, and instances", async () => {
  const zip = unzipSync((await exported(['cvat'])).bytes('cvat.zip'));
  const nameOf = new Map(labelMap(zip).map(([name, colour]) => [colour, name]));
  expect(strFromU8(zip['ImageSets/Segmentation/default.txt'])).toBe(`${STEMS.join('\n')}\n`);
  for (const [frame, stem] of STEMS.entries()) {
    const { data, palette } = decode(zip[`SegmentationClass/${stem}.png`]);
    expect([...data].map((index) => nameOf.get(palette[index].join()))).toEqual(
      expected.ids(frame).map((id) => ({ 0: 'background', 1: 'cow', 7: 'fox' })[id]),
    );
    expect([...decode(zip[`SegmentationObject/${stem}.png`]).data]).toEqual(expected.ids(frame));
  }
});

test('measurements have a row for each frame and object, absent or not', async () => {
  const { text } = await exported(['measurements'], { clip: { ...clip, stems: ['a', 'b'] } });
  const rows = text('measurements.csv').split('\n');
  expect(rows.map((row) => row.split(',').slice(0, 14).join())).toEqual([
    'frame,frame_name,object,object_name,area,area_lower,area_upper,centroid_x,centroid_y,box_x,box_y,box_width,box_height,doubt',
    '0,a,1,cow,20,18,23,4.000,2.500,2,1,5,4,0.0000',
    '0,a,7,fox,12,10,15,12.500,9.000,11,8,4,3,0.0000',
    '1,b,1,cow,20,18,23,5.000,3.500,3,2,5,4,0.1250',
    '1,b,7,fox,0,0,3,,,,,,,0.1250',
    '',
  ]);
});

describe('object names', () => {
  test('are not run by a spreadsheet, and reach it as UTF-8', async () => {
    const { bytes } = await exported(['measurements'], named('=1+1', 'é, "b";\nc'));
    expect(bytes('measurements.csv').toString('hex', 0, 3)).toBe('efbbbf');
    const rows = parseCsv(bytes('measurements.csv'), { bom: true, columns: true });
    expect(rows.slice(0, 2).map(({ object_name }) => object_name)).toEqual(["'=1+1", 'é, "b";\nc']);
  });

  test('stay text in every format, and never reach a file name', async () => {
    const formats = ['binary', 'coco', 'youtube-vis', 'yolo', 'mot', 'cvat', 'measurements'];
    const files = Object.keys(contents((await exported(formats)).folder)).sort();
    const awkward = fc.constantFrom(
      '../up',
      'a:b',
      'a_b',
      '# c',
      'background',
      'no',
      ' ',
      'a\nb',
      '"}]',
      '猫 🐈',
      '\x85\u2028',
    );
    const names = fc.uniqueArray(fc.oneof(awkward, fc.string({ unit: 'binary', minLength: 1 })), {
      minLength: 2,
      maxLength: 2,
    });
    const examples = [[['a:b', 'a_b']], [['background', '# c']]];
    const check = async (pair) => {
      const { folder, text, json, bytes } = await exported(formats, named(...pair));
      expect(Object.keys(contents(folder)).sort()).toEqual(files);
      for (const file of ['coco.json', 'youtube-vis.json']) {
        expect(text(file)).toMatch(/^[ -~\n]*$/);
        expect(json(file).categories.map(({ name }) => name)).toEqual(pair);
      }
      expect(json('run.json').objects.map(({ name }) => name)).toEqual(pair);
      expect(Object.values(parseYaml(text('yolo/data.yaml')).names)).toEqual(pair);
      expect(text('mot/gt/labels.txt')).toMatch(/^.+\n.+\n$/);
      const labels = labelMap(unzipSync(bytes('cvat.zip')));
      expect(labels.map(([, colour]) => colour)).toEqual(['0,0,0', '128,0,0', '0,128,0']);
      expect(new Set(labels.map(([name]) => name)).size).toBe(3);
      expect(parseCsv(bytes('measurements.csv'), { bom: true })).toHaveLength(7);
    };
    await fc.assert(fc.asyncProperty(names, check), { ...SEED, numRuns: 20, examples });
  });
});
