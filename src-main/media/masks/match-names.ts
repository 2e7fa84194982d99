// Finds the frame that a file is named after.
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../input-error';
import type { Clip } from '../clip';
import { IMAGE_EXTENSIONS } from '../formats';
import { stemOf } from '../natural-order';

/** What tools add to a frame's name to name its mask: frame.jpg.png, frame_cp_masks.png, mask_frame.png. */
const WORD =
  '(?:(?:cp|man|seg|gt)_)?(?:masks?|labels?|seg|segmentation|gt|marks|strokes|scribbles?|matte|alpha|outlines|flows|dp|cp_output)';
const ADDED = new RegExp(`^${WORD}[-_. ]|(?:\\.(?:${IMAGE_EXTENSIONS.join('|')}))?(?:[-_. ]${WORD})?$`, 'gi');
const MASK_WORD = new RegExp(`(?<![a-z])(?:${WORD}|man_track)(?![a-z])`, 'i');
/** A number that says it is a frame's. */
const FRAME_NUMBER = /(?<![a-z])(?:frame|frm|time|tp|t)[-_. ]?(\d+)/i;
/** Label Studio names a mask after its task and region, neither of which is a frame. */
const OF_LABEL_STUDIO = /^task-\d+-annotation-\d+/i;

const folded = (stem: string): string => stem.normalize().toLowerCase();
const numbersIn = (stem: string): string[] => stem.match(/\d+/g) ?? [];
const isPadded = (number: string): boolean => number.length > 2 && number.startsWith('0');

export const bareStem = (stem: string): string => stem.replace(ADDED, '');
export const hasMaskWord = (stem: string): boolean => MASK_WORD.test(stem);

/** The number in a name that is its frame's. A file that is `alone` need not have one: key3.png is a third try. */
function frameNumberIn(stem: string, alone: boolean): number | undefined {
  if (OF_LABEL_STUDIO.test(stem)) return undefined;
  const numbers = numbersIn(stem);
  const padded = numbers.filter(isPadded);
  const told = FRAME_NUMBER.exec(stem)?.[1] ?? (padded.length === 1 ? padded[0] : undefined);
  const likely = alone ? /^(?:f|img|image)?[-_. ]?(\d{2,})$/i.exec(bareStem(stem))?.[1] : numbers.at(-1);
  const number = told ?? likely ?? /^\d+$/.exec(stem)?.[0];
  return number === undefined ? undefined : Number(number);
}

export class FrameNames {
  private readonly byName: Map<string, number>;
  /** Null where frames share a number. */
  private readonly byNumber = new Map<number, number | null>();
  /** The stem that a frame with this number would have. */
  private readonly stemFor: (number: number) => string;
  private readonly guessed: string[] = [];

  constructor(private readonly clip: Pick<Clip, 'path' | 'stems' | 'omits'>) {
    const { stems } = clip;
    this.byName = new Map(stems.map((stem, index) => [folded(stem), index]));
    // The counter is the last number that changes, so not the channel's in well_t03_ch00.
    const [first, last] = [numbersIn(stems[0]), numbersIn(stems.at(-1)!)];
    const changing = first.map((number, i) => number !== last[i]).lastIndexOf(true);
    const fromEnd = changing < 0 ? -1 : changing - first.length;
    stems.forEach((stem, index) => {
      const number = Number(numbersIn(stem).at(fromEnd));
      if (!Number.isNaN(number)) this.byNumber.set(number, this.byNumber.has(number) ? null : index);
    });
    this.stemFor = (number) => {
      let rank = -first.length;
      const written = (old: string): string =>
        String(number).padStart(old.startsWith('0') ? old.length : 0, '0');
      return stems[0].replace(/\d+/g, (old) => (rank++ === fromEnd ? written(old) : old));
    };
  }

  has(stem: string): boolean {
    return this.byName.has(folded(stem));
  }

  /** The frame; 'omitted' if that is outside the range; undefined if the name fits none. */
  find(stem: string, alone: boolean): number | 'omitted' | undefined {
    const { clip, byName, byNumber } = this;
    const named = byName.get(folded(stem)) ?? byName.get(folded(bareStem(stem)));
    if (named !== undefined) return named;
    if (clip.omits?.(stem) || clip.omits?.(bareStem(stem))) return 'omitted';
    const number = frameNumberIn(alone ? this.withoutClipName(stem) : stem, alone);
    if (number === undefined) return undefined;
    if (!byNumber.has(number) && clip.omits?.(this.stemFor(number))) return 'omitted';
    const index = byNumber.get(number) ?? undefined;
    if (index !== undefined) this.guessed.push(`${stem} is taken for frame ${clip.stems[index]}`);
    return index;
  }

  /** Whether a name that fits no frame nevertheless speaks of one, other than the first. */
  promisesFrame(stem: string): boolean {
    const rest = this.withoutClipName(stem);
    return (FRAME_NUMBER.test(rest) || /^\d+$/.test(bareStem(rest))) && (frameNumberIn(rest, true) ?? 0) > 1;
  }

  noSuchFrame(path: string): InputError {
    const { stems } = this.clip;
    const advice = OF_LABEL_STUDIO.test(basename(path))
      ? " Label Studio's names do not tell the frame: name each mask after its frame."
      : '';
    return new InputError(
      `${path}: no frame has this name. The frames are named ${stems[0]} to ${stems.at(-1)}.${advice}`,
    );
  }

  /** What was matched by number rather than by name. */
  get warnings(): string[] {
    const [first, ...rest] = this.guessed;
    return first
      ? [`By its number, ${first}${rest.length > 0 ? `, and ${rest.length} more likewise` : ''}.`]
      : [];
  }

  /** The number in cell_003.png is no frame's if the clip is cell_003.mp4, or cell_003/frames. */
  private withoutClipName(stem: string): string {
    const path = resolve(this.clip.path);
    const own = folded(stem);
    const name = [basename(path), stemOf(path), basename(dirname(path))]
      .map(folded)
      .find((name) => /\d/.test(name) && own.startsWith(name) && !/^[a-z\d]/.test(own.slice(name.length)));
    return name ? own.slice(name.length + 1) : stem;
  }
}
