// The tracks of a culture, and who descends from whom. Plain data, which the interface gets too.
import type { FrameSpan } from '../marks/frame-span';

/** One object, from the first frame that shows it to the last. */
export interface Track extends FrameSpan {
  readonly id: number;
  /** Its mother, who ends before it starts; 0 if it has none. */
  readonly parent: number;
  /** In pixels: the mean over its frames. */
  readonly area: number;
  /** The centroid's column and row for each frame from `first`; NaN in a gap. */
  readonly path: readonly number[];
}

/**
 * A step of a track that may be wrong: its link from the frame before, its birth by a division, or its start or end
 * away from the frame's border.
 */
export interface DoubtfulStep {
  readonly kind: 'link' | 'division' | 'start' | 'end';
  readonly id: number;
  readonly frame: number;
}

export interface Lineage {
  /** By ascending id. */
  readonly tracks: readonly Track[];
  readonly doubtful: readonly DoubtfulStep[];
}

/** Whether these settings have objects found or linked frame by frame, in place of each being tracked on its own. */
export const followsCulture = (settings: {
  findAll?: boolean;
  divisions?: boolean;
  link?: boolean;
}): boolean => Boolean(settings.findAll || settings.divisions || settings.link);
