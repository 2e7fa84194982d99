import { setTimeout } from 'node:timers/promises';
import { isLinked } from '../culture/labels';
import { InputError } from '../input-error';
import { boxInFrame } from '../marks/check';
import { marksFromPlanes } from '../marks/from-planes';
import { framesOf, locatedObjects, type FrameSpan } from '../marks/marks';
import { replaceByMasks } from '../marks/overlay';
import { importMarks } from '../media/marks-files';
import { withMarks, withNames, type Content } from '../project/content';
import { freeObjectId, requireObject } from '../project/edits';
import * as frames from '../project/frame-edits';
import { mergeFound, splitFound, withPinsSwapped } from '../project/lineage-edits';
import type { Ink, Drawing } from '../project/schemas';
import * as tracks from '../project/track-edits';
import { renumberingWarnings } from '../segment/culture/warnings';
import type { Calls } from './contract';
import { withLinks, withParent } from './lineage-calls';
import { absolute } from './open-target';
import { shownLocks, shownMasks, tracksOf } from './shown-masks';
import type { Access } from './work-calls';
import type { Workspace } from './workspace';

/** In milliseconds: how often a lock that waits for a run looks again. */
const LOCK_POLL = 100;

type OnFrames =
  | 'check'
  | 'paint'
  | 'exclude'
  | 'setBox'
  | 'setLevel'
  | 'editMask'
  | 'makeKey'
  | 'clearFrame'
  | 'acceptResult'
  | 'importMasks';
type OnTracks =
  'setSpan' | 'setAbsent' | 'setLocked' | 'mergeObjects' | 'splitObject' | 'swapObjects' | 'setParent';

async function painted(workspace: Workspace, frame: number, shape: Drawing, ink: Ink): Promise<Content> {
  const { editable: content, clip } = workspace;
  const pixels = frames.stencilOfDrawing(shape, clip);
  if (ink !== 'erase') return frames.paint(content, frame, pixels, ink);
  const erased = frames.eraseMarks(content, frame, pixels);
  if (erased !== content) return erased;
  return frames.eraseResult(content, frame, pixels, await shownMasks(workspace, frame));
}

async function locked(workspace: Workspace, ids: readonly number[], span: FrameSpan): Promise<Content> {
  for (const id of ids) requireObject(workspace.editable, id);
  const locks = await shownLocks(workspace, ids, span);
  return [...locks].reduce((content, [id, own]) => tracks.lock(content, id, own), workspace.editable);
}

/** Whether a run is under way that has yet to reach some of these frames. */
function awaitsRun({ results, shown }: Workspace, span: FrameSpan): boolean {
  return (
    span.last > span.first &&
    results.runInfo.status === 'running' &&
    !framesOf(span).every((frame) => shown.isSound(frame))
  );
}

/** It waits out of turn, so that marking goes on meanwhile. */
async function lockOnceReached(
  { inTurn }: Pick<Access, 'inTurn'>,
  ids: readonly number[],
  span: FrameSpan,
): Promise<void> {
  let asked: Workspace | undefined;
  const attempt = async (workspace: Workspace): Promise<boolean> => {
    if ((asked ??= workspace) !== workspace)
      throw new InputError('The clip was closed before its frames were locked.');
    if (awaitsRun(workspace, span)) return false;
    await workspace.editObjects('Lock', () => locked(workspace, ids, span));
    return true;
  };
  while (!(await inTurn(attempt, span.last))) await setTimeout(LOCK_POLL);
}

function nameOfPaint({ kind, points }: Drawing, ink: Ink): string {
  if (ink === 'erase') return 'Erase';
  return kind === 'polygon' ? 'Fill' : points.length === 1 ? 'Click' : 'Paint';
}

async function importMasks(
  workspace: Workspace,
  paths: readonly string[],
  frame: number,
  partialMasks: boolean,
): Promise<number[]> {
  const { clip, content } = workspace;
  const { planes, ...imported } = await importMarks(clip, { masks: paths.map(absolute), frame });
  const otherwise = locatedObjects(content.marks).map(({ id }) => id);
  const given = marksFromPlanes(planes, clip, { partialMasks, ...(otherwise.length > 0 && { otherwise }) });
  const { link } = content.settings;
  if (link && isLinked(content.marks))
    throw new InputError(
      'These labels cannot be linked to the tracks that are here. Untick "Link labels" to import them as they are.',
    );
  const next = withNames(withMarks(content, replaceByMasks(content.marks, given)), imported.names);
  const warnings = [...imported.warnings, ...(link ? [] : renumberingWarnings(given, clip.stems))];
  workspace.importMasks(withLinks(workspace, next), { ...imported, warnings });
  return [...imported.frames];
}

