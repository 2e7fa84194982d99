// Finds the frame that a file is named after.
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../../input-error';
import type { Clip } from '../clip';
import { stemOf } from '../natural-order';
import {
  bareStem,
  FRAME_NUMBER,
  frameNumberIn,
  numbersIn,
  OF_CVAT,
  OF_LABEL_STUDIO,
  OF_ROBOFLOW_VIDEO,
  withoutHashes,
} from './tool-names';

/** So many files that count 1, 2, 3 are taken to start at the first frame. */
const SHORTEST_RUN = 3;

/** A frame; 'omitted' if that is outside the range; undefined if a name fits none. */
export type Place = number | 'omitted' | undefined;

const folded = (stem: string): string => stem.normalize().toLowerCase();
/** Uploading changes spaces and punctuation. */
const loosely = (stem: string): string =>
  folded(stem)
    .replace(/(%20|[^\p{L}\p{N}])+/gu, ' ')
    .trim();

/** Null where frames share a key. */
function indexOf<Key>(keys: readonly Key[]): Map<Key, number | null> {
  const indices = new Map<Key, number | null>();
  keys.forEach((key, index) => indices.set(key, indices.has(key) ? null : index));
  return indices;
}

/** Serves one set of files, whose numbers all count alike. */
export class FrameNames {
  private readonly byName: Map<string, number>;
  private readonly byLooseName: Map<string, number | null>;
  private readonly byNumber: Map<number, number | null>;
  /** The stem that a frame with this number would have. */
  private readonly stemFor: (number: number) => string;
  private readonly guessed: string[] = [];
  /** What makes a file's number a frame's. */
  private shift = 0;
  /** How the files are taken to count, in a sentence. */
  private counting = '';
  private doubt?: string;
  private numbered = false;

  constructor(private readonly clip: Pick<Clip, 'path' | 'stems' | 'omits'>) {
    const { stems } = clip;
    this.byName = new Map(stems.map((stem, index) => [folded(stem), index]));
    // Eight digits before a frame's own name are a date, which tells it from another day's.
    this.byLooseName = indexOf(
      stems.map((stem) => loosely(/^\d{8}/.test(stem) ? stem : withoutHashes(stem))),
    );
    // The counter is the last number that changes, so not the channel's in well_t03_ch00.
    const numbers = stems.map((stem) => numbersIn(withoutHashes(stem)));
    const [first, last] = [numbers[0], numbers.at(-1)!];
    const changing = first.map((number, i) => number !== last[i]).lastIndexOf(true);
    const fromEnd = changing < 0 ? -1 : changing - first.length;
    this.byNumber = indexOf(numbers.map((own) => Number(own.at(fromEnd))));
    this.stemFor = (number) => {
      let rank = -numbersIn(stems[0]).length;
      const written = (old: string): string =>
        String(number).padStart(old.startsWith('0') ? old.length : 0, '0');
      return stems[0].replace(/\d+/g, (old) => (rank++ === fromEnd ? written(old) : old));
    };
  }

  has(stem: string): boolean {
    return typeof this.named(stem) === 'number';
  }

  /** Decides from all of a set's names whether they count from 0 or from 1. `labels`: they are YOLO's. */
  survey(stems: readonly string[], labels = false): void {
    const alone = stems.length === 1;
    const ofUltralytics = labels && stems.every((stem) => this.isOfUltralytics(stem));
    const numbers = [
      ...new Set(stems.flatMap((stem) => this.numberIn(stem, alone && !ofUltralytics) ?? [])),
    ].sort((a, b) => a - b);
    const exists = (number: number): boolean =>
      this.byNumber.has(number) || (number >= 0 && !!this.clip.omits?.(this.stemFor(number)));
    const start = [0, 1].find(exists);
    if (stems.some((stem) => OF_ROBOFLOW_VIDEO.test(stem) && !this.has(stem)))
      this.doubt =
        'Roboflow numbers the frames that it sampled, so these places are right only if it took every frame.';
    if (start === undefined || numbers.length === 0) return;

    const [lowest, highest] = [numbers[0], numbers.at(-1)!];
    const isRun = lowest <= 1 && numbers.length >= SHORTEST_RUN && highest - lowest + 1 === numbers.length;
    let origin: number;
    if (stems.some((stem) => this.named(stem) !== undefined)) {
      // Names hold, unless there is a file for every frame and each is one off.
      const last = highest - lowest + start;
      origin = isRun && exists(last) && !exists(last + 1) ? lowest : start;
      if (isRun && lowest > origin)
        this.doubt = `The files from ${stems[0]} on go to the frames of their names, which count from 0. If they count from 1, as ffmpeg's do, rename them.`;
    } else {
      const known =
        lowest === 0 || stems.every((stem) => OF_CVAT.test(stem)) ? 0 : ofUltralytics || isRun ? 1 : start;
      const fits = (from: number): boolean => numbers.every((number) => exists(number - from + start));
      origin = alone || fits(known) || !fits(1 - known) ? known : 1 - known;
    }
    this.shift = start - origin;
    this.numbered = ofUltralytics;
    this.counting = ` Their numbers are taken to count from ${origin}${origin ? ", as Ultralytics' and ffmpeg's do" : ''}.`;
  }

