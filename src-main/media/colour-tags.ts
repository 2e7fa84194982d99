// What a video says of its colours.
import type { Metadata } from './clip';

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