/** The calls that change marks. Each is one step of the history. */
export function markingCalls({ inTurn }: Access): Pick<Calls, OnFrames | OnTracks> {
  /** `frame` is the furthest that the edit refers to. */
  const edit = (
    label: string,
    frame: number | undefined,
    next: (workspace: Workspace) => Content | Promise<Content>,
  ): Promise<void> => inTurn((workspace) => workspace.editObjects(label, () => next(workspace)), frame);

  return {
    paint: (frame, shape, ink) =>
      edit(nameOfPaint(shape, ink), frame, (workspace) => painted(workspace, frame, shape, ink)),
    exclude: (frame, shape, id) =>
      edit('Remove from object', frame, ({ editable: content, clip }) =>
        frames.exclude(content, frame, frames.stencilOfDrawing(shape, clip), id),
      ),
    setBox: (frame, id, box) =>
      edit(box ? 'Box' : 'Remove box', frame, ({ editable: content, clip }) =>
        frames.setBox(content, frame, id, box && boxInFrame(box, clip)),
      ),
    setLevel: (frame, id, level) =>
      edit(`Choose the ${level}`, frame, ({ content }) => frames.setLevel(content, frame, id, level)),
    editMask: (frame, shape, id, change, options) =>
      edit('Edit mask', frame, async (workspace) => {
        const pixels = frames.stencilOfDrawing(shape, workspace.clip);
        return frames.editMask(
          workspace.editable,
          frame,
          pixels,
          id,
          change,
          await shownMasks(workspace, frame),
          options?.held,
        );
      }),
    makeKey: (frame, id) =>
      edit('Make key frame', frame, async (workspace) =>
        frames.makeKey(workspace.editable, frame, id, await shownMasks(workspace, frame)),
      ),
    clearFrame: (frame, id) =>
      edit('Clear frame', frame, ({ editable: content }) => frames.clearFrame(content, frame, id)),
    acceptResult: (frame, id) =>
      edit('Accept result', frame, async (workspace) =>
        frames.accept(workspace.editable, frame, await shownMasks(workspace, frame), id),
      ),
    importMasks: (paths, frame, options) =>
      inTurn((workspace) => importMasks(workspace, paths, frame, options?.partial ?? false), frame),
    setSpan: (id, span) =>
      edit('Change span', span?.last, ({ editable: content, clip }) =>
        tracks.setSpan(content, id, span, clip.stems.length),
      ),
    setAbsent: (id, span, absent) =>
      edit(absent ? 'Mark absent' : 'Unmark absent', span.last, ({ editable: content }) =>
        tracks.setAbsent(content, id, span, absent),
      ),
    setLocked: (ids, span, isLocked) =>
      isLocked
        ? lockOnceReached({ inTurn }, ids, span)
        : edit('Unlock', span.last, ({ editable: content }) =>
            ids.reduce((rest, id) => tracks.unlock(rest, id, span), content),
          ),
    check: (frame, objects) => edit('Looks right', frame, ({ checked }) => checked.checked(frame, objects)),
    mergeObjects: (id, other) =>
      edit('Merge objects', undefined, (workspace) =>
        workspace.lineage
          ? mergeFound(workspace.editable, workspace.lineage, id, other)
          : tracks.merge(workspace.editable, id, other, tracksOf(workspace)),
      ),
    splitObject: (id, frame) =>
      inTurn(async (workspace) => {
        const [added, split] = [
          freeObjectId(workspace.editable),
          workspace.lineage ? splitFound : tracks.split,
        ];
        await workspace.editObjects('Split track', (content) =>
          split(content, id, added, frame, tracksOf(workspace)),
        );
        return added;
      }, frame),
    swapObjects: (id, other, frame) =>
      edit('Swap ids', frame, async (workspace) =>
        withPinsSwapped(
          await tracks.swap(workspace.editable, id, other, frame, tracksOf(workspace)),
          [id, other],
          frame,
        ),
      ),
    setParent: (id, parent) =>
      edit(parent === 0 ? 'Cut from parent' : 'Set parent', undefined, (workspace) =>
        withParent(workspace, id, parent),
      ),
  };
}
