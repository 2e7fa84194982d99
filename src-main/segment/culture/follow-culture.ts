// From marks to tracks, where objects are many and alike: fit a finder, find the cells of each frame, link them.
import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import { cellOf, type Cell } from '../../culture/cell';
import { lineageOf, objectsOf, splitsIn, type Chain } from '../../culture/chains';
import { ODDS_GAIN } from '../../culture/finder/find';
import type { Fit } from '../../culture/finder/fit';
import { isLinked, withLabelsLinked } from '../../culture/labels';
import { Linker } from '../../culture/linker';
import { withClaims, withRejections } from '../../culture/marked-cells';
import { bridgeGaps, dropFlickers, partingOfClumps } from '../../culture/mend';
import { cellAt } from '../../evidence/image/region';
import { InputError } from '../../input-error';
import { markedFrames, marksOfObject, withSpansReachingPrompts, type ClipMarks } from '../../marks/marks';
import { forEachRow, subtract, type Stencil } from '../../marks/stencil';
import type { Clip } from '../../media/clip';
import { LockedSegmentation } from '../locked-segmentation';
import type { RunOptions, Segmentation, Warning } from '../result';
import type { Settings } from '../settings';
import type { Resources } from '../resources';
import { CultureSegmentation, type StoredOdds } from './culture-segmentation';
import { claimsIn, teachingsIn, type Teaching } from './examples';
import { cultureWarnings } from './warnings';

/** A gap is bridged where the finder's log-odds are over these on average: it half sees something there. */
const PLAUSIBLE = -6;
/** The share of a run's time that fitting takes, roughly. */
const FITTING_SHARE = 0.15;

interface Finder {
  readonly fit: Fit;
  /** The frames that were labelled throughout. */
  readonly whole: readonly number[];
  find(frame: number): Promise<{ cells: readonly Cell[]; odds: StoredOdds }>;
}

async function finderFor(
  { footage, pool, memo, store }: Resources,
  teachings: readonly Teaching[],
  seed: number,
): Promise<Finder> {
  const name = teachings.map(({ frame, examples, mayBeWhole, rejected }) => [
    frame,
    examples.map(({ hash }) => hash),
    mayBeWhole,
    rejected?.hash,
  ]);
  const stored = await memo.get(['finder', name, seed], async () => {
    const frames = teachings.map(async (own) => ({ ...own, pixels: await footage.frame(own.frame) }));
    return store.put(await pool.run('fitFinder', await Promise.all(frames), seed));
  });
  const fit = stored.get();
  return {
    fit,
    whole: teachings.filter((_, i) => fit.isWhole[i]).map(({ frame }) => frame),
    find: (frame) =>
      memo.get(['cells', stored.id, frame], async () => {
        const { cells, odds } = await pool.run('findCells', await footage.frame(frame), fit.finder);
        return { cells, odds: store.put({ grid: fit.finder.grid, data: odds }) };
      }),
  };
}

function meanOdds(odds: StoredOdds, mask: Stencil): number {
  const { grid, data } = odds.get();
  let sum = 0;
  forEachRow(mask, (y, left, right) => {
    for (let x = left; x < right; x++) sum += data[cellAt(grid, x + 0.5, y + 0.5)];
  });
  return (sum / mask.area - 128) / ODDS_GAIN;
}

/** Takes out of an object what the user says it is not, which can only be done once cells have ids. */
function withoutExclusions(chain: Chain, marks: ClipMarks): Chain {
  const { prompts, locks } = marksOfObject(marks, chain.id);
  chain.nodes = chain.nodes.filter((node) => {
    const { exclude, removed, mask, omitted, paint } = prompts.get(node.frame) ?? {};
    const lock = locks.get(node.frame);
    if (lock) return lock.mask.area > 0;
    const rest = subtract(subtract(node.cell.mask, exclude), removed);
    if (rest.area > 0 && rest !== node.cell.mask) node.cell = cellOf(rest, node.cell.doubt);
    return rest.area > 0 && Boolean(mask?.area !== 0 || omitted || paint);
  });
  return chain;
}

