import { InputError } from '../input-error';
import { readMarks } from '../media/marks-files';
import * as edits from '../project/edits';
import type { Calls } from './contract';
import { absolute } from './open-target';
import type { Workspace } from './workspace';

type Viewing = 'frame' | 'thumbnail' | 'marks' | 'maps' | 'measurements' | 'diagnostics' | 'setFocus';
type Marking = 'paint' | 'clearFrame' | 'acceptResult' | 'importMasks' | 'undo' | 'redo';
type Arranging = 'addObject' | 'updateObject' | 'deleteObject' | 'updateSettings';

/** The ways to the open workspace. Each throws where nothing is open, or the frame is not in the clip. */
export interface Access {
  /** At once, for looking. */
  current(frame?: number): Workspace;
  /** In turn with every other change. */
  inTurn<T>(task: (workspace: Workspace) => T | Promise<T>, frame?: number): Promise<T>;
}

export function viewingCalls({ current }: Access): Pick<Calls, Viewing> {
  return {
    frame: async (frame) => current(frame).frame(frame),
    thumbnail: async (frame, height) => current(frame).thumbnails.get(frame, height),
    marks: async (frame) => current(frame).marksOf(frame),
    maps: async (frame) => current(frame).shown.maps(frame, current().view),
    async measurements(first, count) {
      const { shown, view, clip } = current(first);
      const measured = [];
      // One at a time, so that plots leave the other threads to the run.
      for (let frame = first; frame < Math.min(first + count, clip.stems.length); frame++) {
        measured.push(await shown.measure(frame, view));
      }
      return measured;
    },
    diagnostics: async () => current().shown.finished?.diagnostics ?? [],
    setFocus: async (frame) => void (current(frame).focus = frame),
  };
}

async function acceptResult(workspace: Workspace, frame: number): Promise<void> {
  const maps = await workspace.shown.maps(frame, workspace.view);
  if (!maps) throw new InputError('This frame has no result to accept yet.');
  const { content } = workspace;
  // A stale result knows neither the objects deleted nor the strokes made since, and accepting replaces those.
  const known = new Set(content.objects.map(({ id }) => id));
  const { strokes } = workspace.shown.isFresh(frame) ? { strokes: undefined } : workspace.marksOf(frame);
  const mask = maps.ids.map((shown, pixel) => {
    const id = strokes?.[pixel] || shown;
    return known.has(id) ? id : 0;
  });
  workspace.edit('Accept result', edits.setMasks(content, new Map([[frame, mask]])));
}

async function importMasks(workspace: Workspace, paths: readonly string[], frame: number): Promise<number[]> {
  const marks = await readMarks(workspace.clip, { masks: paths.map(absolute), frame });
  const masks = new Map([...marks].flatMap(([index, { mask }]) => (mask ? [[index, mask] as const] : [])));
  workspace.edit('Import masks', edits.setMasks(workspace.content, masks));
  return [...masks.keys()].sort((a, b) => a - b);
}

export function editingCalls({ inTurn }: Access): Pick<Calls, Marking | Arranging> {
  return {
    paint: (frame, shape, ink) =>
      inTurn((workspace) => {
        const label = ink === 'erase' ? 'Erase' : shape.kind === 'polygon' ? 'Fill' : 'Paint';
        workspace.edit(label, edits.paint(workspace.content, workspace.clip, frame, shape, ink));
      }, frame),
    clearFrame: (frame) =>
      inTurn((workspace) => workspace.edit('Clear frame', edits.clearFrame(workspace.content, frame)), frame),
    acceptResult: (frame) => inTurn((workspace) => acceptResult(workspace, frame), frame),
    importMasks: (paths, frame) => inTurn((workspace) => importMasks(workspace, paths, frame), frame),
    addObject: () =>
      inTurn((workspace) => {
        const id = edits.freeObjectId(workspace.content);
        workspace.edit('Add object', edits.addObject(workspace.content, id));
        return id;
      }),
    updateObject: (id, change) =>
      inTurn((workspace) => {
        const control = `object ${id} ${Object.keys(change)}`;
        workspace.edit('Change object', edits.updateObject(workspace.content, id, change), control);
      }),
    deleteObject: (id) =>
      inTurn((workspace) => workspace.edit('Delete object', edits.deleteObject(workspace.content, id))),
    updateSettings: (change) =>
      inTurn((workspace) => {
        const control = `settings ${Object.keys(change)}`;
        workspace.edit('Change settings', edits.updateSettings(workspace.content, change), control);
      }),
    undo: () => inTurn((workspace) => workspace.change((history) => history.undo())),
    redo: () => inTurn((workspace) => workspace.change((history) => history.redo())),
  };
}
