// NumPy's .npy files: a plane, or one for each frame.
import { open } from 'node:fs/promises';
import { InputError } from '../../input-error';
import { checkSize, naming } from '../faults';
import { readHead } from '../formats';
import type { ImageFile } from '../stills/image-file';
import { decodeSamples, type Coding } from '../tiff/samples';

const FORMATS: Record<string, Coding['format']> = { b: 'unsigned', u: 'unsigned', i: 'signed', f: 'float' };

export async function openNpy(path: string): Promise<ImageFile> {
  const head = await readHead(path);
  if (head.toString('latin1', 0, 6) !== '\x93NUMPY') throw new Error('it is not a NumPy array');
  const start = head[6] === 1 ? 10 + head.readUInt16LE(8) : 12 + head.readUInt32LE(8);
  const header = head.toString('latin1', 0, start);
  const [, order, type, bytes] = /'descr': *'([<>|])([buif])(\d)'/.exec(header) ?? [];
  const shape = /'shape': *\(([\d, ]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  if (!type || shape.length < 2 || shape.length > 3) {
    throw new InputError(
      `${path}: it is not an array of numbers by (frame,) row and column. From Cellpose, save the masks as PNG or TIFF.`,
    );
  }
  if (/'fortran_order': *True/.test(header))
    throw new InputError(`${path}: it is in Fortran order. Save numpy.ascontiguousarray of it.`);
  const [width, height, frames = 1] = shape.reverse();
  checkSize(path, { width, height });
  const bits = 8 * Number(bytes);
  const coding: Coding = {
    bits,
    format: FORMATS[type],
    predictor: 'none',
    littleEndian: order !== '>',
    perRow: width,
    perPixel: 1,
  };
  const length = width * height * Number(bytes);
  const read = async (frame: number): ReturnType<ImageFile['read']> => {
    const file = await open(path);
    const { buffer, bytesRead } = await file
      .read(Buffer.alloc(length), 0, length, start + frame * length)
      .finally(() => file.close());
    if (bytesRead < length) throw new Error('it is cut off');
    return { width, height, channels: 1, data: decodeSamples(buffer, coding) };
  };
  return {
    width,
    height,
    frames,
    colour: false,
    deep: bits > 8,
    lossy: false,
    read: (frame) => naming(path, () => read(frame)),
  };
}
