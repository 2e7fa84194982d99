// What tools do to an image's name, and what is left of a frame's name or number in it.
import { IMAGE_EXTENSIONS } from '../formats';

const EXTENSION = `(?:${IMAGE_EXTENSIONS.join('|')})`;
/** What tools add to a frame's name to name its mask: frame.jpg.png, frame_cp_masks.png, mask_frame.png. */
const WORD =
  '(?:(?:cp|man|seg|gt)_)?(?:masks?|labels?|seg|segmentation|gt|marks|strokes|scribbles?|matte|alpha|outlines|flows|dp|cp_output)';
const ADDED = new RegExp(`^${WORD}[-_. ]|(?:\\.${EXTENSION})?(?:[-_. ]${WORD})?$`, 'gi');
const MASK_WORD = new RegExp(`(?<![a-z])(?:${WORD}|man_track)(?![a-z])`, 'i');
/** Label Studio's prefix, Roboflow's suffix, a UUID, and any other long run of hexadecimal digits. */
const HASH = new RegExp(
  [
    '[-_.]?[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}(?:[-_.](?=.))?',
    '^(?!000)[\\da-f]{8}(?:-|__)(?=.)',
    `(?:_${EXTENSION})?\\.rf\\.[\\da-z]{16,}`,
    '(?:^|[-_.])(?=\\d*[a-f][a-f]*\\d+[a-f])[\\da-f]{8,}(?![\\da-z])',
  ].join('|'),
  'gi',
);
/** A number that says it is a frame's. */
export const FRAME_NUMBER = /(?<![a-z])(?:frame|frm|time|tp|t)[-_. ]?(\d+)/i;
/** Label Studio names a mask after its task and region, neither of which is a frame. */
export const OF_LABEL_STUDIO = /^task-\d+-annotation-\d+/i;
/** CVAT's name for a frame of a video, counted from 0. */
export const OF_CVAT = /^frame_\d{6}$/;
/** Roboflow's name for one of the frames that it sampled from a video. */
export const OF_ROBOFLOW_VIDEO = /_(mp4|mov|avi|mkv|webm)-\d+_\w+\.rf\./i;

export const numbersIn = (stem: string): string[] => stem.match(/\d+/g) ?? [];
const isPadded = (number: string): boolean => number.length > 2 && number.startsWith('0');

export const bareStem = (stem: string): string => stem.replace(ADDED, '');
export const hasMaskWord = (stem: string): boolean => MASK_WORD.test(stem);
export const withoutHashes = (stem: string): string => stem.replace(HASH, '').replace(/^[-_.]+/, '');

/** The number in a name that is its frame's. A file that is `alone` need not have one: key3.png is a third try. */
export function frameNumberIn(stem: string, alone: boolean): number | undefined {
  if (OF_LABEL_STUDIO.test(stem)) return undefined;
  const numbers = numbersIn(stem);
  const padded = numbers.filter(isPadded);
  const told = FRAME_NUMBER.exec(stem)?.[1] ?? (padded.length === 1 ? padded[0] : undefined);
  const likely = alone ? /^(?:f|img|image)?[-_. ]?(\d{2,})$/i.exec(bareStem(stem))?.[1] : numbers.at(-1);
  const number = told ?? likely ?? /^\d+$/.exec(stem)?.[0];
  return number === undefined ? undefined : Number(number);
}
