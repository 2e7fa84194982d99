import type { Content } from '../project/content';
import * as edits from '../project/edits';
import { exclude, paint, stencilOfDrawing } from '../project/frame-edits';
import { usesColourKey } from '../segment/settings';
import type { Calls } from './contract';
import { withoutTrack, withSettings } from './lineage-calls';
import { packMaps } from './packed-maps';
import { reducedFrame } from './reduced-frame';
import { shownMarks } from './shown-marks';
import type { Workspace } from './workspace';

type Viewing =
  | 'frame'
  | 'reducedFrame'
  | 'thumbnail'
  | 'marks'
  | 'choices'
  | 'maps'
  | 'packedMaps'
  | 'sketch'
  | 'cutouts'
  | 'measurements'
  | 'contacts'
  | 'diagnostics'
  | 'setFocus'
  | 'press';
type Editing =
  | 'addObject'
  | 'updateObject'
  | 'deleteObject'
  | 'updateSettings'
  | 'setFinish'
  | 'setCalibration'
  | 'undo'
  | 'redo';

/** The ways to the open workspace. Each throws where nothing is open, or the frame is not in the clip. */
export interface Access {
  /** At once, for looking. */
  current(frame?: number): Workspace;
  /** In turn with every other change. */
  inTurn<T>(task: (workspace: Workspace) => T | Promise<T>, frame?: number): Promise<T>;
}

export function viewingCalls({ current }: Access): Pick<Calls, Viewing> {
  /** One frame at a time, which leaves the other threads to the run. */
  async function eachFrame<T>(
    first: number,
    count: number,
    read: (workspace: Workspace, frame: number) => Promise<T>,
  ): Promise<T[]> {
    const workspace = current(first);
    const rows = [];
    for (let frame = first; frame < Math.min(first + count, workspace.clip.stems.length); frame++) {
      rows.push(await read(workspace, frame));
    }
    return rows;
  }

  return {
    frame: async (frame) => current(frame).results.frame(frame),
    reducedFrame: async (frame, step) => reducedFrame(await current(frame).results.frame(frame), step),
    thumbnail: async (frame, height) => current(frame).thumbnails.get(frame, height),
    marks: async (frame, options) =>
      shownMarks(current(frame).content.marks, frame, current().clip, options?.cropped),
    choices: async (frame, id) => {
      const { content, results } = current(frame);
      return usesColourKey(content.settings) ? null : results.choices(content.marks, frame, id);
    },
    maps: async (frame) => current(frame).finished.maps(frame),
    packedMaps: async (frame) => {
      const maps = await current(frame).finished.maps(frame);
      return maps && packMaps(maps);
    },
    sketch: async (frame) => current(frame).finished.sketch(frame),
    cutouts: async (frame, edge) => current(frame).finished.cutouts(frame, edge),
    measurements: (first, count) => eachFrame(first, count, ({ finished }, frame) => finished.measure(frame)),
    contacts: (first, count) =>
      eachFrame(first, count, ({ shown, view }, frame) => shown.contacts(frame, view)),
    diagnostics: async () => current().shown.finished?.diagnostics ?? [],
    setFocus: async (frame) => current(frame).setFocus(frame),
    press: async (frame, click) => {
      const { content, clip, results } = current(frame);
      results.expectMark();
      if (!click) return;
      const { marks } = (click.excludes ? exclude : paint)(
        content,
        frame,
        stencilOfDrawing(click.shape, clip),
        click.id,
      );
      results.anticipate(marks, content.settings, frame);
    },
  };
}

export function editingCalls({ inTurn }: Access): Pick<Calls, Editing> {
  return {
    addObject: () =>
      inTurn((workspace) => {
        const id = edits.freeObjectId(workspace.editable);
        workspace.edit('Add object', edits.addObject(workspace.content, id));
        return id;
      }),
    updateObject: (id, change) =>
      inTurn((workspace) => {
        const control = `object ${id} ${Object.keys(change)}`;
        return workspace.editObjects(
          'Change object',
          (content) => edits.updateObject(content, id, change),
          control,
        );
      }),
    deleteObject: (id) =>
      inTurn((workspace) => workspace.editObjects('Delete object', () => withoutTrack(workspace, id))),
    updateSettings: (change) =>
      inTurn((workspace) => {
        const control = `settings ${Object.keys(change)}`;
        workspace.edit('Change settings', withSettings(workspace, change), control);
      }),
    setFinish: (id, finish) =>
      inTurn((workspace) => {
        const ids = id === null ? workspace.editable.objects.map((object) => object.id) : [id];
        const finished = (editable: Content): Content =>
          ids.reduce((content, own) => edits.updateObject(content, own, { finish }), editable);
        return workspace.editObjects('Change finish', finished, `finish ${id}`);
      }),
    setCalibration: (calibration) =>
      inTurn((workspace) =>
        workspace.edit(
          'Change calibration',
          edits.setCalibration(workspace.content, calibration),
          'calibration',
        ),
      ),
    undo: () => inTurn((workspace) => workspace.change((history) => history.undo())),
    redo: () => inTurn((workspace) => workspace.change((history) => history.redo())),
  };
}
