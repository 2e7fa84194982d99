import { availableParallelism } from 'node:os';
import { changesMask, type FinishedObject } from '../matte/finish';
import type { LabelImage } from '../matte/patch';
import type { Matte } from '../matte/mattes';
import type { Frame } from '../media/clip';
import { remeasured } from '../segment/remeasure';
import type { FrameMaps } from '../segment/result';
import { Pool } from '../segment/workers/pool';

/** Finishes masks and makes mattes, for an export and for the window alike. Its threads start when first needed. */
export class Finisher {
  private pool?: Pool;
  private closed = false;

  constructor(private readonly threads = availableParallelism()) {}

  /** The maps with finished masks, measured anew. Probability and interval stay the posterior's. */
  async maps(maps: FrameMaps, objects: readonly FinishedObject[]): Promise<FrameMaps> {
    if (!objects.some(changesMask)) return maps;
    const { ids, regions } = await this.started().run('finishMasks', labelsOf(maps), objects);
    const measurements = maps.measurements.map((before) => remeasured(before, regions.get(before.id)));
    return { ...maps, ids, measurements };
  }

  /** One for each of `objects`, from maps that are not finished. With a `picture`, they have colours. */
  async mattes(
    frame: Frame,
    maps: FrameMaps,
    objects: readonly FinishedObject[],
    picture?: Frame,
  ): Promise<Matte[]> {
    return this.started().run('makeMattes', frame, labelsOf(maps), objects, picture);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.pool?.close();
  }

  private started(): Pool {
    if (this.closed) throw new Error('The clip was closed.');
    return (this.pool ??= new Pool(this.threads));
  }
}

/** Leaves out the planes, which would be copied to the worker for nothing. */
function labelsOf({ width, height, ids, locked }: FrameMaps): LabelImage {
  return { width, height, ids, locked };
}
