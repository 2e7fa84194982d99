// The structure of a TIFF or BigTIFF file. sharp walks every page of a stack to read any one, knows nothing of
// ImageJ's and OME's layouts, and changes signed and float samples, so it is left only the decompression.
import { open, type FileHandle } from 'node:fs/promises';

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  description: 270,
  stripOffsets: 273,
  orientation: 274,
  samples: 277,
  rowsPerStrip: 278,
  stripBytes: 279,
  xResolution: 282,
  yResolution: 283,
  planar: 284,
  faxOptions3: 292,
  faxOptions4: 293,
  predictor: 317,
  colourMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileBytes: 325,
  inkSet: 332,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  subsampling: 530,
  profile: 34675,
  microManager: 51123,
} as const;

export type TagName = keyof typeof TAG;
/** Whole numbers, or the bytes of a text or a table. */
export type Directory = { [Name in TagName]?: readonly number[] | Buffer };

const NAMES = new Map<number, TagName>(Object.entries(TAG).map(([name, tag]) => [tag, name as TagName]));
/** By type: byte, text, short, long, fraction, opaque and 64-bit. The tags above use no other. */
const TYPE_BYTES: Record<number, number> = { 1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 7: 1, 16: 8 };
/** It is read as two longs. */
const FRACTION = 5;
/** A directory and its values usually lie together. */
const BLOCK_BYTES = 4096;

export const scalar = (directory: Directory, name: TagName, fallback = 0): number =>
  directory[name]?.[0] ?? fallback;

export class TiffFile {
  littleEndian = true;
  /** Bytes in an offset: 4, or 8 in BigTIFF. */
  private word = 4;
  private block: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };

  private constructor(
    private readonly file: FileHandle,
    readonly size: number,
  ) {}

  /** Keeps the file open only for the time of `use`. */
  static async with<T>(path: string, use: (tiff: TiffFile) => Promise<T>): Promise<T> {
    const file = await open(path);
    try {
      const tiff = new TiffFile(file, (await file.stat()).size);
      const header = await tiff.bytes(0, 8);
      tiff.littleEndian = header[0] === 0x49;
      tiff.word = tiff.integer(header, 2, 2) === 43 ? 8 : 4;
      return await use(tiff);
    } finally {
      await file.close();
    }
  }

  async bytes(start: number, length: number): Promise<Buffer> {
    if (!(start + length <= this.size)) throw new Error('it is cut off');
    let { block } = this;
    if (start < block.start || start + length > block.start + block.bytes.length) {
      const bytes = Buffer.allocUnsafeSlow(Math.min(Math.max(length, BLOCK_BYTES), this.size - start));
      const { bytesRead } = await this.file.read(bytes, 0, bytes.length, start);
      if (bytesRead < length) throw new Error('it is cut off');
      this.block = block = { start, bytes };
    }
    return block.bytes.subarray(start - block.start, start - block.start + length);
  }

  /** The directory at an offset, and the offset of the next, which is 0 after the last. */
  async directory(offset: number): Promise<{ directory: Directory; next: number }> {
    const { word } = this;
    const [countBytes, entryBytes] = word === 8 ? [8, 20] : [2, 12];
    const count = this.integer(await this.bytes(offset, countBytes), 0, countBytes);
    if (count > 0xffff) throw new Error('a page has no valid header');
    const entries = await this.bytes(offset + countBytes, count * entryBytes + word);
    const directory: Directory = {};
    for (let at = 0; at < count * entryBytes; at += entryBytes) {
      const type = this.integer(entries, at + 2, 2);
      const [name, size] = [NAMES.get(this.integer(entries, at, 2)), TYPE_BYTES[type]];
      if (!name || !size) continue;
      const length = this.integer(entries, at + 4, word) * (type === FRACTION ? 2 : 1);
      const field = entries.subarray(at + 4 + word, at + entryBytes);
      const bytes =
        length * size <= word ? field : await this.bytes(this.integer(field, 0, word), length * size);
      // The first description is the writer's; ImageJ and OME put their layouts there.
      directory[name] ??=
        size === 1
          ? bytes.subarray(0, length)
          : Array.from({ length }, (_, i) => this.integer(bytes, i * size, size));
    }
    return { directory, next: this.integer(entries, count * entryBytes, word) };
  }

  async *directories(): AsyncGenerator<{ offset: number; directory: Directory }> {
    const seen = new Set<number>();
    for (let offset = this.integer(await this.bytes(this.word, this.word), 0, this.word); offset !== 0;) {
      if (seen.has(offset)) throw new Error('its pages form a loop');
      seen.add(offset);
      const { directory, next } = await this.directory(offset);
      yield { offset, directory };
      offset = next;
    }
  }

  private integer(bytes: Buffer, at: number, size: number): number {
    if (size === 8) return Number(this.littleEndian ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at));
    return this.littleEndian ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  }
}

/** A TIFF file of one page, from its tags and its strips or tiles. */
export function onePageTiff(tags: Directory, chunks: readonly Buffer[], littleEndian: boolean): Buffer {
  const encode = (values: readonly number[], size: 2 | 4): Buffer => {
    const bytes = Buffer.alloc(values.length * size);
    values.forEach((value, i) => bytes[littleEndian ? 'writeUIntLE' : 'writeUIntBE'](value, i * size, size));
    return bytes;
  };
  const body: Buffer[] = [];
  let end = 8;
  const append = (bytes: Buffer): number => {
    const start = end;
    body.push(bytes, Buffer.alloc(bytes.length % 2));
    end += bytes.length + (bytes.length % 2);
    return start;
  };
  const [offsets, sizes] = [chunks.map(append), chunks.map(({ length }) => length)];
  const directory: Directory = {
    ...tags,
    description: undefined,
    microManager: undefined,
    xResolution: undefined,
    yResolution: undefined,
    stripOffsets: undefined,
    stripBytes: undefined,
    ...(tags.tileWidth
      ? { tileOffsets: offsets, tileBytes: sizes }
      : { stripOffsets: offsets, stripBytes: sizes }),
  };
  const entries = [...NAMES].flatMap(([tag, name]) => {
    const values = directory[name];
    if (!values) return [];
    const short = values.every((value) => value < 0x10000);
    const [type, bytes] = Buffer.isBuffer(values)
      ? [7, values]
      : [short ? 3 : 4, encode(values, short ? 2 : 4)];
    const field = bytes.length > 4 ? encode([append(bytes)], 4) : Buffer.concat([bytes], 4);
    return [Buffer.concat([encode([tag, type], 2), encode([values.length], 4), field])];
  });
  const header = [Buffer.from(littleEndian ? 'II' : 'MM'), encode([42], 2), encode([end], 4)];
  return Buffer.concat([...header, ...body, encode([entries.length], 2), ...entries, Buffer.alloc(4)]);
}
