import { cropFor } from '../../evidence/image/crop';
import {
  divide,
  enclosing,
  padded,
  regionBounds,
  regionOver,
  type Bounds,
  type Region,
} from '../../evidence/image/region';
import { sampleAt } from '../../evidence/image/resample';
import { firstLink, type Link, type Origin } from '../../evidence/motion/chain';
import { plus, shifted, shiftedBounds } from '../../evidence/motion/shift';
import { remembered } from '../memo';
import type { Effect } from '../posterior/effect';
import { diagnosticsOf, REACH, SIDE, type GridPosterior, type LabelModel } from '../posterior/label-grid';
import type { Resources } from '../resources';
import type { SpanDiagnostics } from '../result';
import type { Stored } from '../store';
import type { Control } from '../workers/control';
import type { Correction } from './corrections';
import type { Evidence, Timeline } from './evidence';
import type { Direction } from './track';

/** The most cells on which the flow is chained. */
const FLOW_CELLS = 128 ** 2;
/** An object with fewer cells of the whole frame's flow does not show in it. */
const FEWEST_FLOW_CELLS = 16;
/** Pixels of room around a mended error. */
const ROOM = 12;
/** The most labels of one grid, and the most marked frames on either side that give some. */
const MOST_LABELS = 320;
const MOST_NEIGHBOURS = 2;
/** A label from another frame counts if its point looks this much as it does on the grid's. */
const LEAST_LIKENESS = 0.3;
/** Over this share of a grid's reach, at its ends, what it carries fades to nothing. */
const FADING = 0.5;

/** A frame whose marks mend an error. */
interface Marked {
  readonly frame: number;
  readonly evidence: Evidence;
  readonly correction: Correction;
}

interface SampledGrid {
  readonly window: Region;
  readonly frames: readonly Stored<GridPosterior['frames'][number]>[];
  readonly diagnostics: GridPosterior['diagnostics'];
}

/** Carries one object's labels to the frames around them: one grid for each frame on which they mend an error. */
export class Carrier {
  private readonly links = new Map<string, Promise<Stored<Link>>>();
  private readonly grids = new Map<number, Promise<SampledGrid>>();
  private readonly sampled = new Map<number, SampledGrid>();

  constructor(
    private readonly resources: Resources,
    private readonly timeline: Timeline,
    /** The frames on which any object is marked. */
    private readonly marked: ReadonlySet<number>,
    private readonly correctionAt: (frame: number) => Promise<Correction | null>,
    private readonly model: LabelModel,
    private readonly control: Control,
  ) {}

  /** From the frame's own grid, or else from the nearest on either side. Null if none reaches it. */
  async effectAt(frame: number): Promise<Stored<Effect> | null> {
    const { memo, pool, store } = this.resources;
    if (this.timeline.isKey(frame)) return null;
    const mends = ({ correction }: Marked): boolean => correction.bounds !== null;
    const own = await this.markedAt(frame);
    const nearest = own && mends(own) ? [own] : await this.markedAround(frame, 1, mends);
    if (nearest.length === 0) return null;
    const sources = await Promise.all(
      nearest.map(async (marked) => {
        const [{ window, frames }, link] = await Promise.all([
          this.gridOf(marked),
          this.linkOf(marked, frame),
        ]);
        const distance = Math.abs(frame - marked.frame);
        const fade = Math.min(1, (REACH + 1 - distance) / (FADING * REACH));
        return {
          window,
          link,
          posterior: frames[frame - marked.frame + REACH],
          fade,
          weight: fade / (distance || 1),
        };
      }),
    );
    return memo.get(['effect', sources.map(({ link, posterior }) => [link.id, posterior.id])], async () => {
      const input = sources.map(({ link, posterior, ...rest }) => ({
        ...rest,
        link: link.get(),
        posterior: posterior.get(),
      }));
      return store.put(await pool.run('effectOf', input));
    });
  }

  /** One for each grid; without any, one that says that the whole clip keeps its prior. */
  diagnostics(): SpanDiagnostics[] {
    const [objectId, { count }] = [this.timeline.object.id, this.resources.footage];
    if (this.sampled.size === 0)
      return [{ objectId, firstFrame: 0, frameCount: count, ...diagnosticsOf(this.model, []) }];
    return [...this.sampled]
      .sort(([a], [b]) => a - b)
      .map(([frame, { diagnostics }]) => {
        const firstFrame = Math.max(0, frame - REACH);
        return {
          objectId,
          firstFrame,
          frameCount: Math.min(count, frame + REACH + 1) - firstFrame,
          ...diagnostics,
        };
      });
  }

  private async markedAt(frame: number): Promise<Marked | null> {
    const correction = this.marked.has(frame) && (await this.correctionAt(frame));
    return correction ? { frame, correction, evidence: (await this.timeline.at(frame))! } : null;
  }

