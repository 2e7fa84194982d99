// sharp reads no BMP. The layout is that of Windows' BITMAPFILEHEADER and BITMAPINFOHEADER and their successors.
import { readFile } from 'node:fs/promises';
import { readHead } from '../formats';
import type { Raster } from '../source';
import { UnreadError } from '../unread';
import type { ImageFile } from './image-file';

const FILE_HEADER_BYTES = 14;
/** OS/2's header, with 16-bit sides and 3-byte palette entries. */
const CORE_HEADER_BYTES = 12;
const COMPRESSION = { none: 0, runs8: 1, runs4: 2, fields: 3, alphaFields: 6 };

interface Header {
  readonly width: number;
  readonly height: number;
  readonly topDown: boolean;
  readonly bits: number;
  readonly compression: number;
  /** Where the pixels begin. */
  readonly start: number;
  readonly palette: readonly number[];
  /** The bits of red, green and blue in a pixel or a palette entry. */
  readonly fields: readonly number[];
  readonly colour: boolean;
}

function parseHeader(file: Buffer): Header {
  const headerBytes = file.readUInt32LE(FILE_HEADER_BYTES);
  const core = headerBytes === CORE_HEADER_BYTES;
  const rows = core ? file.readUInt16LE(20) : file.readInt32LE(22);
  const bits = file.readUInt16LE(core ? 24 : 28);
  const compression = core ? COMPRESSION.none : file.readUInt32LE(30);
  if (![1, 2, 4, 8, 16, 24, 32].includes(bits) || !Object.values(COMPRESSION).includes(compression)) {
    throw new UnreadError({
      name: `a ${bits}-bit BMP with compression ${compression}`,
      remedy: 'Convert it to PNG',
    });
  }
  const start = file.readUInt32LE(10);
  const palette: number[] = [];
  const entryBytes = core ? 3 : 4;
  for (let at = FILE_HEADER_BYTES + headerBytes; bits <= 8 && palette.length < 2 ** bits; at += entryBytes) {
    palette.push(at + 3 <= start ? file.readUIntLE(at, 3) : 0);
  }
  let fields = bits === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  if (compression >= COMPRESSION.fields) fields = [54, 58, 62].map((at) => file.readUInt32LE(at));
  const colour = bits > 8 || palette.some((entry) => entry !== (entry & 255) * 0x010101);
  const width = core ? file.readUInt16LE(18) : file.readInt32LE(18);
  return {
    width,
    height: Math.abs(rows),
    topDown: rows < 0,
    bits,
    compression,
    start,
    palette,
    fields,
    colour,
  };
}

/** Run-length coded indices, to a byte each. */
function expandRuns(file: Buffer, { width, height, bits, start }: Header): Buffer {
  const indices = Buffer.alloc(width * height);
  let [x, y, at] = [0, 0, start];
  const put = (byte: number, i: number): void => {
    if (x < width) indices[y * width + x++] = bits === 8 ? byte : (byte >> (i % 2 ? 0 : 4)) & 15;
  };
  while (y < height) {
    if (at + 2 > file.length) throw new Error('it is cut off');
    const [count, value] = [file[at++], file[at++]];
    if (count > 0) for (let i = 0; i < count; i++) put(value, i);
    else if (value === 0) [x, y] = [0, y + 1];
    else if (value === 1) break;
    else if (value === 2) [x, y] = [x + file[at++], y + file[at++]];
    else {
      for (let i = 0; i < value; i++) put(file[at + ((i * bits) >> 3)], i);
      at += 2 * Math.ceil((value * bits) / 16);
    }
  }
  return indices;
}

function decodeBmp(file: Buffer): Raster {
  const header = parseHeader(file);
  const { width, height, topDown, compression, palette, fields } = header;
  const runs = compression === COMPRESSION.runs8 || compression === COMPRESSION.runs4;
  const [rows, bits] = runs ? [expandRuns(file, header), 8] : [file.subarray(header.start), header.bits];
  const stride = runs ? width : 4 * Math.ceil((width * bits) / 32);
  if (rows.length < stride * (height - 1) + (width * bits) / 8) throw new Error('it is cut off');

  const channels = header.colour ? 3 : 1;
  const data = new Uint8Array(width * height * channels);
  const shifts = fields.map((field) => 31 - Math.clz32(field & -field));
  const gains = fields.map((field, c) => 255 / (field >>> shifts[c]));
  for (let y = 0, to = 0; y < height; y++) {
    const row = (topDown ? y : height - 1 - y) * stride;
    for (let bit = 0; bit < width * bits; bit += bits) {
      const at = row + (bit >> 3);
      const pixel =
        bits > 8
          ? rows[at] | (rows[at + 1] << 8) | (rows[at + 2] << 16) | (rows[at + 3] << 24)
          : palette[(rows[at] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1)];
      for (let c = 0; c < channels; c++) data[to++] = ((pixel & fields[c]) >>> shifts[c]) * gains[c] + 0.5;
    }
  }
  return { width, height, channels, data };
}

export async function openBmp(path: string): Promise<ImageFile> {
  const { width, height, colour } = parseHeader(await readHead(path));
  return {
    width,
    height,
    colour,
    deep: false,
    frames: 1,
    lossy: false,
    read: async () => decodeBmp(await readFile(path)),
  };
}