async function followCulture(
  resources: Resources,
  marks: ClipMarks,
  stems: readonly string[],
  { findAll = false, divisions = false, link = false, evidenceOnly, seed }: Settings,
  { signal, onProgress }: RunOptions,
): Promise<{ result: CultureSegmentation; warnings: Warning[] }> {
  const { size, count } = resources.footage;
  const claims = await claimsIn(resources, marks);
  const teachings = link && !findAll ? [] : teachingsIn(marks, claims);
  const finder = teachings.length > 0 ? await finderFor(resources, teachings, seed) : null;
  const frames = finder ? [...stems.keys()] : [...claims.keys()].sort((a, b) => a - b);

  const limit = pLimit(resources.pool.size + 1);
  const findings = frames.map((frame) => limit(() => (signal?.throwIfAborted(), finder?.find(frame))));
  // A failure is reported in its turn.
  void Promise.allSettled(findings);
  const [linker, odds] = [new Linker(size, finder ? partingOfClumps(size) : undefined), [] as StoredOdds[]];
  for (const [index, frame] of frames.entries()) {
    const found = await findings[index];
    await setImmediate();
    signal?.throwIfAborted();
    if (found) odds[frame] = found.odds;
    const background = marks.background.get(frame);
    const cells = !found || finder!.whole.includes(frame) ? [] : found.cells;
    const kept = finder && background ? withRejections(cells, background, finder.fit.finder.area) : cells;
    linker.add(frame, withClaims(kept, claims.get(frame) ?? []));
    onProgress?.({
      stage: 'tracking',
      fraction: FITTING_SHARE + ((1 - FITTING_SHARE) * (index + 1)) / frames.length,
    });
  }
  if (finder) {
    dropFlickers(linker.nodes);
    bridgeGaps(
      linker.nodes,
      size,
      (frame, mask) => !finder.whole.includes(frame) && meanOdds(odds[frame], mask) > PLAUSIBLE,
    );
  }
  const chains = objectsOf(linker.nodes, marks, { divisions, keepsAll: findAll })
    .map((chain) => withoutExclusions(chain, marks))
    .filter(({ nodes }) => nodes.length > 0);
  const lineage = lineageOf(chains, marks, size, [frames[0], frames.at(-1)!]);
  return {
    result: new CultureSegmentation(
      resources,
      chains,
      lineage,
      odds,
      markedFrames(marks),
      evidenceOnly ? null : seed,
    ),
    warnings: cultureWarnings({
      ...{ stems, marks, lineage, fit: finder?.fit },
      splits: divisions ? [] : splitsIn(chains),
      unlabelled: count - frames.length,
    }),
  };
}

/** The run of a `Segmenter` whose settings have `findAll`, `divisions` or `link`. Some object must be marked. */
export async function segmentCulture(
  resources: Resources,
  { path, stems }: Pick<Clip, 'path' | 'stems'>,
  given: ClipMarks,
  settings: Settings,
  options: RunOptions,
): Promise<Segmentation> {
  const { size } = resources.footage;
  const { link, findAll, divisions = false, keyColor, backgroundColor } = settings;
  if (keyColor || backgroundColor)
    throw new InputError(
      'The colour key finds one object only, so it does not go with finding all, divisions or linking.',
    );
  const marks = link && !isLinked(given) ? withLabelsLinked(given, size, divisions) : given;
  if (link && !findAll && !isLinked(marks))
    throw new InputError(`${path}: there are no labels to link. Give masks for its frames.`);
  const { result: computed, warnings } = await followCulture(
    resources,
    withSpansReachingPrompts(marks),
    stems,
    settings,
    options,
  );
  const result = new LockedSegmentation(computed, marks, size, settings);
  result.update(stems.keys());
  result.warnings.push(...warnings);
  options.onFrames?.([...stems.keys()], result);
  return result;
}