  /** On either side, the nearest so many that pass the test. Nothing is carried over a key, or where the object is absent. */
  private async markedAround(
    frame: number,
    most: number,
    test: (marked: Marked) => boolean,
  ): Promise<Marked[]> {
    const along = async (direction: Direction): Promise<Marked[]> => {
      const [found, ahead]: [Marked[], number[]] = [
        [],
        Array.from({ length: REACH }, (_, i) => frame + direction * (i + 1)),
      ];
      for (const other of ahead.slice(0, 1 + ahead.findLastIndex((own) => this.marked.has(own)))) {
        if (found.length === most || this.timeline.isKey(other) || !(await this.timeline.at(other))) break;
        const marked = await this.markedAt(other);
        if (marked && test(marked)) found.push(marked);
      }
      return found;
    };
    return (await Promise.all([along(-1), along(1)])).flat();
  }

  /** What a grid covers of a frame: the evidence there, and the mended error if it has moved as the object has. */
  private boundsOf({ evidence, correction }: Marked, here: Evidence): Bounds {
    const { size } = this.resources.footage;
    const mended = shiftedBounds(correction.bounds!, plus(here.shape, evidence.shape, -1));
    return padded(enclosing(regionBounds(here.score.get().region), padded(mended, ROOM, size)), 0, size);
  }

  private originOf(marked: Marked): Promise<Stored<Origin>> {
    const { memo, pool, store, footage } = this.resources;
    const region = regionOver(this.boundsOf(marked, marked.evidence), 1, FLOW_CELLS);
    return memo.get(['origin', marked.frame, region], async () =>
      store.put(await pool.run('originOf', cropFor(await footage.frame(marked.frame), region), region)),
    );
  }

  private linkOf(marked: Marked, frame: number): Promise<Stored<Link>> {
    const { memo, pool, store, footage } = this.resources;
    return remembered(this.links, `${marked.frame} ${frame}`, async () => {
      const origin = await this.originOf(marked);
      if (frame === marked.frame)
        return memo.get(['link', origin.id], () => store.put(firstLink(origin.get().picture.region)));
      const from = frame - Math.sign(frame - marked.frame);
      const [last, here, there] = await Promise.all([
        this.linkOf(marked, from),
        this.timeline.at(frame),
        this.timeline.at(from),
      ]);
      const [region, shift] = [
        regionOver(this.boundsOf(marked, here!), 1, FLOW_CELLS),
        plus(here!.shape, there!.shape, -1),
      ];
      return memo.get(['link', last.id, frame, region, shift], async () => {
        const [now, before, { flow }] = await Promise.all([
          footage.frame(frame),
          footage.frame(from),
          footage.motion(frame, from),
        ]);
        const shows = here!.shape.area > FEWEST_FLOW_CELLS * flow.region.stepX * flow.region.stepY;
        const step = {
          region,
          shift,
          now: cropFor(now, region),
          before: cropFor(before, shifted(region, shift, -1)),
          guess: shows ? flow : null,
        };
        return store.put(await pool.run('nextLink', last.get(), step, origin.get()));
      });
    });
  }

  /** The posterior on a marked frame's grid, given its labels and those of the marked frames around it. */
  private gridOf(marked: Marked): Promise<SampledGrid> {
    const { memo, pool, store } = this.resources;
    return remembered(this.grids, marked.frame, async () => {
      const window = divide(this.boundsOf(marked, marked.evidence), { width: SIDE, height: SIDE });
      const frames = [marked, ...(await this.markedAround(marked.frame, MOST_NEIGHBOURS, () => true))];
      const links = await Promise.all(frames.map(({ frame }) => this.linkOf(marked, frame)));
      const name = [
        'grid',
        this.model,
        frames.map(({ correction }, i) => [correction.planes.id, links[i].id]),
      ];
      const grid = await memo.get(name, async () => {
        const share = Math.min(
          1,
          MOST_LABELS / frames.reduce((sum, { correction }) => sum + correction.labels.length, 0),
        );
        const labels = frames.flatMap(({ frame, correction: { labels } }, i) => {
          const { region, ...link } = links[i].get();
          return labels.slice(0, Math.ceil(share * labels.length)).flatMap(({ x, y, gain, ...label }) => {
            const [byX, byY, likeness] = [link.x, link.y, link.likeness].map((data) =>
              sampleAt({ region, data }, x, y),
            );
            const [column, row] = [
              (x + byX - window.x) / window.stepX - 0.5,
              (y + byY - window.y) / window.stepY - 0.5,
            ];
            const isOnGrid =
              likeness >= LEAST_LIKENESS && Math.min(row, column) > -1 && Math.max(row, column) < SIDE;
            return isOnGrid
              ? [{ ...label, gain: gain * likeness, frame: frame - marked.frame + REACH, row, column }]
              : [];
          });
        });
        const posterior = await pool.run(
          'sampleLabels',
          this.model,
          labels,
          [this.timeline.object.id, marked.frame],
          this.control,
        );
        return {
          window,
          frames: posterior.frames.map((own) => store.put(own)),
          diagnostics: posterior.diagnostics,
        };
      });
      this.sampled.set(marked.frame, grid);
      return grid;
    });
  }
}
