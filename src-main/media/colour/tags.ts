// What a file says of its colours.
import type { Chromaticities, ColourSpace, Metadata } from '../clip';
import type { Raster } from '../source';

/** The numbers of ITU-T H.273, which every ffmpeg takes. Its options and its filters spell the names differently. */
const PRIMARIES: Record<string, number> = {
  bt470m: 4,
  bt470bg: 5,
  smpte170m: 6,
  smpte240m: 7,
  film: 8,
  bt2020: 9,
  smpte428: 10,
  smpte431: 11,
  smpte432: 12,
};
const TRANSFERS: Record<string, number> = {
  bt470m: 4,
  gamma22: 4,
  bt470bg: 5,
  gamma28: 5,
  smpte170m: 6,
  smpte240m: 7,
  linear: 8,
  log100: 9,
  log316: 10,
  'iec61966-2-4': 11,
  bt1361e: 12,
  'iec61966-2-1': 13,
  'bt2020-10': 14,
  'bt2020-12': 15,
  smpte2084: 16,
  smpte428: 17,
  'arib-std-b67': 18,
};
export const [BT709, BT2020] = [1, 9];

/** As numbers. What is not known is BT.709. */
export const codePointsOf = (tags: Metadata['colourTags']): { primaries: number; transfer: number } => ({
  primaries: PRIMARIES[tags?.primaries ?? ''] ?? BT709,
  transfer: TRANSFERS[tags?.transfer ?? ''] ?? BT709,
});

const D65 = [0.3127, 0.329];
export const SRGB_PRIMARIES = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, ...D65];
const P3 = [0.68, 0.32, 0.265, 0.69, 0.15, 0.06];
/** The primaries that are wider than sRGB's, by their numbers. */
export const WIDE_PRIMARIES: Readonly<Record<number, Chromaticities | undefined>> = {
  [BT2020]: [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, ...D65],
  [PRIMARIES.smpte431]: [...P3, 0.314, 0.351],
  [PRIMARIES.smpte432]: [...P3, ...D65],
};

/** Undefined unless the tags are those of HDR. */
export function hdrSpaceOf(tags: Metadata['colourTags']): ColourSpace | undefined {
  const transfer = ({ smpte2084: 'pq', 'arib-std-b67': 'hlg' } as const)[tags?.transfer ?? ''];
  return transfer && { transfer, primaries: WIDE_PRIMARIES[codePointsOf(tags).primaries] };
}

/** The tags of frames as they are shown, which is tone-mapped if they are HDR. */
export const shownTags = (tags: Metadata['colourTags']): Metadata['colourTags'] =>
  hdrSpaceOf(tags) ? undefined : tags;

/** From the start of a PNG or an AVIF, if that says it is HDR. */
export function hdrTagsIn(head: Buffer): Metadata['colourTags'] {
  const [png, avif] = [head.indexOf('\0\0\0\x04cICP'), head.indexOf('colrnclx')];
  const [primaries, transfer] =
    png >= 0 ? [head[png + 8], head[png + 9]] : avif >= 0 ? [head[avif + 9], head[avif + 11]] : [];
  const nameOf = (table: Record<string, number>, code?: number): string | undefined =>
    Object.keys(table).find((name) => table[name] === code);
  const tags = { primaries: nameOf(PRIMARIES, primaries), transfer: nameOf(TRANSFERS, transfer) };
  return hdrSpaceOf(tags) && tags;
}

/** A deep RGB picture keeps its values and carries its profile, unless that is sRGB's. */
export function withProfile(raster: Raster, profile: Buffer | undefined): Raster {
  if (
    !(raster.data instanceof Uint16Array) ||
    raster.channels !== 3 ||
    profile?.toString('latin1', 16, 20) !== 'RGB '
  )
    return raster;
  const isSrgb = /sRGB (IEC|built-in)/.test(profile.toString('latin1').replaceAll('\0', ''));
  return isSrgb ? raster : { ...raster, colourSpace: { profile } };
}
