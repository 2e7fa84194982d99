// What the edits of tracks do in a culture, where most objects were found and not marked.
import { isLinked, withLabelsLinked } from '../culture/labels';
import { InputError } from '../input-error';
import { marksOfObject } from '../marks/marks';
import { withMarks, type Content } from '../project/content';
import { freeObjectId, updateSettings } from '../project/edits';
import { removeFound, setParent } from '../project/lineage-edits';
import { shownMasks, tracksOf } from './shown-masks';
import type { Workspace } from './workspace';

/** A found object is deleted by calling it background, on the frame in view if it is there. */
export async function withoutTrack(workspace: Workspace, id: number): Promise<Content> {
  const { editable, lineage, focus } = workspace;
  const track = lineage?.tracks.find((own) => own.id === id);
  const { findAll, link } = editable.settings;
  if (!track || !marksOfObject(editable.marks, id).pins || (link && !findAll))
    return removeFound(editable, id);
  const frame = Number.isFinite(track.path[2 * (focus - track.first)]) ? focus : track.first;
  const mask = (await shownMasks(workspace, frame)).get(id);
  return removeFound(editable, id, mask?.area ? { frame, mask } : undefined);
}

export function withParent(workspace: Workspace, id: number, parent: number | null): Promise<Content> {
  const { editable, lineage } = workspace;
  if (!lineage)
    throw new InputError(
      'There is no lineage yet. Tick "Find all" or "Objects divide", and let the run finish.',
    );
  return setParent(editable, lineage, { id, parent, added: freeObjectId(editable) }, tracksOf(workspace));
}

/** With `link` set, labels that are not linked yet become tracks, so that the marks have the ids of the result. */
export function withLinks({ clip }: Workspace, content: Content): Content {
  const { link, divisions = false } = content.settings;
  if (!link || isLinked(content.marks)) return content;
  const marks = withLabelsLinked(content.marks, clip, divisions);
  const kept = content.objects.filter(
    ({ id }) => !marksOfObject(marks, id).pins && marks.objects.some((own) => own.id === id),
  );
  return isLinked(marks) ? withMarks({ ...content, objects: kept }, marks) : content;
}

/** Found objects are no part of what a setting changes. */
export const withSettings = (workspace: Workspace, change: Readonly<Record<string, unknown>>): Content =>
  withLinks(workspace, updateSettings(workspace.content, change));
