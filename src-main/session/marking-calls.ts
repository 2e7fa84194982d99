import { setTimeout } from 'node:timers/promises';
import { InputError } from '../input-error';
import { boxInFrame } from '../marks/check';
import { marksFromPlanes } from '../marks/from-planes';
import { framesOf, locatedObjects, type FrameSpan } from '../marks/marks';
import { replaceByMasks } from '../marks/overlay';
import { importMarks } from '../media/marks-files';
import { withMarks, withNames, type Content } from '../project/content';
import { freeObjectId, requireObject } from '../project/edits';
import * as frames from '../project/frame-edits';
import type { Ink, Drawing } from '../project/schemas';
import * as tracks from '../project/track-edits';
import type { Calls } from './contract';
import { absolute } from './open-target';
import { shownLocks, shownMasks, tracksOf } from './shown-masks';
import type { Access } from './work-calls';
import type { Workspace } from './workspace';

/** In milliseconds: how often a lock that waits for a run looks again. */
const LOCK_POLL = 100;

type OnFrames =
  'check' | 'paint' | 'exclude' | 'setBox' | 'editMask' | 'clearFrame' | 'acceptResult' | 'importMasks';
type OnTracks = 'setSpan' | 'setAbsent' | 'setLocked' | 'mergeObjects' | 'splitObject' | 'swapObjects';

async function painted(workspace: Workspace, frame: number, shape: Drawing, ink: Ink): Promise<Content> {
  const { content, clip } = workspace;
  const pixels = frames.stencilOfDrawing(shape, clip);
  if (ink !== 'erase') return frames.paint(content, frame, pixels, ink);
  const erased = frames.eraseMarks(content, frame, pixels);
  if (erased !== content) return erased;
  return frames.eraseResult(content, frame, pixels, await shownMasks(workspace, frame));
}

async function locked(workspace: Workspace, ids: readonly number[], span: FrameSpan): Promise<Content> {
  for (const id of ids) requireObject(workspace.content, id);
  const locks = await shownLocks(workspace, ids, span);
  return [...locks].reduce((content, [id, own]) => tracks.lock(content, id, own), workspace.content);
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
    workspace.edit('Lock', await locked(workspace, ids, span));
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
  workspace.importMasks(
    withNames(withMarks(content, replaceByMasks(content.marks, given)), imported.names),
    imported,
  );
  return [...imported.frames];
}

/** The calls that change marks. Each is one step of the history. */
export function markingCalls({ inTurn }: Access): Pick<Calls, OnFrames | OnTracks> {
  /** `frame` is the furthest that the edit refers to. */
  const edit = (
    label: string,
    frame: number | undefined,
    next: (workspace: Workspace) => Content | Promise<Content>,
  ): Promise<void> => inTurn(async (workspace) => workspace.edit(label, await next(workspace)), frame);

  return {
    paint: (frame, shape, ink) =>
      edit(nameOfPaint(shape, ink), frame, (workspace) => painted(workspace, frame, shape, ink)),
    exclude: (frame, shape, id) =>
      edit('Remove from object', frame, ({ content, clip }) =>
        frames.exclude(content, frame, frames.stencilOfDrawing(shape, clip), id),
      ),
    setBox: (frame, id, box) =>
      edit(box ? 'Box' : 'Remove box', frame, ({ content, clip }) =>
        frames.setBox(content, frame, id, box && boxInFrame(box, clip)),
      ),
    editMask: (frame, shape, id, change) =>
      edit('Edit mask', frame, async (workspace) => {
        const pixels = frames.stencilOfDrawing(shape, workspace.clip);
        return frames.editMask(
          workspace.content,
          frame,
          pixels,
          id,
          change,
          await shownMasks(workspace, frame),
        );
      }),
    clearFrame: (frame, id) =>
      edit('Clear frame', frame, ({ content }) => frames.clearFrame(content, frame, id)),
    acceptResult: (frame, id) =>
      edit('Accept result', frame, async (workspace) =>
        frames.accept(workspace.content, frame, await shownMasks(workspace, frame), id),
      ),
    importMasks: (paths, frame, options) =>
      inTurn((workspace) => importMasks(workspace, paths, frame, options?.partial ?? false), frame),
    setSpan: (id, span) =>
      edit('Change span', span?.last, ({ content, clip }) =>
        tracks.setSpan(content, id, span, clip.stems.length),
      ),
    setAbsent: (id, span, absent) =>
      edit(absent ? 'Mark absent' : 'Unmark absent', span.last, ({ content }) =>
        tracks.setAbsent(content, id, span, absent),
      ),
    setLocked: (ids, span, isLocked) =>
      isLocked
        ? lockOnceReached({ inTurn }, ids, span)
        : edit('Unlock', span.last, ({ content }) =>
            ids.reduce((rest, id) => tracks.unlock(rest, id, span), content),
          ),
    check: (frame, objects) => edit('Looks right', frame, ({ checked }) => checked.checked(frame, objects)),
    mergeObjects: (id, other) =>
      edit('Merge objects', undefined, (workspace) =>
        tracks.merge(workspace.content, id, other, tracksOf(workspace)),
      ),
    splitObject: (id, frame) =>
      inTurn(async (workspace) => {
        const { content } = workspace;
        const added = freeObjectId(content);
        workspace.edit('Split track', await tracks.split(content, id, added, frame, tracksOf(workspace)));
        return added;
      }, frame),
    swapObjects: (id, other, frame) =>
      edit('Swap ids', frame, (workspace) =>
        tracks.swap(workspace.content, id, other, frame, tracksOf(workspace)),
      ),
  };
}
