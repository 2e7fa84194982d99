import crc32 from 'crc-32';
import { decode, headerOf } from '../stills/decode';

export interface Indexed {
  readonly indices: Uint8Array;
  /** By index, as 0xRRGGBB; undefined where the palette is transparent or too short. */
  readonly palette: readonly (number | undefined)[];
}

const COLOUR_TYPE = { at: 25, grey: 0, indexed: 3 };
const DEPTH_AT = 24;
/** The signature and the IHDR chunk, whose check sum is its last four bytes. */
const HEADER_BYTES = 33;

/** sharp gives colours, never indices. Relabelled as grey, the same pixels come back as their indices. */
export async function readIndexedPng(file: Buffer): Promise<Indexed | null> {
  if (file.toString('latin1', 1, 4) !== 'PNG' || file[COLOUR_TYPE.at] !== COLOUR_TYPE.indexed) return null;
  const header = Buffer.from(file.subarray(0, HEADER_BYTES));
  header[COLOUR_TYPE.at] = COLOUR_TYPE.grey;
  header.writeInt32BE(crc32.buf(header.subarray(12, -4)), HEADER_BYTES - 4);

  const kept: Buffer[] = [header];
  const palette: (number | undefined)[] = [];
  for (let at = HEADER_BYTES; at + 12 <= file.length;) {
    const chunk = file.subarray(at, (at += 12 + file.readUInt32BE(at)));
    const [type, body] = [chunk.toString('latin1', 4, 8), chunk.subarray(8, -4)];
    if (type === 'PLTE') for (let i = 0; i + 3 <= body.length; i += 3) palette.push(body.readUIntBE(i, 3));
    if (type === 'tRNS') for (let i = 0; i < body.length; i++) if (body[i] < 128) palette[i] = undefined;
    if (['IDAT', 'IEND', 'eXIf'].includes(type)) kept.push(chunk);
  }
  const grey = Buffer.concat(kept);
  const data = (await decode(grey, await headerOf(grey), 'mask')).data as Uint8Array;
  // Grey of fewer than 8 bits is stretched to 0..255.
  const step = 255 / (2 ** file[DEPTH_AT] - 1);
  return { indices: step === 1 ? data : data.map((value) => value / step), palette };
}