  find(stem: string, alone: boolean): Place {
    const { clip, byNumber, shift } = this;
    const named = shift === 0 ? this.named(stem) : undefined;
    if (named !== undefined) return named;
    const number = (this.numberIn(stem, alone && !this.numbered) ?? NaN) + shift;
    if (!(number >= 0)) return undefined;
    if (!byNumber.has(number) && clip.omits?.(this.stemFor(number))) return 'omitted';
    const index = byNumber.get(number) ?? undefined;
    if (index !== undefined) this.guessed.push(`${stem} is taken for frame ${clip.stems[index]}`);
    return index;
  }

  /**
   * The frames of a data set's images. Where some bear the frames' names, the others are another clip's,
   * whatever their numbers. `listed` also has those without annotations.
   */
  findAll(stems: readonly string[], listed = stems, labels = false): Place[] {
    const own = listed.filter((stem) => this.named(stem) !== undefined);
    const patternOf = (stem: string): string => loosely(withoutHashes(stem)).replace(/\d+/g, '0');
    const patterns = new Set(own.map(patternOf));
    this.survey(
      listed.filter((stem) => own.length === 0 || patterns.has(patternOf(stem))),
      labels,
    );
    const byName = own.length > 0 && this.shift === 0;
    return stems.map((stem) => (byName ? this.named(stem) : this.find(stem, false)));
  }

  /** Whether a name that fits no frame nevertheless speaks of one, other than the first. */
  promisesFrame(stem: string): boolean {
    const rest = this.withoutClipName(withoutHashes(stem));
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
    const more = rest.length > 0 ? `, and ${rest.length} more likewise` : '';
    return [first && `By its number, ${first}${more}.${this.counting}`, this.doubt].filter(
      (text) => !!text,
    ) as string[];
  }

  private named(stem: string): Place {
    const plain = withoutHashes(stem);
    const forms = [stem, bareStem(stem), plain, bareStem(plain)];
    for (const form of forms) {
      const index = this.byName.get(folded(form));
      if (index !== undefined) return index;
    }
    if (forms.some((form) => this.clip.omits?.(form))) return 'omitted';
    return forms
      .map((form) => this.byLooseName.get(loosely(form)))
      .find((index) => typeof index === 'number');
  }

  /** A name with a hash was an image's before, so its number is a frame's even if it is alone. */
  private numberIn(stem: string, alone: boolean): number | undefined {
    const plain = withoutHashes(stem);
    const rest = this.withoutClipName(plain);
    return frameNumberIn(alone || /\d/.test(rest) ? rest : plain, alone && plain === stem);
  }

  /** Ultralytics names the labels of clip.mp4 clip_1.txt, clip_2.txt and so on. */
  private isOfUltralytics(stem: string): boolean {
    const name = /^(.*)_[1-9]\d*$/.exec(stem)?.[1];
    return name !== undefined && this.clipNames.includes(folded(name));
  }

  private get clipNames(): string[] {
    const path = resolve(this.clip.path);
    return [basename(path), stemOf(path), basename(dirname(path))].map(folded);
  }

  /** The number in cell_003.png is no frame's if the clip is cell_003.mp4, or cell_003/frames. */
  private withoutClipName(stem: string): string {
    const own = folded(stem);
    const name = this.clipNames.find(
      (name) => /\d/.test(name) && own.startsWith(name) && !/^[a-z\d]/.test(own.slice(name.length)),
    );
    return name ? own.slice(name.length + 1) : stem;
  }
}
