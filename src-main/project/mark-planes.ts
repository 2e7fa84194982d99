import { LRUCache } from 'lru-cache';
import type { FrameMarks, Marks } from '../marks/planes';
import type { Content, PackedMarks } from './content';
import { unpackRuns, type Runs } from './runs';

/** In bytes: planes kept after they were last used, so that undo finds the engine's caches warm. */
const RECENT_BYTES = 64 * 2 ** 20;

/** Unpacks marks. The engine knows planes by identity, so those that did not change keep theirs. */
export class MarkPlanes {
  private inUse = new Map<Runs, Uint8Array>();
  private readonly recent = new LRUCache<Runs, Uint8Array>({
    maxSize: RECENT_BYTES,
    sizeCalculation: (plane) => plane.length,
  });

  frame({ strokes, mask }: PackedMarks): FrameMarks {
    return { ...(strokes && { strokes: this.plane(strokes) }), ...(mask && { mask: this.plane(mask) }) };
  }

  /** By ascending frame, whatever the order of painting, so that a saved project gives the same run. */
  all({ marks }: Content): Marks {
    const frames = [...marks].sort(([a], [b]) => a - b);
    const used = frames.flatMap(([, { strokes, mask }]) =>
      [strokes, mask].filter((runs) => runs !== undefined),
    );
    this.inUse = new Map(used.map((runs) => [runs, this.plane(runs)]));
    return new Map(frames.map(([frame, packed]) => [frame, this.frame(packed)]));
  }

  private plane(runs: Runs): Uint8Array {
    const plane = this.inUse.get(runs) ?? this.recent.get(runs) ?? unpackRuns(runs);
    this.recent.set(runs, plane);
    return plane;
  }
}
