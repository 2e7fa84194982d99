import { createHash } from 'node:crypto';
import type { Chain } from '../../culture/chains';
import type { Lineage } from '../../culture/lineage';
import { NO_BOX } from '../../geometry';
import { measurementOfLock } from '../locks';
import type { ComputedSegmentation, FrameMaps, Measurement, ObjectMaps, Presence } from '../result';
import type { View } from '../settings';
import type { Stored } from '../store';
import { suggestFrame } from '../suggestion';
import type { Resources } from '../resources';
import type { Culture, Odds } from './cell-maps';

export type StoredOdds = Stored<Odds>;

const NONE = new Uint16Array(0);

/** The tracks of a culture, whole from the start. It holds masks and the finder's odds, and makes maps on demand. */
export class CultureSegmentation implements ComputedSegmentation {
  readonly objectIds: readonly number[];
  readonly doubt: readonly number[];
  readonly suggestedFrame: number | null;
  readonly diagnostics = [];
  /** By frame, then by ascending id. */
  private readonly cells: Culture['cells'][number][][];

  constructor(
    private readonly resources: Resources,
    chains: readonly Chain[],
    readonly lineage: Lineage,
    /** By frame. */
    private readonly odds: readonly (StoredOdds | undefined)[],
    marked: readonly number[],
    private readonly seed: Culture['seed'],
  ) {
    this.objectIds = chains.map(({ id }) => id);
    this.cells = Array.from({ length: resources.footage.count }, () => []);
    for (const { id, nodes } of chains)
      for (const { frame, cell } of nodes) this.cells[frame].push({ ...cell, id });
    this.doubt = this.cells.map((cells) => cells.reduce((most, { doubt }) => Math.max(most, doubt), 0));
    // Among many cells one is always in doubt, so a frame is worth what all of them are.
    const totals = this.cells.map((cells) => cells.reduce((sum, { doubt }) => sum + doubt, 0));
    this.suggestedFrame = suggestFrame(totals, marked);
  }

  has(frame: number): boolean {
    return this.cells[frame] !== undefined;
  }

  fingerprint(frame: number): string {
    const cells = this.cells[frame].map(({ id, mask, doubt }) => `${id} ${mask.hash} ${doubt}`);
    return createHash('sha256')
      .update([this.odds[frame]?.id, this.seed, this.objectIds, cells].join())
      .digest('base64');
  }

  presence(frame: number): Presence[] {
    const present = this.cells[frame].map(({ id, doubt }) => ({ id, present: true, doubt }));
    return this.forAll<Presence>(present, (id) => ({ id, present: false, doubt: 0 }));
  }

  async maps(frame: number, { threshold, level }: View): Promise<FrameMaps> {
    const maps = await this.resources.pool.run('renderCells', this.cultureAt(frame), { threshold, level });
    const absent = (id: number): ObjectMaps => ({
      id,
      box: NO_BOX,
      probability: NONE,
      lower: NONE,
      upper: NONE,
    });
    return {
      ...maps,
      objects: this.forAll(maps.objects, absent),
      measurements: this.forAll(maps.measurements, (id) => measurementOfLock(id)),
    };
  }

  async measure(frame: number, { threshold, level }: View): Promise<readonly Measurement[]> {
    const present = await this.resources.pool.runWhenIdle('measureCells', this.cultureAt(frame), {
      threshold,
      level,
    });
    return this.forAll(present, (id) => measurementOfLock(id));
  }

  private cultureAt(frame: number): Culture {
    const [cells, odds] = [this.cells[frame], this.odds[frame]?.get() ?? null];
    return {
      ...this.resources.footage.size,
      cells,
      odds,
      seed: this.seed,
      highest: this.objectIds.at(-1) ?? 0,
    };
  }

  /** One for each of `objectIds`, from those of a frame's cells. */
  private forAll<T extends { readonly id: number }>(present: readonly T[], absent: (id: number) => T): T[] {
    let next = 0;
    return this.objectIds.map((id) => (present[next]?.id === id ? present[next++] : absent(id)));
  }
}
