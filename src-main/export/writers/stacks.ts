// The formats that hold a whole clip in one file for the masks, and one for each map of each object.
import { appendFile, mkdir, open, truncate, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LAST_BYTE_ID } from '../../marks/id-plane';
import { FULL_SCALE, fullPlane, type PlaneName } from '../../segment/planes';
import type { FrameMaps, ObjectMaps } from '../../segment/result';
import { encodeTiffPage, TIFF_HEADER } from '../encoders/tiff';
import { highestOf } from '../paint';
import type { WriterSetup, OpenWriter } from '../writer';

/** Whole rows of a plane, outside which it is 0. */
interface Plane {
  readonly rows: Uint8Array | Uint16Array;
  readonly firstRow: number;
}

interface Stack {
  /** Without the extension. */
  readonly path: string;
  /** The largest value that it can hold. */
  readonly top: number;
  plane(maps: FrameMaps): Plane;
}

/** Starts a stack's file, and answers with what adds the next plane to it. */
type OpenStack = (
  stack: Stack,
  setup: WriterSetup,
) => Promise<(plane: Plane, index: number) => Promise<void>>;

const NPY_MAGIC = Buffer.from('\x93NUMPY\x01\x00', 'latin1');
/** NumPy pads its header so that the data starts at a multiple of this many bytes. */
const NPY_ALIGNMENT = 64;

function rowsOf({ width }: FrameMaps, object: ObjectMaps, name: PlaneName): Plane {
  const { box } = object;
  return {
    rows: fullPlane({ width, height: box.height }, { ...object, box: { ...box, y: 0 } }, name),
    firstRow: box.y,
  };
}

/** The many objects of a culture share one stack for each map, which has the highest value of any. */
function stacksOf({ path, objects, tracks }: WriterSetup): Stack[] {
  const top = objects.at(-1)?.id ?? 1;
  const suffixes = tracks || top > LAST_BYTE_ID ? [''] : objects.map(({ id }) => `-${id}`);
  return [
    { path: join(path, 'masks'), top, plane: ({ ids }) => ({ rows: ids, firstRow: 0 }) },
    ...suffixes.flatMap((suffix, object) =>
      (['probability', 'interval'] as const).map((name) => ({
        path: join(path, name + suffix),
        top: FULL_SCALE,
        plane: (maps: FrameMaps) =>
          suffix ? rowsOf(maps, maps.objects[object], name) : { rows: highestOf(maps, name), firstRow: 0 },
      })),
    ),
  ];
}

function stacks(start: OpenStack): OpenWriter {
  return async (setup) => {
    await mkdir(setup.path);
    const files: { stack: Stack; add: Awaited<ReturnType<OpenStack>> }[] = [];
    for (const stack of stacksOf(setup)) files.push({ stack, add: await start(stack, setup) });
    return {
      async append({ maps, index }) {
        for (const { stack, add } of files) await add(stack.plane(maps), index);
      },
    };
  };
}

/** ImageJ's notes are lines of ASCII, in which it reads \u00B5 as µ. */
function imageJText(text: string): string {
  return text.replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
}

export const openTiff = stacks(async ({ path, top }, { clip: { width, height, stems }, calibration }) => {
  const pages = stems.length;
  const { pixelSize, frameInterval } = calibration;
  // ImageJ's own notes: the third axis is time, and this is the range of values to show.
  const notes = {
    ImageJ: '1.53',
    images: pages,
    frames: pages,
    ...(pixelSize && { unit: imageJText(pixelSize.unit) }),
    ...(frameInterval && { finterval: frameInterval.value }),
    ...(frameInterval && frameInterval.unit !== 's' && { tunit: imageJText(frameInterval.unit) }),
    min: 0,
    max: top,
  };
  const description = Object.entries(notes)
    .map(([key, value]) => `${key}=${value}\n`)
    .join('');
  await writeFile(`${path}.tif`, TIFF_HEADER);
  let offset = TIFF_HEADER.length;
  return async ({ rows, firstRow }, index) => {
    const page = await encodeTiffPage(
      { width, height, pages, description, pixelSize },
      index,
      offset,
      rows,
      firstRow,
    );
    offset += page.length;
    await appendFile(`${path}.tif`, page);
  };
});

export const openNpy = stacks(async ({ path, top }, { clip: { width, height, stems } }) => {
  const type = top > LAST_BYTE_ID ? '<u2' : '|u1';
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${stems.length}, ${height}, ${width}), }\n`;
  const start = NPY_MAGIC.length + 2;
  const header = Buffer.alloc(Math.ceil((start + text.length) / NPY_ALIGNMENT) * NPY_ALIGNMENT, ' ');
  NPY_MAGIC.copy(header);
  header.writeUInt16LE(header.length - start, NPY_MAGIC.length);
  header.write(text.trimEnd(), start);
  header.write('\n', header.length - 1);
  await writeFile(`${path}.npy`, header);
  const rowBytes = width * (top > LAST_BYTE_ID ? 2 : 1);
  // What is never written reads as zeros, and on most disks takes no room.
  await truncate(`${path}.npy`, header.length + stems.length * height * rowBytes);
  return async ({ rows, firstRow }, index) => {
    const file = await open(`${path}.npy`, 'r+');
    const bytes = new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength);
    const start = header.length + (index * height + firstRow) * rowBytes;
    try {
      for (let done = 0; done < bytes.length;)
        done += (await file.write(bytes, done, bytes.length - done, start + done)).bytesWritten;
    } finally {
      await file.close();
    }
  };
});
