import { open } from 'node:fs/promises';
import { extname } from 'node:path';
import { InputError } from '../input-error';
import { naming } from './faults';
import { inWords, unreadKindOf } from './unread';

/** In lower case, without the dot. Extensions only choose files: their content says how they are read. */
export const IMAGE_EXTENSIONS = 'png apng jpg jpeg jpe jfif tif tiff btf webp bmp dib avif gif dpx exr'.split(
  ' ',
);
export const VIDEO_EXTENSIONS = 'mp4 m4v mov mkv webm avi mpg mpeg mts m2ts wmv flv ogv 3gp mxf'.split(' ');

const extensionOf = (path: string): string => extname(path).slice(1).toLowerCase();
export const isImageName = (path: string): boolean => IMAGE_EXTENSIONS.includes(extensionOf(path));
export const isFilmName = (path: string): boolean => ['dpx', 'exr'].includes(extensionOf(path));
export const isVideoName = (path: string): boolean => VIDEO_EXTENSIONS.includes(extensionOf(path));

/** `moving` is an animated PNG or AVIF, of which sharp would read one frame only. */
export type Format =
  'png' | 'jpeg' | 'tiff' | 'bmp' | 'gif' | 'webp' | 'avif' | 'dpx' | 'exr' | 'moving' | 'other';

/** Enough to pass the chunks that may come before an animated PNG's `acTL`. */
const HEAD_BYTES = 16_384;

function isAnimatedPng(head: Buffer): boolean {
  for (let at = 8; at + 12 <= head.length; at += 12 + head.readUInt32BE(at)) {
    if (head.toString('latin1', at + 4, at + 8) === 'acTL') return head.readUInt32BE(at + 8) > 1;
  }
  return false;
}

function formatOfHead(head: Buffer): Format {
  const text = head.toString('latin1', 0, 32);
  if (text.startsWith('\x89PNG')) return isAnimatedPng(head) ? 'moving' : 'png';
  if (text.startsWith('\xff\xd8')) return 'jpeg';
  if (['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].includes(text.slice(0, 4))) return 'tiff';
  if (text.startsWith('BM')) return 'bmp';
  if (text.startsWith('GIF8')) return 'gif';
  if (text.startsWith('RIFF') && text.startsWith('WEBP', 8)) return 'webp';
  if (text.startsWith('ftypavis', 4)) return 'moving';
  if (text.startsWith('ftyp', 4) && text.includes('avif')) return 'avif';
  if (/^(SDPX|XPDS)/.test(text)) return 'dpx';
  return text.startsWith('v/1\x01') ? 'exr' : 'other';
}

export async function readHead(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

export async function formatOf(path: string): Promise<Format> {
  const head = await readHead(path);
  if (head.length === 0) throw new InputError(`${path}: the file is empty.`);
  const format = formatOfHead(head);
  // Most raw files are TIFFs on the outside.
  const unread =
    (format === 'other' || (format === 'tiff' && !isImageName(path))) && unreadKindOf(path, head);
  if (unread) throw new InputError(`${path}: it is ${inWords(unread)}.`);
  return format;
}

/** Whether it is ffmpeg's to read. */
export async function isVideo(path: string): Promise<boolean> {
  const format = await naming(path, () => formatOf(path));
  return format === 'moving' || (format === 'other' && !isImageName(path));
}
