import { IMAGE_EXTENSIONS } from '../formats';

/** What tools add to a frame's name to name its mask: frame.jpg.png, frame_mask.png, mask_frame.png. */
const WORD = '(?:masks?|labels?|seg|gt|marks|strokes|scribbles?|matte|alpha)';
const ADDED = new RegExp(`^${WORD}[-_. ]|(?:\\.(?:${IMAGE_EXTENSIONS.join('|')}))?(?:[-_. ]${WORD})?$`, 'g');

const folded = (stem: string): string => stem.normalize().toLowerCase();
const lastNumber = (stem: string): string | undefined => /(\d+)\D*$/.exec(stem)?.[1].replace(/^0+(?=\d)/, '');

/** Finds the frame that a file is named after. */
export class FrameNames {
  private readonly byName: Map<string, number>;
  /** Null where frames share a number. */
  private readonly byNumber = new Map<string | undefined, number | null>();

  constructor(stems: readonly string[]) {
    this.byName = new Map(stems.map((stem, index) => [folded(stem), index]));
    stems
      .map(lastNumber)
      .forEach((key, index) => this.byNumber.set(key, this.byNumber.has(key) ? null : index));
    this.byNumber.delete(undefined);
  }

  named(stem: string): number | undefined {
    return this.byName.get(folded(stem)) ?? this.byName.get(bareStem(folded(stem)));
  }

  numbered(stem: string): number | undefined {
    return this.byNumber.get(lastNumber(stem)) ?? undefined;
  }
}

export const bareStem = (stem: string): string => stem.replace(ADDED, '');
