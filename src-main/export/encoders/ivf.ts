// IVF is the simplest container that gives ffmpeg a time stamp with each raw frame.
import type { Size } from '../../geometry';

/** ffmpeg's four-character codes for raw pixels. */
const CODES = { rgb24: 'RGB\x18', gray16le: 'Y1\0\x10', rgba64le: 'RBA\x40' };

export function ivfHeader(pixels: keyof typeof CODES, { width, height }: Size, timescale: number): Buffer {
  const header = Buffer.alloc(32);
  header.write('DKIF', 'latin1');
  header.writeUInt16LE(header.length, 6);
  header.write(CODES[pixels], 8, 'latin1');
  header.writeUInt16LE(width, 12);
  header.writeUInt16LE(height, 14);
  header.writeUInt32LE(timescale, 16);
  header.writeUInt32LE(1, 20);
  return header;
}

export function ivfFrameHeader(bytes: number, ticks: number): Buffer {
  const header = Buffer.alloc(12);
  header.writeUInt32LE(bytes);
  header.writeBigUInt64LE(BigInt(ticks), 4);
  return header;
}
