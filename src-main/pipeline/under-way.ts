import { EventEmitter, once } from 'node:events';
import type { RunningResult } from '../export/export-result';
import type { RunOptions, Segmentation } from '../segment/result';

/** Starts a run that has no focus, and so answers each frame once. Resolves at the first answers. */
export async function underWay(
  run: (onFrames: RunOptions['onFrames']) => Promise<Segmentation>,
): Promise<RunningResult> {
  const news = new EventEmitter().setMaxListeners(0);
  // A run that loses its temporary folder starts again, with a new result.
  let latest: Segmentation | undefined;
  const finished = run((_frames, result) => {
    latest = result;
    news.emit('frames');
  });
  const failed = finished.then(() => new Promise<never>(() => {}));
  failed.catch(() => {});
  async function until(holds: (result: Segmentation) => boolean): Promise<Segmentation> {
    while (!latest || !holds(latest)) await Promise.race([once(news, 'frames'), failed]);
    return latest;
  }
  const maps: Segmentation['maps'] = async (frame, view) =>
    (await until((result) => result.has(frame)))
      .maps(frame, view)
      .catch(async () => (await finished).maps(frame, view));
  const { objectIds, lineage } = await until(() => true);
  return { objectIds, lineage, maps, finished };
}
