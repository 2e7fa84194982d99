// What the headers of DPX (SMPTE 268M) and OpenEXR files say. Their pixels are left to ffmpeg.
import type { ColourSpace, Metadata } from '../clip';
import { frameRateOf } from '../ratio';
import type { Traits } from '../source';
import { unpackTimecode } from '../timecode';
import { UnreadError } from '../unread';

export interface FilmHeader extends Traits, Metadata {
  readonly alpha: boolean;
  readonly colourSpace?: ColourSpace;
  /** As EXIF's. */
  readonly orientation?: number;
  /** Of an OpenEXR whose picture is one of several. */
  readonly layer?: string;
}

const DPX = {
  orientation: 768,
  width: 772,
  height: 776,
  descriptor: 800,
  transfer: 801,
  bits: 803,
  filmRate: 1724,
  timecode: 1920,
  rate: 1940,
  end: 2048,
};
const DESCRIPTOR = { luma: 6, withAlpha: [51, 52, 101, 103] };
/** Printing density, and logarithmic. "Linear" is what writers put for any other picture, so it is not believed. */
const LOG_TRANSFERS = [1, 3];
/** EXIF's number for each of DPX's. */
const ORIENTATIONS = [1, 2, 4, 3];
const UNDEFINED = 0xffffffff;

/** 23.976 is 24000/1001. */
function rateNear(rate: number): Metadata {
  if (!(rate >= 1 && rate <= 1000)) return {};
  const ntsc = !Number.isInteger(rate) && Math.abs(1.001 * rate - Math.round(rate)) < 0.005;
  return frameRateOf(ntsc ? [1000 * Math.round(rate), 1001] : [Math.round(1000 * rate), 1000]);
}

export function dpxHeader(head: Buffer): FilmHeader {
  const view = new DataView(head.buffer, head.byteOffset, head.length);
  const little = head[0] !== 'S'.charCodeAt(0);
  const word = (at: number): number => view.getUint32(at, little);
  // The industry's part of the header is there only if the pixels start after it.
  const full = word(4) >= DPX.end;
  const rates = full ? [DPX.filmRate, DPX.rate].map((at) => view.getFloat32(at, little)) : [];
  const timed = full && ![0, UNDEFINED].includes(word(DPX.timecode));
  return {
    width: word(DPX.width),
    height: word(DPX.height),
    colour: head[DPX.descriptor] !== DESCRIPTOR.luma,
    alpha: DESCRIPTOR.withAlpha.includes(head[DPX.descriptor]),
    deep: head[DPX.bits] > 8 || LOG_TRANSFERS.includes(head[DPX.transfer]),
    colourSpace: LOG_TRANSFERS.includes(head[DPX.transfer]) ? { transfer: 'cineon' } : undefined,
    orientation: ORIENTATIONS[view.getUint16(DPX.orientation, little)],
    timecode: timed ? unpackTimecode(word(DPX.timecode)) : undefined,
    ...rateNear(rates.find((rate) => rate >= 1) ?? NaN),
  };
}

/** In the version field. */
const DEEP_DATA = 0x800;

/** Each is a name, a type, a length and a value. An empty name ends them. */
function exrAttributes(head: Buffer): Map<string, Buffer> {
  const attributes = new Map<string, Buffer>();
  for (let at = 8; head.readUInt8(at) !== 0;) {
    const nameEnd = head.indexOf(0, at);
    const typeEnd = head.indexOf(0, nameEnd + 1);
    if (nameEnd < 0 || typeEnd < 0) throw new RangeError('its header is cut off');
    const end = typeEnd + 5 + head.readUInt32LE(typeEnd + 1);
    attributes.set(head.toString('latin1', at, nameEnd), head.subarray(typeEnd + 5, end));
    at = end;
  }
  return attributes;
}

/** Each name is followed by 16 bytes on its samples. */
function exrChannels(list: Buffer): string[] {
  const names: string[] = [];
  for (let at = 0, end; (end = list.indexOf(0, at)) > at; at = end + 17)
    names.push(list.toString('utf8', at, end));
  return names;
}

export function exrHeader(head: Buffer): FilmHeader {
  if (head.readUInt32LE(4) & DEEP_DATA)
    throw new UnreadError({ name: 'a deep OpenEXR', remedy: 'Flatten it' });
  const attributes = exrAttributes(head);
  const numbers = (name: string, count: number, read: 'readInt32LE' | 'readFloatLE'): number[] | undefined =>
    attributes.has(name)
      ? Array.from({ length: count }, (_, i) => attributes.get(name)![read](4 * i))
      : undefined;
  const [left, top, right, bottom] = numbers('displayWindow', 4, 'readInt32LE') ?? [];
  const channels = exrChannels(attributes.get('channels') ?? Buffer.alloc(0));
  const layers = channels.flatMap((name) => /^(.*\.|)[RY]$/.exec(name)?.[1] ?? []);
  const prefix = ['', ...layers.filter((name) => /combined|beauty|rgba/i.test(name)), ...layers].find(
    (name) => layers.includes(name),
  );
  if (prefix === undefined)
    throw new UnreadError({
      name: `an OpenEXR with only the channels ${channels.slice(0, 6).join(', ')}`,
      remedy: 'Save it with R, G and B',
    });
  const [over = 0, under = 0] = numbers('framesPerSecond', 2, 'readInt32LE') ?? [];
  return {
    width: right - left + 1,
    height: bottom - top + 1,
    colour: channels.includes(`${prefix}R`),
    alpha: channels.includes(`${prefix}A`),
    deep: true,
    colourSpace: { transfer: 'linear', primaries: numbers('chromaticities', 8, 'readFloatLE') },
    layer: prefix.slice(0, -1) || undefined,
    timecode: numbers('timeCode', 1, 'readInt32LE')?.map(unpackTimecode)[0],
    ...frameRateOf([over, under]),
  };
}
